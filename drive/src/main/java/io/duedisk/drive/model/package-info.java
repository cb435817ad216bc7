/** A whole drive: its command queue, firmware and caches. It has no thread, clock or socket; a driver steps it. */
@NullMarked
package io.duedisk.drive.model;

import org.jspecify.annotations.NullMarked;
