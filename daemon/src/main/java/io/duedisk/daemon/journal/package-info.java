/** The k-buffer's file, which carries acknowledged writes across a crash of the daemon. */
@NullMarked
package io.duedisk.daemon.journal;

import org.jspecify.annotations.NullMarked;
