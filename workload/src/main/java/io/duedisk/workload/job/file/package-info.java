/** Reads a fio job file into what its jobs ask for. Nothing in the file is run, opened or written. */
@NullMarked
package io.duedisk.workload.job.file;

import org.jspecify.annotations.NullMarked;
