/** Serves the disk by the NBD protocol: fixed newstyle handshake, simple replies. */
@NullMarked
package io.duedisk.daemon.nbd;

import org.jspecify.annotations.NullMarked;
