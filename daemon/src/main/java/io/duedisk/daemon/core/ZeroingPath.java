package io.duedisk.daemon.core;

import io.duedisk.drive.model.DriveMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes zeroings and trims to the disk, a step at a time, after the older writes that they overlap.
 *
 * <p>While writes are failing, a step goes ahead of them instead, since a trim is how a full disk is given room. The
 * frames that it covers then no longer have to be written. If any that it overlaps remain, it is done again after them.
 */
final class ZeroingPath {
    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final WritePath writes;

    /** The frames that the step in flight has passed. */
    private List<WritePiece> passed = List.of();

    ZeroingPath(WriteBuffer buffer, WaitingWrites waiting, WritePath writes) {
        this.buffer = buffer;
        this.waiting = waiting;
        this.writes = writes;
    }

    @Nullable
    Zeroing due() {
        for (Zeroing zeroing : waiting.zeroings()) {
            boolean mayPass = buffer.failing() > 0 && !zeroing.awaitsFailingWrites;
            if (buffer.overlapping(zeroing.remaining()).stream().allMatch(frame -> mayPass && !frame.inFlight)
                    && waiting.isClear(zeroing)) {
                return zeroing;
            }
        }
        return null;
    }

    Access start(Zeroing zeroing, DriveMode mode, long now) {
        Access step = zeroing.nextStep(mode, now);
        passed = buffer.beginZeroing(step.range());
        return step;
    }

    void completed(Zeroing zeroing, Range step, long now) {
        buffer.endZeroing();
        // Oldest first. A frame that hides part of an older one must stay for as long as that does.
        for (WritePiece frame : buffer.overlapping(step)) {
            if (frame.blockers == 0 && step.contains(frame.range()) && passed.contains(frame)) {
                writes.landed(frame, 0, now);
            }
        }
        passed = List.of();
        zeroing.awaitsFailingWrites = !buffer.overlapping(step).isEmpty();
        waiting.sendToBack(zeroing);
        if (!zeroing.isFinished() && !zeroing.awaitsFailingWrites) {
            zeroing.bytesBuffered += step.end() - step.start();
            if (zeroing.isBuffered()) {
                waiting.remove(zeroing);
                writes.finishIfDone(zeroing, now);
            }
        }
        writes.offerFreeFrames(now);
    }

    void failed() {
        buffer.endZeroing();
        passed = List.of();
    }
}
