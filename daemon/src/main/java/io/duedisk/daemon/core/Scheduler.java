package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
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
    private final Mechanics mechanics;
    private final DiskModel disk;

    private final Replies replies = new Replies();
    private final ReadPath reads;
    private final WriteBuffer buffer;
    private final WritePath writes;
    private final SyncZeroMapQueue syncZeroMap;
    private final SchedulerView view;
    private final WaitingWrites waiting;
    private final Obligations obligations;

    private Rules rules;
    private long nextNumber;

    /** The arm, and when the disk is free, once the access in flight has ended. */
    private DriveState state;

    private long freeNanos;

    private @Nullable InFlight inFlight;
    private boolean armMovedLast = true;

    /** The piece is null for an access that moves no arm. */
    private record InFlight(Access access, @Nullable Piece piece) {}

    /** Starts with the frames that {@code journal} kept from an earlier run, oldest first. */
    public Scheduler(
            Mechanics mechanics, int headTrack, Rules rules, Journal journal, List<Journal.Entry> recovered, long now) {
        this.mechanics = mechanics;
        disk = mechanics.layout();

        state = mechanics.restingAt(headTrack);
        this.rules = rules;
        PieceAddresses addresses = new PieceAddresses(mechanics);
        ReadQueue queue = new ReadQueue(mechanics);
        buffer = new WriteBuffer(mechanics, journal);
        waiting = new WaitingWrites(mechanics.averageNanos());
        obligations = new Obligations(queue, buffer, waiting);
        reads = new ReadPath(mechanics, addresses, queue, buffer, replies, () -> nextNumber++);
        writes = new WritePath(addresses, buffer, waiting, obligations, replies, () -> nextNumber++);
        syncZeroMap = new SyncZeroMapQueue(writes, buffer, replies);
        view = new SchedulerView(mechanics, queue, buffer, waiting);
        for (Journal.Entry entry : recovered) {
            byte[] data = entry.data();
            buffer.add(new WritePiece(
                    entry.number(), addresses.of(entry.offset()), entry.offset(), data.length, now, data, null));
            nextNumber = Math.max(nextNumber, entry.number() + 1);
        }
        configure(rules, now);
    }

    /** Starts empty at time zero, with the head on track 0. */
    public Scheduler(Mechanics mechanics, Rules rules) {
        this(mechanics, 0, rules, Journal.NONE, List.of(), 0);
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
            reads.submit(read, freeNanos, state, now);
        } else if (request instanceof MapQuery query) {
            syncZeroMap.submit(query);
        } else {
            writes.submit((Write) request, now);
        }
    }

    /** Answers a request without taking it in. */
    public void refuse(Request request, Status status, String reason, long now) {
        request.arrive(now);
        replies.finish(request, status, reason, now);
    }

    /** Ends an unfinished request with a failure. A write may have landed in part. */
    public void abort(Request request, Status status, String reason, long now) {
        if (request.isFinished()) {
            return;
        }
        if (request instanceof Read read) {
            reads.forget(read);
        } else if (request instanceof MapQuery query) {
            syncZeroMap.forget(query);
        } else {
            writes.forget(request);
            writes.offerFreeFrames(now);
        }
        replies.finish(request, status, reason, now);
    }

    /**
     * Starts the next access, or returns null if one is under way or none is due. A driver also calls this from time to
     * time without an event, so that failed writes are tried again and a stalled disk drops fail-fast reads.
     */
    public @Nullable Access dispatch(long now) {
        return dispatch(now, now);
    }

    /**
     * For a live driver, which learns a little late that an access has ended. A request that was already waiting starts
     * where that access ended, as in a drive that holds its next command, but not before {@code notBeforeNanos}.
     */
    public @Nullable Access dispatch(long now, long notBeforeNanos) {
        long readyNanos = Math.max(notBeforeNanos, freeNanos);
        if (now >= freeNanos) {
            reads.dropLost(readyNanos, state, now);
        }
        if (inFlight != null) {
            return null;
        }
        // A call on the storage goes first, but not twice running while there is other work: it must not starve that.
        boolean callIsDue = syncZeroMap.isAnyDue();
        Piece piece = callIsDue && armMovedLast ? null : choose(readyNanos, now);
        if (piece == null && !callIsDue) {
            return null;
        }
        Access access = piece == null ? syncZeroMap.start(state, now) : start(piece, readyNanos, now);
        inFlight = new InFlight(access, piece);
        armMovedLast = piece != null;
        return access;
    }

    /** The access that has been dispatched and has not ended. */
    public @Nullable Access inFlight() {
        return inFlight == null ? null : inFlight.access;
    }

    /** The disk is back after an outage, with its head on this track. The access in flight starts afresh. */
    public void resume(int headTrack, long now) {
        state = mechanics.restingAt(headTrack);
        if (inFlight != null && inFlight.piece != null) {
            inFlight = new InFlight(moveArm(inFlight.piece, now), inFlight.piece);
        }
    }

    private @Nullable Piece choose(long readyNanos, long now) {
        Piece owed = obligations.next(state.track(), rules.maxWaitNanos(), now);
        if (owed != null && !obligations.policyHasTurn()) {
            return owed;
        }
        boolean overdue = owed != null && owed.cause == Cause.MAX_WAIT;
        view.at(readyNanos, state, rules, owed != null && !overdue);
        if (view.readsAndWrites().isEmpty()) {
            return owed;
        }
        Piece chosen = rules.bufferPolicy().choose(rules, view);
        return owed != null && overdue && !isWorthATurn(chosen, owed) ? owed : chosen;
    }

    /** Overdue pieces mean overload, so the policy's choice goes first only if it meets a deadline or saves time. */
    private boolean isWorthATurn(Piece chosen, Piece overdue) {
        return (chosen instanceof ReadPiece read && view.canMeet(read))
                || view.reachNanos(chosen) <= view.reachNanos(overdue);
    }

    private Access start(Piece piece, long readyNanos, long now) {
        if (piece.home == null) {
            throw new IllegalStateException("the policy chose a piece that was not on offer");
        }
        piece.withdraw();
        obligations.served(piece);
        Access access = moveArm(piece, readyNanos);
        if (piece instanceof ReadPiece part) {
            reads.dispatched(part);
        }
        reads.dropLost(freeNanos, state, now);
        return access;
    }

    private Access moveArm(Piece piece, long readyNanos) {
        int seekTracks = Math.abs(piece.track - state.track());
        Timing timing = piece.timing(mechanics, state, readyNanos);
        state = timing.state();
        freeNanos = timing.endNanos();
        if (piece instanceof WritePiece frame) {
            return new Access(
                    Access.Kind.WRITE,
                    piece.offset,
                    piece.length,
                    frame.data,
                    frame.write,
                    seekTracks,
                    timing,
                    piece.cause);
        }
        Read read = ((ReadPiece) piece).read;
        return new Access(
                Access.Kind.READ, piece.offset, piece.length, Request.NO_BYTES, read, seekTracks, timing, piece.cause);
    }

    /**
     * The access succeeded. For a read or a map, {@code data} is the disk's answer, and the core takes the array over.
     */
    public void complete(byte[] data, long now) {
        InFlight ended = endAccess();
        long serviceNanos = ended.access.timing().serviceNanos();
        if (ended.piece instanceof WritePiece frame) {
            writes.landed(frame, serviceNanos, now);
        } else if (ended.piece instanceof ReadPiece piece) {
            reads.completed(piece, data, serviceNanos, now);
        } else {
            syncZeroMap.completed(ended.access, data, now);
        }
    }

    /** The disk refused the access. */
    public void fail(Status status, String reason, long now) {
        InFlight ended = endAccess();
        Request request = ended.access.request();
        if (ended.piece instanceof WritePiece frame) {
            writes.failed(frame, status, reason, now);
        } else if (request != null) {
            abort(request, status, reason, now);
        } else {
            writes.syncEnded(status, reason, now);
        }
    }

    private InFlight endAccess() {
        InFlight ended = requireNonNull(inFlight, "no access is under way");
        inFlight = null;
        return ended;
    }

    /** Hands each request that has finished to whoever submitted it, and then to {@code observer}. */
    public void deliverReplies(Consumer<Request> observer) {
        replies.deliver(observer);
    }

    public Levels levels(long now) {
        return new Levels(
                reads.queued(), buffer.used(), buffer.failing(), waiting.size(), state.track(), buffer.writeRate(now));
    }
}
