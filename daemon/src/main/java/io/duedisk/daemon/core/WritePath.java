package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** Takes writes and flushes from arrival to reply: into frames, to the disk, and past its failures. */
final class WritePath {
    /** Four times the deepest queue of a drive. Each is a copy of part of a write that is still unanswered. */
    private static final int MOST_UNBUFFERED = 1024;

    private final PieceAddresses addresses;
    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final WritePressure pressure;
    private final SyncWaiters syncs;
    private final Obligations obligations;
    private final Replies replies;
    private final LongSupplier nextNumber;
    private boolean buffersWrites = true;

    WritePath(
            PieceAddresses addresses,
            WriteBuffer buffer,
            WaitingWrites waiting,
            WritePressure pressure,
            SyncWaiters syncs,
            Obligations obligations,
            Replies replies,
            LongSupplier nextNumber) {
        this.addresses = addresses;
        this.buffer = buffer;
        this.waiting = waiting;
        this.pressure = pressure;
        this.syncs = syncs;
        this.obligations = obligations;
        this.replies = replies;
        this.nextNumber = nextNumber;
    }

    void configure(Rules rules, long now) {
        buffersWrites = rules.drive().buffersWrites();
        buffer.configure(rules);
        pressure.configure(rules);
        for (WritePiece frame : buffer.oldestFirst()) {
            awaitIfNeeded(frame);
        }
        offerFreeFrames(now);
        pressure.framesChanged(now);
    }

    void submit(Write write, long now) {
        waiting.add(write, buffersWrites && buffer.free() == 0, now);
        if (write instanceof Zeroing) {
            buffer.overlapping(write.range()).forEach(frame -> obligations.await(frame, Cause.ZEROING));
        } else {
            pressure.arrived(write, addresses.pieceCount(write.range()), now);
        }
        offerFreeFrames(now);
    }

    void submit(Flush flush) {
        flush.firstLaterFrame = nextNumber.getAsLong();
        if (buffer.used() > 0) {
            obligations.awaitAll(Cause.FLUSH);
        }
        syncs.awaitFrames(flush);
    }

    /** Gives the waiting writes their frames. A stuck buffer passes them by, as the disk may still have room for some. */
    void offerFreeFrames(long now) {
        boolean buffered = buffersWrites && !buffer.isStuck();
        while (buffered ? buffer.free() > 0 : buffer.unbuffered() < MOST_UNBUFFERED) {
            Write write = waiting.takeTurn();
            if (write == null) {
                return;
            }
            fillFrame(write, buffered, now);
            pressure.framesChanged(now);
            buffered = buffered && !buffer.isStuck();
        }
        if (buffersWrites && waiting.holdsUpDurable()) {
            obligations.awaitAll(Cause.DURABLE_WRITE);
        }
    }

    private void fillFrame(Write write, boolean buffered, long now) {
        // With no k-buffer, the paper's rule counts the writes that would have been in it.
        boolean foundRoom = buffered || buffer.used() + buffer.unbuffered() < buffer.capacity();
        long offset = write.offset + write.bytesBuffered;
        int length = addresses.pieceLength(offset, write.offset + write.length);
        byte[] data = write.source.slice(write.bytesBuffered, length);
        WritePiece frame = new WritePiece(
                nextNumber.getAsLong(), addresses.of(offset), offset, length, now, data, write, buffered);
        buffer.add(frame);
        awaitIfNeeded(frame);
        write.bytesBuffered += length;
        write.framesAwaited += frame.holdsUpItsWrite() ? 1 : 0;
        if (write.isBuffered()) {
            write.bufferedNanos = foundRoom ? now : Request.NEVER;
            waiting.remove(write);
            finishIfDone(write, now);
        }
    }

    /** Linux's schedulers bound a write's wait themselves, and do not hurry a durable one. */
    private void awaitIfNeeded(WritePiece frame) {
        if (buffersWrites && frame.holdsUpItsWrite()) {
            obligations.await(frame, Cause.DURABLE_WRITE);
        } else if (!waiting.zeroingsOver(frame).isEmpty()) {
            obligations.await(frame, Cause.ZEROING);
        }
    }

    /** Once the last of a write has its frame, or has been zeroed. */
    void finishIfDone(Write write, long now) {
        if (!write.isBuffered() || write.framesAwaited > 0) {
            return;
        }
        if (write.durable) {
            syncs.awaitSync(write);
        } else {
            replies.succeed(write, now);
        }
    }

    void dispatched(WritePiece frame) {
        frame.leaveQueue();
        frame.inFlight = true;
    }

    /** Its bytes are on the disk, or a later zeroing's are in their place. Call {@link #framesFreed} after the last. */
    void landed(WritePiece frame, long serviceNanos, long now) {
        if (buffer.free() > 0) {
            waiting.forgetClosedLoop();
        }
        retire(frame);
        Write write = frame.write;
        if (write != null && !write.isFinished()) {
            write.serviceNanos += serviceNanos;
            if (frame.holdsUpItsWrite()) {
                write.framesAwaited--;
                finishIfDone(write, now);
            }
        }
    }

    void framesFreed(long now) {
        offerFreeFrames(now);
        pressure.framesChanged(now);
    }

    private void retire(WritePiece frame) {
        buffer.retire(frame);
        obligations.retired(frame);
        syncs.frameRetired();
    }

    /** A buffered frame is kept, and the requests fail that would otherwise wait for as long as it keeps failing. */
    void failed(WritePiece frame, Status status, String reason, long now) {
        frame.inFlight = false;
        if (!frame.buffered) {
            retire(frame);
            fail(requireNonNull(frame.write), status, reason, now);
            return;
        }
        buffer.markFailed(frame);
        obligations.retryLater(frame, now);
        List<Request> held = new ArrayList<>(syncs.flushesBehind(frame));
        for (WritePiece stuck : buffer.withThoseAfter(frame)) {
            if (stuck.holdsUpItsWrite()) {
                held.add(requireNonNull(stuck.write));
            }
            waiting.zeroingsOver(stuck).stream()
                    .filter(zeroing -> zeroing.awaitsFailingWrites)
                    .forEach(held::add);
        }
        held.forEach(request -> fail(request, status, "a buffered write cannot reach the disk: " + reason, now));
    }

    /** The buffered frames that a write has already taken still go to the disk. */
    void fail(Request request, Status status, String reason, long now) {
        if (request.isFinished()) {
            return;
        }
        syncs.forget(request);
        if (request instanceof Write write) {
            waiting.remove(write);
            if (write.framesAwaited > 0) {
                buffer.overlapping(write.range()).stream()
                        .filter(frame -> frame.write == write && !frame.buffered && !frame.inFlight)
                        .forEach(this::retire);
            }
        }
        replies.finish(request, status, reason, now);
    }
}
