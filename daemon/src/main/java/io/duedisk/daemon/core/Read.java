package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A read. It becomes one piece a track, and finishes with the last of them. */
public final class Read extends Request {
    public static final int MAX_BYTES = Sizes.LARGEST_REQUEST_BYTES;

    final boolean dropIfLate;

    /** Those that the buffer could not answer, in track order. */
    final List<ReadPiece> pieces = new ArrayList<>(1);

    /** Not yet dispatched. */
    int piecesQueued;

    long bytesQueued;
    int piecesInFlight;

    /** For {@link FailFastReads}: the latest time at which the next piece can complete. */
    long lastChanceNanos;

    private byte[] data = NO_BYTES;

    public Read(long offset, long length, long budgetNanos, boolean dropIfLate, Consumer<Request> replyTo) {
        super(offset, length, budgetNanos, replyTo);
        this.dropIfLate = dropIfLate;
    }

    /** The least time that the pieces after the next one can take, each being on another track. */
    long restNanos(Mechanics disk) {
        return piecesQueued <= 1 ? 0 : (piecesQueued - 1) * disk.leastNanos(1, bytesQueued / piecesQueued);
    }

    /**
     * Whether the read can still finish in time, with the disk free at {@code freeNanos} and its arm as given. This errs
     * only towards yes. And a no is final, because no detour is quicker than the direct access.
     */
    boolean canBeMet(Mechanics disk, long freeNanos, DriveState state) {
        long startNanos = Math.max(freeNanos, arrivalNanos);
        ReadPiece first = pieces.get(0);
        if (pieces.size() == 1) {
            return disk.access(state, startNanos, false, first.offset, first.length)
                            .endNanos()
                    <= deadlineNanos;
        }
        int nearest = Math.max(first.track, Math.min(state.track(), pieces.get(pieces.size() - 1).track));
        long nextNanos = disk.leastNanos(Math.abs(nearest - state.track()), bytesQueued / Math.max(1, piecesQueued));
        return startNanos + nextNanos + restNanos(disk) <= deadlineNanos;
    }

    /** Takes over {@code bytes}, of which there are none in a simulation. */
    void fill(ReadPiece piece, byte[] bytes) {
        if (bytes.length == length) {
            data = bytes;
        } else if (bytes.length > 0) {
            if (data.length == 0) {
                data = new byte[(int) length];
            }
            System.arraycopy(bytes, 0, data, (int) (piece.offset - offset), bytes.length);
        }
    }

    /** Whether the k-buffer answered all of it. */
    public boolean isBufferHit() {
        return status() == Status.OK && pieces.isEmpty();
    }

    @Override
    public byte[] data() {
        return status() == Status.OK ? data : NO_BYTES;
    }
}
