/** The bounds on what clients may have in flight, shared by the native protocol and NBD. */
@NullMarked
package io.duedisk.daemon.intake;

import org.jspecify.annotations.NullMarked;
