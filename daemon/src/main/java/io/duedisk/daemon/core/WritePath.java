package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Takes writes and flushes from arrival to reply: waiting for a frame, for frames to land, and for a sync. */
final class WritePath {
    private final PieceAddresses addresses;
    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final Obligations obligations;
    private final Replies replies;
    private final LongSupplier nextNumber;
    private final Set<Flush> waitingForLanding = new LinkedHashSet<>();
    private final Set<Request> waitingForSync = new LinkedHashSet<>();
    private final Set<Request> syncing = new LinkedHashSet<>();

    WritePath(
            PieceAddresses addresses,
            WriteBuffer buffer,
            WaitingWrites waiting,
            Obligations obligations,
            Replies replies,
            LongSupplier nextNumber) {
        this.addresses = addresses;
        this.buffer = buffer;
        this.waiting = waiting;
        this.obligations = obligations;
        this.replies = replies;
        this.nextNumber = nextNumber;
    }

    void submit(Write write, long now) {
        waiting.add(write, buffer.free() == 0, now);
        if (write instanceof Zeroing) {
            buffer.overlapping(write.range()).forEach(frame -> obligations.await(frame, Cause.ZEROING));
        } else {
            buffer.noteDemand(addresses.pieceCount(write.range()), now);
        }
        offerFreeFrames(now);
    }

    void submit(Flush flush) {
        flush.firstLaterFrame = nextNumber.getAsLong();
        obligations.awaitAll(Cause.FLUSH);
        waitingForLanding.add(flush);
        advanceFlushes();
    }

    /** After a change in the number of free frames: gives them to the waiting writes, and sets D_W. */
    void fillFrames(long now) {
        offerFreeFrames(now);
        buffer.resetWriteDeadline(now);
    }

    /** After a change among the waiting writes. */
    void offerFreeFrames(long now) {
        while (buffer.free() > 0) {
            Write write = waiting.takeTurn();
            if (write == null) {
                return;
            }
            fillFrame(write, now);
            buffer.resetWriteDeadline(now);
        }
        if (waiting.holdsUpDurable()) {
            obligations.awaitAll(Cause.DURABLE_WRITE);
        }
    }

    private void fillFrame(Write write, long now) {
        long offset = write.offset + write.bytesBuffered;
        int length = addresses.pieceLength(offset, write.offset + write.length);
        byte[] data = write.source.slice(write.bytesBuffered, length);
        WritePiece frame =
                new WritePiece(nextNumber.getAsLong(), addresses.of(offset), offset, length, now, data, write);
        buffer.add(frame);
        if (write.durable) {
            obligations.await(frame, Cause.DURABLE_WRITE);
        } else if (!zeroingsBehind(frame).isEmpty()) {
            obligations.await(frame, Cause.ZEROING);
        }
        write.bytesBuffered += length;
        write.framesHeld++;
        if (write.isBuffered()) {
            write.bufferedNanos = now;
            waiting.remove(write);
            if (!write.durable) {
                replies.succeed(write, now);
            }
        }
    }

    /** A newer write gets no frame for bytes that are still to be zeroed, so any frame that overlaps those is older. */
    private List<Zeroing> zeroingsBehind(WritePiece frame) {
        return waiting.zeroings().isEmpty()
                ? List.of()
                : waiting.zeroings().stream()
                        .filter(zeroing -> zeroing.remaining().overlaps(frame.range()))
                        .toList();
    }

    /** A zeroing that no older write is in the way of. */
    @Nullable
    Zeroing dueZeroing() {
        for (Zeroing zeroing : waiting.zeroings()) {
            if (buffer.overlapping(zeroing.remaining()).isEmpty() && waiting.isClear(zeroing)) {
                return zeroing;
            }
        }
        return null;
    }

    void zeroed(Zeroing zeroing, long bytes, long now) {
        zeroing.bytesBuffered += bytes;
        waiting.sendToBack(zeroing);
        if (!zeroing.isFinished() && zeroing.isBuffered()) {
            waiting.remove(zeroing);
            if (zeroing.durable) {
                waitingForSync.add(zeroing);
            } else {
                replies.succeed(zeroing, now);
            }
        }
        offerFreeFrames(now);
    }

    void landed(WritePiece frame, long serviceNanos, long now) {
        if (buffer.free() > 0) {
            waiting.forgetClosedLoop();
        }
        buffer.retire(frame);
        obligations.landed(frame);
        Write write = frame.write;
        if (write != null && !write.isFinished()) {
            write.serviceNanos += serviceNanos;
            write.framesHeld--;
            if (write.framesHeld == 0 && write.isBuffered()) {
                waitingForSync.add(write);
            }
        }
        advanceFlushes();
        fillFrames(now);
    }

    /** Keeps the frame, and fails the requests that would otherwise wait for as long as it keeps failing. */
    void failed(WritePiece frame, Status status, String reason, long now) {
        buffer.markFailed(frame);
        obligations.retryLater(frame, now);
        List<Request> held = new ArrayList<>();
        waitingForLanding.stream()
                .filter(flush -> flush.firstLaterFrame > frame.number)
                .forEach(held::add);
        for (WritePiece stuck : buffer.withThoseAfter(frame)) {
            if (stuck.write != null && stuck.write.durable) {
                held.add(stuck.write);
            }
            held.addAll(zeroingsBehind(stuck));
        }
        // The other zeroings go on: they need no frame, and are how a full disk is given room.
        if (buffer.isStuck() && buffer.free() == 0) {
            held.addAll(waiting.writesWaitingForFrames());
        }
        for (Request request : held) {
            if (!request.isFinished()) {
                forget(request);
                replies.finish(request, status, "a buffered write cannot reach the disk: " + reason, now);
            }
        }
        offerFreeFrames(now);
    }

    boolean wantsSync() {
        return !waitingForSync.isEmpty();
    }

    /** One sync serves all who are ready when it starts. */
    void syncStarted() {
        syncing.addAll(waitingForSync);
        waitingForSync.clear();
    }

    void syncEnded(Status status, String reason, long now) {
        syncing.forEach(request -> replies.finish(request, status, reason, now));
        syncing.clear();
    }

    /** The frames that a write has already taken still go to the disk. */
    void forget(Request request) {
        if (request instanceof Write write) {
            waiting.remove(write);
        } else if (request instanceof Flush flush) {
            waitingForLanding.remove(flush);
        }
        waitingForSync.remove(request);
        syncing.remove(request);
    }

    private void advanceFlushes() {
        while (!waitingForLanding.isEmpty()) {
            Flush first = waitingForLanding.iterator().next();
            if (!buffer.isClearBefore(first.firstLaterFrame)) {
                return;
            }
            waitingForLanding.remove(first);
            waitingForSync.add(first);
        }
    }
}
