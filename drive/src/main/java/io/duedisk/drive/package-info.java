/** The time that a disk takes for one access, and the profiles that describe disks. */
@NullMarked
package io.duedisk.drive;

import org.jspecify.annotations.NullMarked;
