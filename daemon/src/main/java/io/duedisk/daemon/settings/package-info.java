/** The scheduler's settings as users name them, on the command line and in {@code admin set}. */
@NullMarked
package io.duedisk.daemon.settings;

import org.jspecify.annotations.NullMarked;
