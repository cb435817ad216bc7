/** The daemon's end of the device link, kept up through the emulator's crashes, hangs and late starts. */
@NullMarked
package io.duedisk.daemon.link;

import org.jspecify.annotations.NullMarked;
