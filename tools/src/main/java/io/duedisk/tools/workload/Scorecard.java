package io.duedisk.tools.workload;

/** How the requests of one run fared. The same rules score a live run and a simulated one. */
public final class Scorecard {
    /** The verdicts on one kind of request. */
    public static final class Count {
        private long total;
        private long withDeadline;
        private long missed;

        void add(boolean hasDeadline, boolean isMissed) {
            total++;
            withDeadline += hasDeadline ? 1 : 0;
            missed += hasDeadline && isMissed ? 1 : 0;
        }

        public long total() {
            return total;
        }

        public long missed() {
            return missed;
        }

        /** Of those that had a deadline. */
        public double missedPercent() {
            return ratio(100.0 * missed, withDeadline);
        }
    }

    private final Count reads = new Count();
    private final Count writes = new Count();
    private final long[] missedReadsByTenth = new long[10];
    private long droppedReads;
    private long lateReads;
    private double tardyMs;
    private double maxTardyMs;
    private long accesses;
    private long seekTracks;

    /** A read that was served, {@code tardyNanos} after its deadline if that is above zero. */
    public void readServed(boolean hasDeadline, long tardyNanos, int tenth) {
        boolean late = hasDeadline && tardyNanos > 0;
        reads.add(hasDeadline, late);
        if (late) {
            missedReadsByTenth[tenth]++;
            lateReads++;
            tardyMs += tardyNanos / 1e6;
            maxTardyMs = Math.max(maxTardyMs, tardyNanos / 1e6);
        }
    }

    /** A read that was dropped or failed: a miss, with no tardiness. */
    public void readLost(boolean hasDeadline, boolean dropped, int tenth) {
        reads.add(hasDeadline, true);
        missedReadsByTenth[tenth] += hasDeadline ? 1 : 0;
        droppedReads += dropped ? 1 : 0;
    }

    public void write(boolean hasDeadline, boolean missed) {
        writes.add(hasDeadline, missed);
    }

    public void access(int seek) {
        accesses++;
        seekTracks += seek;
    }

    public Count reads() {
        return reads;
    }

    public Count writes() {
        return writes;
    }

    public long droppedReads() {
        return droppedReads;
    }

    public long lateReads() {
        return lateReads;
    }

    /** Reads and writes together. */
    public double missedPercent() {
        return ratio(100.0 * (reads.missed + writes.missed), reads.withDeadline + writes.withDeadline);
    }

    public double meanTardyMs() {
        return ratio(tardyMs, lateReads);
    }

    public double maxTardyMs() {
        return maxTardyMs;
    }

    public double meanSeekTracks() {
        return ratio((double) seekTracks, accesses);
    }

    /** One tenth of the disk's share of the missed reads. */
    public double missedInTenthPercent(int tenth) {
        return ratio(100.0 * missedReadsByTenth[tenth], reads.missed);
    }

    private static double ratio(double amount, long count) {
        return count == 0 ? 0 : amount / count;
    }
}
