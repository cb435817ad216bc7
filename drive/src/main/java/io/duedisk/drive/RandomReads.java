package io.duedisk.drive;

import io.duedisk.platform.text.Durations;
import java.util.SplittableRandom;

/** The figure that data sheets give: random 4 KiB reads over the whole drive, at some queue depth. */
public final class RandomReads {
    /** Enough for the mean to be good to about 0.5%. */
    private static final int READS = 5000;

    private RandomReads() {}

    public static double perSecond(RotatingMechanics drive, int depth) {
        return 1e9 / (double) meanNanos(drive, depth);
    }

    /** The mean time between completions. It is the same on every call. */
    static long meanNanos(RotatingMechanics drive, int depth) {
        // The host replaces a command only after the drive has chosen the next.
        int choices = depth - 1 - drive.firmware().committedCommands();
        if (choices <= 1) {
            return drive.averageNanos();
        }
        int bytes = RotatingMechanics.SMALL_READ_BYTES;
        SplittableRandom random = new SplittableRandom(0);
        CommandQueue<Long> queue = new CommandQueue<>(drive);
        Timing last = Timing.instant(drive.restingAt(0), 0);
        for (int read = 0; read < READS; read++) {
            while (queue.size() < choices) {
                long offset = random.nextLong(drive.layout().sizeBytes() / bytes) * bytes;
                queue.add(offset, false, offset, last.startNanos(), false, Durations.NEVER);
            }
            last = drive.access(last.state(), last.endNanos(), false, queue.take(last.state(), last.endNanos()), bytes);
        }
        return last.endNanos() / READS;
    }
}
