package io.duedisk.workload.job;

import io.duedisk.workload.Op;

/** The requests of one copy of a job to one file. {@code inRun} says that one goes on from the last, under {@code rw=randread:N}. */
interface Offsets {
    record Block(long offset, int length) {}

    /** Whether the {@link #next} request would start another pass. */
    boolean isFinished(Op op, boolean inRun);

    Block next(Op op, boolean inRun);
}
