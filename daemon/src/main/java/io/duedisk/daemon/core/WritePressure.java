package io.duedisk.daemon.core;

import java.util.OptionalDouble;

/** How soon a buffered write must go, so that the writes still to come meet their deadlines. */
final class WritePressure {
    /**
     * A tight deadline is remembered for this many later writes, so that it is not lost among another class's loose
     * ones.
     */
    private static final int REMEMBERED = 64;

    /** In average accesses. Writes share the disk with the reads. */
    private static final int TIME_A_FRAME = 2;

    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final ArrivalRate arrivals;
    private final long averageNanos;
    private OptionalDouble expectedRate = OptionalDouble.empty();
    private long overflowNanos = Request.NEVER;
    private long tightestBudgetNanos;
    private int writesSinceTightest = REMEMBERED;

    /** Until the first write shows otherwise, writes are expected to have deadlines. */
    private int deadlinesRemembered = 1;

    private int framesAWrite;

    WritePressure(long averageNanos, WriteBuffer buffer, WaitingWrites waiting) {
        this.averageNanos = averageNanos;
        this.buffer = buffer;
        this.waiting = waiting;
        arrivals = new ArrivalRate(averageNanos);
    }

    void configure(Rules rules) {
        expectedRate = rules.expectedWriteRate();
    }

    void arrived(Write write, int frames, long now) {
        // A write can fill the buffer only once, however long it is.
        arrivals.record(Math.min(frames, buffer.capacity()), now);
        deadlinesRemembered = write.hasDeadline() ? REMEMBERED : Math.max(0, deadlinesRemembered - 1);
        framesAWrite = frames;
        if (write.hasDeadline() && (write.budgetNanos <= tightestBudgetNanos || ++writesSinceTightest > REMEMBERED)) {
            tightestBudgetNanos = write.budgetNanos;
            writesSinceTightest = 0;
        }
    }

    /** In frames a second: as set, or else estimated. */
    double rate(long now) {
        return expectedRate.isPresent() ? expectedRate.getAsDouble() : arrivals.perSecond(now);
    }

    /** The paper's D_W = t + (free + 1) / rate. With no writes expected, only a full buffer is pressing. */
    void framesChanged(long now) {
        double rate = rate(now);
        if (rate > 0) {
            overflowNanos = Request.after(now, (long) ((buffer.free() + 1) * 1e9 / rate));
        } else {
            overflowNanos = buffer.free() == 0 ? now : Request.NEVER;
        }
    }

    /** D_W, put off by as long as writes with deadlines of their own can wait for a frame. */
    long deadlineNanos(long now) {
        return Request.after(overflowNanos, spareNanos(now));
    }

    /** Whether any recent write had a deadline, be it only the paper's rule. */
    boolean hasDeadlines() {
        return deadlinesRemembered > 0;
    }

    /** Whether writes have deadlines of their own. If not, they go by the paper's rule, or by none. */
    boolean hasOwnDeadlines() {
        return tightestBudgetNanos > 0;
    }

    /** The frames that are free, and those that could be freed in the time that writes have to spare. */
    int headroom(long now) {
        return buffer.free()
                + (int) Math.min(buffer.capacity(), spareNanos(now) / Math.max(1, TIME_A_FRAME * averageNanos));
    }

    private long spareNanos(long now) {
        if (!hasOwnDeadlines()) {
            return 0;
        }
        long backlogNanos = (waiting.size() + 1L) * framesAWrite * TIME_A_FRAME * averageNanos;
        return Math.max(0, tightestBudgetNanos - waiting.longestWaitNanos(now) - backlogNanos);
    }
}
