/** A disk in real time: a head that takes the model's time to move, over real bytes, behind the device link. */
@NullMarked
package io.duedisk.emulator;

import org.jspecify.annotations.NullMarked;
