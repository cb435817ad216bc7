package io.duedisk.tools.capacity;

import io.duedisk.tools.score.Scorecard;
import java.util.Map;

/**
 * What one seed gave at one rate.
 *
 * @param queues by class, of the requests that go at their own times
 */
record Run(Scorecard score, Map<String, QueueGrowth.Trend> queues, SlowReads slowReads, Ending ending) {
    /** Why it stopped sending. */
    enum Ending {
        COMPLETE,
        TOO_MANY_MISSED,
        TOO_MANY_WAITING
    }

    long requests() {
        return score.reads().total() + score.writes().total();
    }

    /** Whether the seed made no difference, as with a trace whose deadlines are fixed. */
    boolean repeats(Run other) {
        return score.lateReads() > 0
                && score.meanTardyMs() == other.score.meanTardyMs()
                && score.meanSeekTracks() == other.score.meanSeekTracks();
    }
}
