package io.duedisk.drive;

/**
 * How a drive orders its queue, and what it caches. {@link CommandQueue} says how the numbers are used.
 *
 * @param queueDepth the most commands that it holds at once
 * @param committedCommands how many commands beyond the current one have a place in the order that can no longer change
 * @param ageingNanos how much nearer the oldest command counts than a new one
 * @param ageLimitNanos a command that has waited this long goes before all younger ones
 * @param leastLimitNanos the shortest duration limit that it takes, or 0 if it has no duration limits
 * @param readAheadSegments how many ranges of read data it keeps
 */
public record Firmware(
        int queueDepth,
        int committedCommands,
        long ageingNanos,
        long ageLimitNanos,
        boolean ncqPriority,
        long leastLimitNanos,
        int readAheadSegments,
        Cache cache) {

    /** Closest first. The age limit is long enough to matter only to a command that would starve. */
    static final Firmware PAPER =
            new Firmware(1, 0, 0, 10_000_000_000L, false, 0, 1, new Cache(false, 0, 0, 0, 0, 0, 0, 0));

    /**
     * The write cache.
     *
     * @param shipsOn whether it is on as the drive ships
     * @param bytes its size, or 0 if the drive has none
     * @param extents the most separate ranges that it holds
     * @param acceptNanos the overhead of taking in a write that starts a new range
     * @param seekPercent the time of a seek while it is written out, against a read's
     * @param sliceNanos how long a full cache keeps the arm while commands wait
     * @param logNanos the fixed cost of a flush that logs the new writes, or 0 if a flush writes the cache out
     * @param logNanosPerExtent what each new range adds to that, besides its transfer
     */
    public record Cache(
            boolean shipsOn,
            long bytes,
            int extents,
            long acceptNanos,
            int seekPercent,
            long sliceNanos,
            long logNanos,
            long logNanosPerExtent) {

        public boolean logsFlushes() {
            return logNanos > 0;
        }
    }

    public boolean durationLimits() {
        return leastLimitNanos > 0;
    }

    /** Whether the drive has a write cache, and ships with it on. */
    public boolean writeCache() {
        return cache.shipsOn() && cache.bytes() > 0;
    }

    /** 0 if the drive has no write cache. */
    public long writeCacheBytes() {
        return cache.bytes();
    }
}
