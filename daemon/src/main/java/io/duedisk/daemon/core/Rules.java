package io.duedisk.daemon.core;

import java.util.OptionalDouble;

/**
 * Everything that can be changed while the core runs.
 *
 * @param bufferSize k, the number of frames
 * @param spaceThreshold F, for {@link BufferPolicy#SPACE}
 * @param expectedWriteRate frames filled a second; if empty, it is estimated
 * @param maxWaitNanos the starvation bound, or {@link Request#NEVER}
 */
public record Rules(
        Policy policy,
        BufferPolicy bufferPolicy,
        int bufferSize,
        int spaceThreshold,
        OptionalDouble expectedWriteRate,
        long maxWaitNanos,
        DriveRules drive) {}
