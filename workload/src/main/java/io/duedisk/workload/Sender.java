package io.duedisk.workload;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.ClassNames;

/**
 * Who a request comes from: one class of one copy of a job, or one class of a trace.
 *
 * @param connection which of the workload's {@link Workload#connections} it uses
 * @param scoredFromNanos the end of its ramp; a request that finishes earlier is not measured
 * @param durable whether its writes wait for stable storage
 * @param priority what the workload asks for, which {@code --priority} overrides
 * @param paced whether it is an open loop, so that nothing bounds how many of its requests wait
 */
public record Sender(
        String className, int connection, long scoredFromNanos, boolean durable, Priority priority, boolean paced) {
    public static final Sender DEFAULT = of(ClassNames.DEFAULT);

    public static Sender of(String className) {
        return new Sender(className, 0, 0, false, Priority.BE, true);
    }
}
