package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.DriveMode;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler of one disk, which both the daemon and the simulator drive.
 *
 * <p>A driver reports an event ({@link #submit}, {@link #complete}, {@link #fail}, {@link #abort}, {@link #configure}),
 * calls {@link #dispatch} until that has no more work, and then calls {@link #deliverReplies}. Accesses may end in any
 * order. Every call comes from one thread, with a time in nanoseconds that starts at or above zero and never goes back.
 * The same calls always have the same effects.
 */
public final class Scheduler {
    private final DiskModel disk;
    private final Replies replies = new Replies();
    private final InFlight inFlight = new InFlight();
    private final CostEstimate estimate;
    private final ReadPath reads;
    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final WritePressure pressure;
    private final WritePath writes;
    private final SyncZeroMapQueue syncZeroMap;
    private final Arbiter arbiter;
    private Rules rules;
    private long nextNumber;
    private long wakeNanos = Request.NEVER;
    private boolean armMovedLast = true;

    /** Starts with the frames that {@code journal} kept from an earlier run, oldest first. */
    public Scheduler(
            Mechanics mechanics, int headTrack, Rules rules, Journal journal, List<Journal.Entry> recovered, long now) {
        this.rules = rules;
        disk = mechanics.layout();
        estimate = new CostEstimate(mechanics, headTrack);
        PieceAddresses addresses = new PieceAddresses(mechanics);
        ReadQueue queue = new ReadQueue();
        buffer = new WriteBuffer(journal);
        waiting = new WaitingWrites(mechanics.averageNanos());
        pressure = new WritePressure(mechanics.averageNanos(), buffer, waiting);
        SyncWaiters syncs = new SyncWaiters(buffer, replies);
        Obligations obligations = new Obligations(queue, buffer, waiting);
        reads = new ReadPath(estimate, addresses, queue, buffer, replies, () -> nextNumber++);
        writes = new WritePath(addresses, buffer, waiting, pressure, syncs, obligations, replies, () -> nextNumber++);
        syncZeroMap = new SyncZeroMapQueue(syncs, new ZeroingPath(buffer, waiting, writes), buffer, replies);
        arbiter = new Arbiter(
                obligations, syncs, new SchedulerView(estimate, addresses, queue, buffer, waiting, pressure, inFlight));
        for (Journal.Entry entry : recovered) {
            buffer.add(new WritePiece(entry, addresses.of(entry.offset()), now));
            nextNumber = Math.max(nextNumber, entry.number() + 1);
        }
        configure(rules, now);
    }

    /** Starts empty at time zero, with the head on track 0. */
    public Scheduler(Mechanics mechanics, Rules rules) {
        this(mechanics, 0, rules, Journal.NONE, List.of(), 0);
    }

    /** Takes effect at the next decision, and moves no request. A queue that is now too deep drains. */
    public void configure(Rules newRules, long now) {
        rules = newRules;
        estimate.configure(newRules.drive());
        writes.configure(newRules, now);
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
            reads.submit(read, now);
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
            replies.finish(request, status, reason, now);
        } else if (request instanceof MapQuery query) {
            syncZeroMap.forget(query);
            replies.finish(request, status, reason, now);
        } else {
            writes.fail(request, status, reason, now);
            writes.offerFreeFrames(now);
        }
    }

    /**
     * Starts the next access, or returns null if the drive has no room or none is due. A driver also calls this at
     * {@link #wakeNanos}, and from time to time without an event, so that failed writes are tried again and a stalled
     * disk drops fail-fast reads.
     */
    public @Nullable Access dispatch(long now) {
        return dispatch(now, now);
    }

    /**
     * For a live driver, which learns a little late that an access has ended. With one command at a time, a request
     * that was already waiting starts where that access ended, as in a drive that holds its next command, but not
     * before {@code notBeforeNanos}.
     */
    public @Nullable Access dispatch(long now, long notBeforeNanos) {
        DriveMode mode = rules.drive().mode();
        long readyNanos = rules.drive().seesAngle() ? Math.max(notBeforeNanos, estimate.freeNanos()) : now;
        wakeNanos = Request.NEVER;
        if (now >= estimate.freeNanos()) {
            reads.dropLost(readyNanos, now);
        }
        if (!inFlight.hasRoom(rules, now)) {
            return null;
        }
        // A sync, a zeroing or a map goes first, but not twice running while there is other work.
        boolean callIsDue = syncZeroMap.isAnyDue();
        Access access = callIsDue && armMovedLast ? null : startTransfer(readyNanos, now);
        if (access == null && callIsDue) {
            access = syncZeroMap.start(mode, now);
        }
        if (access != null) {
            inFlight.add(access);
            armMovedLast = access.kind().movesArm();
        }
        return access;
    }

    private @Nullable Access startTransfer(long readyNanos, long now) {
        Decision decision = arbiter.decide(rules, readyNanos, now);
        if (decision instanceof Decision.Hold hold) {
            wakeNanos = hold.untilNanos() > now ? hold.untilNanos() : Request.NEVER;
            return null;
        }
        List<Piece> pieces = decision instanceof Decision.Merge merge ? merge.pieces() : List.of((Piece) decision);
        long startNanos = readyNanos;
        for (Piece piece : pieces) {
            if (piece.home == null) {
                throw new IllegalStateException("the policy chose a piece that was not on offer");
            } else if (piece instanceof ReadPiece part) {
                reads.dispatched(part);
            } else {
                writes.dispatched((WritePiece) piece);
            }
            startNanos = Math.max(startNanos, piece.arrivalNanos);
        }
        arbiter.sent(pieces.get(0));
        Command command = rules.drive().commandFor(pieces);
        estimate.sent(command, startNanos);
        reads.dropLost(Math.max(estimate.freeNanos(), startNanos), now);
        return new Access(pieces, command, startNanos);
    }

    /** When a policy that is holding back wants {@link #dispatch} called again; otherwise {@link Request#NEVER}. */
    public long wakeNanos() {
        return wakeNanos;
    }

    /** When the access in flight should end; 0 over a drive's queue or write cache, where that cannot be known. */
    public long expectedEndNanos() {
        return estimate.freeNanos();
    }

    /** Those that have been dispatched and have not ended, oldest first. No two of them write the same byte. */
    public List<Access> accessesInFlight() {
        return List.copyOf(inFlight.readOnly);
    }

    /** The disk is back after an outage, with its head on this track. The driver sends those in flight again. */
    public void resume(int headTrack, long now) {
        estimate.restAt(headTrack);
        for (Access access : inFlight.readOnly) {
            access.restartAt(now);
            if (access.kind().movesArm()) {
                estimate.sent(requireNonNull(access.command()), now);
            }
        }
    }

    /**
     * The access succeeded.
     *
     * @param timing as the drive gave it; of a sync, a zeroing or a map, only its length counts
     * @param data for a read or a map, the disk's answer, which the core takes over
     */
    public void complete(Access access, Timing timing, byte[] data, long now) {
        inFlight.remove(access);
        if (!access.kind().movesArm()) {
            syncZeroMap.completed(access, data, timing.serviceNanos(), now);
            return;
        }
        estimate.completed(timing);
        arbiter.completed(access, rules, now);
        for (Piece piece : access.pieces) {
            if (piece instanceof ReadPiece part) {
                reads.completed(part, access.partFor(part, data), timing.serviceNanos(), now);
            } else {
                writes.landed((WritePiece) piece, timing.serviceNanos(), now);
            }
        }
        if (access.kind() == Access.Kind.WRITE) {
            writes.framesFreed(now);
        }
    }

    /** The disk refused the access. */
    public void fail(Access access, Status status, String reason, long now) {
        inFlight.remove(access);
        if (!access.kind().movesArm()) {
            syncZeroMap.failed(access, status, reason, now);
            Request request = access.request();
            if (request != null) {
                abort(request, status, reason, now);
            }
        }
        for (Piece piece : access.pieces) {
            if (piece instanceof ReadPiece part) {
                abort(part.read, status, reason, now);
            } else {
                writes.failed((WritePiece) piece, status, reason, now);
            }
        }
        writes.offerFreeFrames(now);
    }

    /** Hands each request that has finished to whoever submitted it, and then to {@code observer}. */
    public void deliverReplies(Consumer<Request> observer) {
        replies.deliver(observer);
    }

    public Levels levels(long now) {
        return new Levels(
                reads.queued(),
                buffer.used(),
                buffer.failing(),
                waiting.size() + buffer.unbuffered(),
                estimate.state().track(),
                pressure.rate(now));
    }
}
