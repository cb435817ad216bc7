/** How long a disk takes over an access: the one copy of that arithmetic. */
@NullMarked
package io.duedisk.drive;

import org.jspecify.annotations.NullMarked;
