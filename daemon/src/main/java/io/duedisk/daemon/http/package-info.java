/** The read-only HTTP side: {@code /metrics}, {@code /health} and the live page. It has a thread of its own. */
@NullMarked
package io.duedisk.daemon.http;

import org.jspecify.annotations.NullMarked;
