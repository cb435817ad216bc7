/** The commands that {@code duedisk} adds to the emulator's and the daemon's. */
@NullMarked
package io.duedisk.tools.command;

import org.jspecify.annotations.NullMarked;
