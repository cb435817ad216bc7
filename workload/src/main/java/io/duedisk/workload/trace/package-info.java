/** Holds a block trace in time order, fits it to the disk, and writes our own format. */
@NullMarked
package io.duedisk.workload.trace;

import org.jspecify.annotations.NullMarked;
