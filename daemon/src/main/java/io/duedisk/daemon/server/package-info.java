/** Serves the duedisk protocol to clients and admins. */
@NullMarked
package io.duedisk.daemon.server;

import org.jspecify.annotations.NullMarked;
