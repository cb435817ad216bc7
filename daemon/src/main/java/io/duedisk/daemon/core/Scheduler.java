package io.duedisk.daemon.core;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler of one disk, which both the daemon and the simulator drive.
 *
 * <p>A driver reports an event ({@link #submit}, {@link #complete}, {@link #fail}, {@link #abort}, {@link #configure}),
 * asks {@link #dispatch} for work, and then calls {@link #deliverReplies}. Every call comes from one thread, with a time
 * in nanoseconds that starts at or above zero and never goes back. The same calls always have the same effects.
 */
public final class Scheduler {
    private final DiskModel disk;
    private final Replies replies = new Replies();
    private final ReadQueue reads;
    private final FailFastReads failFast;
    private final WriteBuffer buffer;
    private final WritePath writes;
    private final Situation situation;

    /**
     * What has waited too long, or is awaited by a flush. It is served closest first, as oldest first would collapse
     * under overload; and nothing joins it until it is empty, or a hot track could starve a far one.
     */
    private final PieceIndex batch = new PieceIndex();

    private final Pool batchPool = new Pool(batch);

    private Rules rules;
    private long nextNumber;
    private int head;
    private int readsQueued;
    private boolean busy;

    private boolean syncedLast;

    /** In service; null for a sync. */
    private @Nullable Piece current;

    private long startedNanos;
    private long freeNanos;

    /** Starts with the frames that {@code journal} kept from an earlier run, oldest first. */
    public Scheduler(
            DiskModel disk, int headTrack, Rules rules, Journal journal, List<Journal.Entry> recovered, long now) {
        this.disk = disk;
        this.head = headTrack;
        this.rules = rules;
        reads = new ReadQueue(disk);
        failFast = new FailFastReads(disk);
        buffer = new WriteBuffer(batch, journal);
        writes = new WritePath(disk, buffer, replies, () -> nextNumber++);
        situation = new Situation(disk, reads, buffer);
        for (Journal.Entry entry : recovered) {
            byte[] data = entry.data();
            buffer.add(new Frame(
                    entry.number(), disk.trackOf(entry.offset()), entry.offset(), data.length, now, data, null));
            nextNumber = entry.number() + 1;
        }
        configure(rules, now);
    }

    /** Starts empty at time zero, with the head on track 0. */
    public Scheduler(DiskModel disk, Rules rules) {
        this(disk, 0, rules, Journal.NONE, List.of(), 0);
    }

    /** Takes effect at the next decision, and moves no request. */
    public void configure(Rules newRules, long now) {
        rules = newRules;
        buffer.configure(newRules);
        writes.fillFrames(now);
    }

    /** Takes in a request, which will get exactly one reply. */
    public void submit(Request request, long now) {
        request.arrive(now);
        if (request instanceof Flush flush) {
            writes.submit(flush);
        } else if (request.length < 1 || (request instanceof Read && request.length > Read.MAX_BYTES)) {
            replies.finish(
                    request,
                    Status.INVALID,
                    "a request moves 1 to " + Read.MAX_BYTES + " bytes, not " + request.length,
                    now);
        } else if (!disk.contains(request.offset, request.length)) {
            String reason = request.length + " bytes at offset " + request.offset + " are not within the disk's "
                    + disk.sizeBytes();
            replies.finish(request, Status.OUT_OF_RANGE, reason, now);
        } else if (request instanceof Read read) {
            queue(read, now);
        } else {
            writes.submit((Write) request, now);
        }
    }

    /** Answers a request without taking it in. */
    public void refuse(Request request, Status status, String reason, long now) {
        request.arrive(now);
        replies.finish(request, status, reason, now);
    }

    private void queue(Read read, long now) {
        long end = read.offset + read.length;
        for (long offset = read.offset; offset < end; ) {
            int track = disk.trackOf(offset);
            int length = (int) (Math.min(end, disk.startOf(track + 1)) - offset);
            ReadPiece piece = new ReadPiece(nextNumber++, track, offset, length, read);
            if (buffer.covers(piece)) {
                read.fill(piece, buffer.overlay(piece, new byte[length]));
            } else {
                read.pieces.add(piece);
                piece.moveTo(reads.hopeful);
            }
            offset += length;
        }
        read.piecesQueued = read.pieces.size();
        if (read.piecesQueued == 0) {
            replies.succeed(read, now);
            return;
        }
        readsQueued++;
        reads.arrivals.record(now);
        failFast.update(read);
        if (read.dropIfLate && !read.canBeMet(disk, Math.max(now, freeNanos), head)) {
            drop(read, now);
        }
    }

    /** Ends an unfinished request with a failure. A write may have landed in part. */
    public void abort(Request request, Status status, String reason, long now) {
        if (request.isFinished()) {
            return;
        }
        if (request instanceof Read read) {
            read.pieces.forEach(Piece::withdraw);
            readsQueued -= read.piecesQueued > 0 ? 1 : 0;
            read.piecesQueued = 0;
            failFast.update(read);
        } else {
            writes.forget(request);
        }
        replies.finish(request, status, reason, now);
    }

    /**
     * Starts the next access, or returns null if one is under way or none is due. A driver also calls this from time to
     * time without an event, so that failed writes are tried again and a stalled disk drops fail-fast reads.
     */
    public @Nullable Access dispatch(long now) {
        if (now >= freeNanos) {
            dropLostReads(now, now);
        }
        if (busy) {
            return null;
        }
        // A sync goes first, but not twice running while there is other work: flushes must not starve it.
        Piece piece = writes.wantsSync() && !syncedLast ? null : choose(now);
        if (piece == null && !writes.wantsSync()) {
            return null;
        }
        busy = true;
        current = piece;
        syncedLast = piece == null;
        startedNanos = now;
        if (piece == null) {
            writes.syncStarted();
            return Access.SYNC;
        }
        return start(piece, now);
    }

    private @Nullable Piece choose(long now) {
        situation.at(now, head);
        if (batchPool.isEmpty()) {
            freezeBatch(now);
        }
        if (!batchPool.isEmpty()) {
            return batchPool.closest(head);
        }
        return situation.readsAndWrites().isEmpty()
                ? null
                : rules.bufferPolicy().choose(rules, situation);
    }

    private void freezeBatch(long now) {
        long overdueBefore = now - rules.maxWaitNanos();
        Pool waiting = situation.reads();
        while (overdueBefore > 0 && !waiting.isEmpty() && waiting.oldest().arrivalNanos < overdueBefore) {
            waiting.oldest().moveTo(batch);
        }
        writes.freeze(overdueBefore, now);
    }

    private Access start(Piece piece, long now) {
        if (piece.home == null) {
            throw new IllegalStateException("the policy chose a piece that was not on offer");
        }
        piece.withdraw();
        int seekTracks = Math.abs(piece.track - head);
        long modelNanos = disk.accessNanos(seekTracks);
        head = piece.track;
        freeNanos = now + modelNanos;
        if (piece instanceof ReadPiece part) {
            part.read.piecesQueued--;
            readsQueued -= part.read.piecesQueued == 0 ? 1 : 0;
            failFast.update(part.read);
        }
        dropLostReads(freeNanos, now);
        boolean forced = now - piece.arrivalNanos > rules.maxWaitNanos();
        if (piece instanceof Frame frame) {
            return new Access(
                    Access.Kind.WRITE,
                    piece.offset,
                    piece.length,
                    frame.data,
                    frame.write,
                    seekTracks,
                    modelNanos,
                    forced);
        }
        Read read = ((ReadPiece) piece).read;
        return new Access(
                Access.Kind.READ, piece.offset, piece.length, Request.NO_BYTES, read, seekTracks, modelNanos, forced);
    }

    private void dropLostReads(long diskFreeNanos, long now) {
        for (Read read : failFast.lost(diskFreeNanos, head)) {
            drop(read, now);
        }
    }

    private void drop(Read read, long now) {
        abort(read, Status.DROPPED, "the read can no longer meet its deadline", now);
    }

    /** The access succeeded. For a read, {@code data} is what the disk held, and the core takes the array over. */
    public void complete(byte[] data, long now) {
        // A live access may have begun just before its dispatch, where the last one ended.
        long serviceNanos = Math.max(now, freeNanos) - startedNanos;
        Piece served = endAccess(now);
        if (served instanceof Frame frame) {
            writes.landed(frame, serviceNanos, now);
        } else if (served instanceof ReadPiece piece) {
            Read read = piece.read;
            if (!read.isFinished()) {
                // With one access at a time, each write is either in these bytes or still in the buffer.
                read.fill(piece, buffer.overlay(piece, data));
                read.serviceNanos += serviceNanos;
                if (read.piecesQueued == 0) {
                    replies.succeed(read, now);
                }
            }
        } else {
            writes.syncEnded(Status.OK, "", now);
        }
    }

    /** The disk refused the access. */
    public void fail(String reason, long now) {
        Piece served = endAccess(now);
        if (served instanceof Frame frame) {
            writes.failed(frame, reason, now);
        } else if (served instanceof ReadPiece piece) {
            abort(piece.read, Status.IO_ERROR, reason, now);
        } else {
            writes.syncEnded(Status.IO_ERROR, reason, now);
        }
    }

    private @Nullable Piece endAccess(long now) {
        if (!busy) {
            throw new IllegalStateException("no access is under way");
        }
        Piece served = current;
        current = null;
        busy = false;
        freeNanos = now;
        return served;
    }

    /** Hands each request that has finished to whoever submitted it, and then to {@code observer}. */
    public void deliverReplies(Consumer<Request> observer) {
        replies.deliver(observer);
    }

    public Levels levels(long now) {
        return new Levels(readsQueued, buffer.used(), writes.writersWaiting(), head, buffer.writeRate(now));
    }
}
