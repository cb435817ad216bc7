package io.duedisk.daemon.core;

import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What must be served whatever the policy thinks: pieces that have waited longer than {@code max-wait}, buffered writes
 * that a flush or another request is waiting for, and frames whose write is to be tried again.
 *
 * <p>They are served in rounds. A round goes closest first, as oldest first would collapse under overload; and nothing
 * joins it once it has begun, or a busy track could starve a distant one. The policy may choose every second access, so
 * the rest of the queue keeps moving, and a round of n pieces ends within 2n + {@link #MOST_TURNS} accesses. {@link
 * InFlight} bounds their wait inside the drive.
 */
final class Obligations {
    /** The turns that the policy can save up. Reads seldom come in larger bunches and can all be met. */
    static final int MOST_TURNS = 3;

    /** A failing write must not take the disk from the reads, and a flush should not wait long for its verdict. */
    private static final long RETRY_NANOS = 250_000_000;

    private final Pool reads;
    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final PieceIndex round = new PieceIndex();
    private final Pool inRound = new Pool(round);

    /** For the next round. Until then they are still the policy's to choose. */
    private final Map<WritePiece, Cause> awaited = new LinkedHashMap<>();

    private final ArrayDeque<Retry> retries = new ArrayDeque<>();
    private int turns = MOST_TURNS;

    private record Retry(WritePiece frame, long dueNanos) {}

    Obligations(ReadQueue reads, WriteBuffer buffer, WaitingWrites waiting) {
        this.waiting = waiting;
        this.reads = reads.all;
        this.buffer = buffer;
    }

    /** A request is waiting for every frame that is now in the buffer. */
    void awaitAll(Cause cause) {
        buffer.oldestFirst().forEach(frame -> awaited.putIfAbsent(frame, cause));
    }

    /** A request is waiting for this frame, and so for the older ones that it overlaps. */
    void await(WritePiece frame, Cause cause) {
        buffer.withThoseBefore(frame).forEach(each -> awaited.putIfAbsent(each, cause));
    }

    void retryLater(WritePiece frame, long now) {
        frame.cause = Cause.RETRY;
        retries.add(new Retry(frame, now + RETRY_NANOS));
    }

    void retired(WritePiece frame) {
        if (frame.failed) {
            retries.removeIf(retry -> retry.frame == frame);
        }
        if (!awaited.isEmpty()) {
            awaited.remove(frame);
        }
    }

    /** The round's next piece, or null if nothing is owed.  */
    @Nullable
    Piece next(int head, long maxWaitNanos, long now) {
        if (round.size() == 0) {
            beginRound(now - maxWaitNanos, now);
        }
        if (round.size() == 0) {
            turns = MOST_TURNS;
            return null;
        }
        return inRound.closest(head);
    }

    boolean policyHasTurn() {
        return turns > 0;
    }

    void served(Piece piece) {
        if (piece.cause != Cause.POLICY) {
            turns = Math.min(MOST_TURNS, turns + 1);
        } else if (round.size() > 0) {
            turns--;
        }
    }

    private void beginRound(long overdueBeforeNanos, long now) {
        while (!retries.isEmpty()
                && retries.getFirst().dueNanos <= now
                && !isAboutToBeZeroed(retries.getFirst().frame)) {
            retries.removeFirst().frame.queueIn(round);
        }
        if (!awaited.isEmpty()) {
            awaited.forEach(this::owe);
            awaited.clear();
        }
        if (overdueBeforeNanos > 0) {
            oweOverdue(overdueBeforeNanos);
        }
    }

    /** A zeroing can pass failing writes only while none of them is in flight, so their retries give way to it. */
    private boolean isAboutToBeZeroed(WritePiece frame) {
        return waiting.zeroings().stream()
                .anyMatch(zeroing -> !zeroing.awaitsFailingWrites
                        && zeroing.remaining().overlaps(frame.range())
                        && waiting.isClear(zeroing));
    }

    private void oweOverdue(long beforeNanos) {
        while (!reads.isEmpty() && reads.oldest().arrivalNanos < beforeNanos) {
            Piece read = reads.oldest();
            read.cause = Cause.MAX_WAIT;
            read.moveTo(round);
        }
        boolean writerIsOverdue = buffer.free() == 0 && waiting.hasUnstartedWriteFrom(beforeNanos);
        for (WritePiece frame : buffer.oldestFirst()) {
            if (frame.queuedNanos() >= beforeNanos && !writerIsOverdue) {
                break;
            }
            owe(frame, Cause.MAX_WAIT);
        }
    }

    private void owe(WritePiece frame, Cause cause) {
        if (frame.cause == Cause.POLICY) {
            frame.cause = cause;
            if (!frame.inFlight) {
                frame.queueIn(round);
            }
        }
    }
}
