/** The scheduling core: a deterministic state machine with no thread, clock, socket or metric in it. */
@NullMarked
package io.duedisk.daemon.core;

import org.jspecify.annotations.NullMarked;
