/**
 * Runs fio's jobs as a workload. A {@code Job} is as its file has it, a {@code PlacedJob} has its place on the disk and its
 * deadlines, and a {@code JobCopy} is one of its {@code numjobs} in one run. A copy's {@code JobLoop} decides when each request
 * goes, and its {@code OffsetGenerator} where.
 */
@NullMarked
package io.duedisk.workload.job;

import org.jspecify.annotations.NullMarked;
