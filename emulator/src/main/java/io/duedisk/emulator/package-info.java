/** The far end of the device link: who owns the disk, and a backend that is modelled in real time or is a real disk. */
@NullMarked
package io.duedisk.emulator;

import org.jspecify.annotations.NullMarked;
