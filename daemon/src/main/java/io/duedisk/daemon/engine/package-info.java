/** Drives the scheduling core in real time, from the one thread that owns it. */
@NullMarked
package io.duedisk.daemon.engine;

import org.jspecify.annotations.NullMarked;
