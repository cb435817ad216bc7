/** Waiting for an instant more exactly than the operating system will. */
@NullMarked
package io.duedisk.time;

import org.jspecify.annotations.NullMarked;
