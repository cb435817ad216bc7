package io.duedisk.workload;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;

/** The paper's deadlines: a read has the disk's average access, plus a slack drawn evenly from this range. */
public record Slack(long minNanos, long maxNanos) {
    /** The paper's Table 5-2. */
    public static final Slack PAPER = ofMillis(10, 100);

    public Slack {
        if (minNanos > maxNanos) {
            throw new BadInputException("--min-slack " + Durations.format(minNanos) + " is above --max-slack "
                    + Durations.format(maxNanos) + "; give both, the smaller first");
        }
    }

    public static Slack ofMillis(long min, long max) {
        return new Slack(MILLISECONDS.toNanos(min), MILLISECONDS.toNanos(max));
    }

    public Budget on(Mechanics disk) {
        return new Budget(disk.averageNanos() + minNanos, disk.averageNanos() + maxNanos);
    }
}
