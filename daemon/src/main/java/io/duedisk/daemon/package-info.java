/** The daemon: its command, and the wiring of its parts. */
@NullMarked
package io.duedisk.daemon;

import org.jspecify.annotations.NullMarked;
