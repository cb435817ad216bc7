/** Serves the disk by the NBD protocol: the fixed newstyle handshake, and simple or structured replies. */
@NullMarked
package io.duedisk.daemon.nbd;

import org.jspecify.annotations.NullMarked;
