package io.duedisk.daemon.core;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.Command;

/**
 * What the core expects the next access to cost. It is exact where the policy stands in for the drive's firmware: one
 * command at a time, with no write cache. Otherwise it knows only what a host can: the drive's averages, and the
 * address of the last command sent.
 */
final class CostEstimate {
    private final Mechanics actual;
    private final Mechanics blind;
    private boolean exact = true;

    /** As the latest completion gave it. A blind estimate does not look at it. */
    private DriveState reported;

    private DriveState state;
    private long freeNanos;

    CostEstimate(Mechanics actual, int headTrack) {
        this.actual = actual;
        blind = actual.blind();
        reported = actual.restingAt(headTrack);
        state = reported;
    }

    void configure(DriveRules rules) {
        if (exact != rules.seesAngle()) {
            exact = rules.seesAngle();
            state = exact ? reported : blind.restingAt(state.track());
            freeNanos = 0;
        }
    }

    void restAt(int headTrack) {
        reported = actual.restingAt(headTrack);
        state = mechanics().restingAt(headTrack);
    }

    Mechanics mechanics() {
        return exact ? actual : blind;
    }

    /** Once the accesses that have been sent have ended. */
    DriveState state() {
        return state;
    }

    /** When the access in flight ends. A blind estimate cannot know, and gives 0. */
    long freeNanos() {
        return freeNanos;
    }

    void sent(Command command, long startNanos) {
        Timing timing = mechanics()
                .access(state, startNanos, command.kind() == Command.Kind.WRITE, command.offset(), command.length());
        state = timing.state();
        freeNanos = exact ? timing.endNanos() : 0;
    }

    void completed(Timing timing) {
        reported = timing.state();
        if (exact) {
            state = reported;
            freeNanos = timing.endNanos();
        }
    }

    /** Whether a read is certain to miss if it starts no sooner than this. An average is no proof of that. */
    boolean isSureToMiss(Read read, long startNanos) {
        if (exact) {
            return !read.canBeMet(actual, startNanos, state);
        }
        long leastNanos = blind.leastNanos(0, read.bytesQueued / read.piecesQueued) + read.restNanos(blind);
        return startNanos + leastNanos > read.deadlineNanos;
    }
}
