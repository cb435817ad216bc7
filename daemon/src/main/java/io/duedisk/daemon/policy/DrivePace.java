package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Request;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.Arrays;
import java.util.List;

/**
 * How fast the drive works through its queue, as a host can learn it from the times of completions. The profile gives
 * only the starting values, the shape of the seek curve, and the transfer rates.
 */
final class DrivePace {
    /** A deeper queue is taken to be no faster. */
    private static final int MOST_CHOICES = 32;

    /**
     * Positioning shrinks with about the fourth root of the commands to choose from, on the drives that were measured.
     */
    private static final double STARTING_EXPONENT = -0.25;

    /** Each mean follows about the last fifty completions. */
    private static final double LEARNING_RATE = 0.02;

    /** A longer time, in average accesses, is a stall, and says nothing of the pace. */
    private static final double LONGEST_SAMPLE = 4;

    /** Shortest access first has none, as the oldest command is one that was hard to reach. */
    private static final double AGEING_BIAS = 0.08;

    /** Each choice says little, so that mean follows about five hundred. */
    private static final double BIAS_LEARNING_RATE = 0.002;

    /** The transfer rate is looked up for this many equal parts of the disk. */
    private static final int ZONES = 16;

    private final Mechanics disk;
    private final double[] nanosPerByte = new double[ZONES];

    /** The mean time of a command apart from its transfer, by how many commands the drive chose it from. */
    private final double[] positioningNanos = new double[MOST_CHOICES + 1];

    /** What the profile gives for the very commands behind {@code positioningNanos[1]}, which a policy picks as near. */
    private double expectedLoneNanos;

    /** How much more often than by chance the drive chose its oldest command. Until it has had a choice, it is trusted. */
    private double biasToTheOldest = 2 * AGEING_BIAS;

    private long lastCompletionNanos;
    private long lastEnd = -1;
    private int lastTrack;
    private int choices = 1;

    DrivePace(Mechanics disk) {
        this.disk = disk;
        DiskModel layout = disk.layout();
        expectedLoneNanos = (double) disk.averageNanos();
        Arrays.setAll(positioningNanos, n -> expectedLoneNanos * Math.pow(Math.max(1, n), STARTING_EXPONENT));
        Arrays.setAll(nanosPerByte, zone -> {
            int track = (int) ((zone + 0.5) * layout.tracks() / ZONES);
            Timing whole = disk.access(disk.restingAt(track), 0, false, layout.startOf(track), layout.trackBytes());
            return (double) whole.transferNanos() / layout.trackBytes();
        });
    }

    private double positioningNanos(int commands) {
        return positioningNanos[Math.min(commands, MOST_CHOICES)];
    }

    /** How many times as long as its profile says the drive takes to reach a lone command. */
    double slowness() {
        return positioningNanos(1) / Math.max(1, expectedLoneNanos);
    }

    /** Whether the firmware ages its queue. If not, it can pass one command over many times. */
    boolean agesItsQueue() {
        return biasToTheOldest > AGEING_BIAS;
    }

    /** Of a lone small read at a random place. */
    double accessNanos() {
        return Math.max(1, slowness() * (double) disk.averageNanos());
    }

    double transferNanos(Piece piece) {
        return piece.length()
                * nanosPerByte[
                        (int) ((long) ZONES * piece.track() / disk.layout().tracks())];
    }

    /** Whether it begins where the last command to end did. */
    boolean continues(Piece piece) {
        return piece.offset() == lastEnd;
    }

    /** How long the drive would take to finish what it holds, with {@code added} as well. */
    double drainNanos(List<Access> inDrive, Piece added, long now) {
        double nanos = 0;
        int seeks = 0;
        long end = lastEnd;
        for (int i = 0; i <= inDrive.size(); i++) {
            if (i == inDrive.size() || inDrive.get(i).kind().movesArm()) {
                Piece piece = i == inDrive.size() ? added : inDrive.get(i).piece();
                nanos += transferNanos(piece) + (piece.offset() == end ? 0 : positioningNanos(++seeks));
                end = piece.end();
            }
        }
        // The command being served is partly done. How far, a host cannot tell, so it counts as half at most.
        return inDrive.isEmpty() || seeks == 0
                ? nanos
                : nanos - Math.min((double) busyNanos(inDrive.get(0), now), positioningNanos(seeks) / 2);
    }

    /** How long the drive can have been working on this access. */
    private long busyNanos(Access access, long now) {
        return now - Math.max(lastCompletionNanos, access.startNanos());
    }

    /** A write may have gone to the cache, and background reads are mostly streams, so neither teaches anything. */
    void completed(Access access, List<Access> leftInDrive, long now) {
        Piece piece = access.piece();
        if (access.kind() == Access.Kind.READ && !continues(piece) && piece.deadlineNanos() != Request.NEVER) {
            double sample = Math.min(
                    (double) busyNanos(access, now) - transferNanos(piece),
                    LONGEST_SAMPLE * (double) disk.averageNanos());
            positioningNanos[choices] += LEARNING_RATE * (Math.max(0, sample) - positioningNanos[choices]);
            if (choices == 1) {
                Timing expected = piece.timing(disk, disk.restingAt(lastTrack), now);
                double nanos = (double) (expected.serviceNanos() - expected.transferNanos());
                expectedLoneNanos += LEARNING_RATE * (nanos - expectedLoneNanos);
            } else if (!leftInDrive.isEmpty()) {
                double oldest = access.startNanos() <= leftInDrive.get(0).startNanos() ? 1 : 0;
                biasToTheOldest += BIAS_LEARNING_RATE * (oldest - 1.0 / choices - biasToTheOldest);
            }
        }
        lastEnd = piece.end();
        lastTrack = piece.track();
        lastCompletionNanos = now;
        choices = Math.max(1, Math.min(leftInDrive.size(), MOST_CHOICES));
    }
}
