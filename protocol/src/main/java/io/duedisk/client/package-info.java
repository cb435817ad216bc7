/** An asynchronous client for a duedisk daemon; start at {@link io.duedisk.client.DiskClient}. Public API. */
@NullMarked
package io.duedisk.client;

import org.jspecify.annotations.NullMarked;
