package io.duedisk.tools.capacity;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;

/** Follows one class's unanswered requests through a run, to tell a queue that grows from one that is only long. */
final class QueueGrowth {
    /**
     * What a run, or the sum of several, says of a queue.
     *
     * @param rise its shortest in the last quarter of the arrivals, less its mean in the first quarter
     * @param emptyNanos for how long nothing waited
     * @param drainNanos from the last arrival to the last reply
     */
    record Trend(double rise, long emptyNanos, long drainNanos) {
        Trend plus(Trend other) {
            return new Trend(rise + other.rise, emptyNanos + other.emptyNanos, drainNanos + other.drainNanos);
        }

        /**
         * A rise alone may be a trace that ends in its busy hour, and would recover in its next quiet one. At exactly full
         * load the two times are equal on average, and that queue has no bound either: hence the margin.
         */
        boolean grows() {
            return rise > 0 && drainNanos > emptyNanos / 2;
        }
    }

    private static final int MOST_STRETCHES = 128;

    /** The lengths that arrivals found, over equal stretches of them. Neighbours merge as the run goes on. */
    private final List<LongSummaryStatistics> stretches = new ArrayList<>();

    private long arrivalsInStretch = 1;
    private long arrivals;
    private long waiting;
    private long emptyNanos;
    private long lastArrivalNanos;
    private long lastReplyNanos;

    void arrived(long nanos) {
        if (waiting == 0 && arrivals > 0) {
            emptyNanos += Math.max(0, nanos - lastReplyNanos);
        }
        if (arrivals++ % arrivalsInStretch == 0) {
            beginStretch();
        }
        stretches.get(stretches.size() - 1).accept(waiting++);
        lastArrivalNanos = nanos;
    }

    void answered(long nanos) {
        waiting--;
        lastReplyNanos = nanos;
    }

    long waiting() {
        return waiting;
    }

    Trend trend() {
        int count = stretches.size();
        int quarter = Math.max(1, count / 4);
        double rise =
                merged(count - quarter, count).getMin() - merged(0, quarter).getAverage();
        return new Trend(rise, emptyNanos, lastReplyNanos - lastArrivalNanos);
    }

    private void beginStretch() {
        if (stretches.size() == MOST_STRETCHES) {
            for (int i = 0; i < MOST_STRETCHES / 2; i++) {
                stretches.set(i, merged(2 * i, 2 * i + 2));
            }
            stretches.subList(MOST_STRETCHES / 2, MOST_STRETCHES).clear();
            arrivalsInStretch *= 2;
        }
        stretches.add(new LongSummaryStatistics());
    }

    private LongSummaryStatistics merged(int from, int until) {
        LongSummaryStatistics all = new LongSummaryStatistics();
        stretches.subList(from, until).forEach(all::combine);
        return all;
    }
}
