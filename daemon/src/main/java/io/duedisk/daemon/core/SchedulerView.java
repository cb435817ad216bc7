package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a policy may know at a decision. Its costs come from a {@link CostEstimate}, which may be blind to the angle. */
public final class SchedulerView {
    /** More than can arrive in one access, short of a thirtyfold overload. */
    private static final int SORTED_OUT_A_SAMPLE = 32;

    /** Bounds the work of a decision. */
    private static final int LONGEST_RUN = 64;

    private static final Pool NOTHING = new Pool();

    private final CostEstimate estimate;
    private final PieceAddresses addresses;
    private final ReadQueue reads;
    private final WriteBuffer buffer;
    private final WaitingWrites waiting;
    private final WritePressure pressure;
    private final InFlight inFlight;
    private final Pool readsAndWrites;
    private final ByPriority<Pool> readsByPriority;
    private final ByPriority<Pool> writesByPriority;
    private long maxWaitNanos = Request.NEVER;
    private int queueDepth = 1;
    private boolean readsAlone;
    private @Nullable AwaitedWrite awaitedWrite;
    private long nowNanos;

    /** The next of the writes that a flush or a durable write is waiting for, and that request's deadline. */
    public record AwaitedWrite(Piece piece, long deadlineNanos) {}

    SchedulerView(
            CostEstimate estimate,
            PieceAddresses addresses,
            ReadQueue reads,
            WriteBuffer buffer,
            WaitingWrites waiting,
            WritePressure pressure,
            InFlight inFlight) {
        this.estimate = estimate;
        this.addresses = addresses;
        this.reads = reads;
        this.buffer = buffer;
        this.waiting = waiting;
        this.pressure = pressure;
        this.inFlight = inFlight;
        readsAndWrites = PriorityIndexes.union(reads.hopeful, reads.lost, reads.background, buffer.ready);
        readsByPriority = PriorityIndexes.byPriority(reads.hopeful, reads.lost, reads.background);
        writesByPriority = PriorityIndexes.byPriority(buffer.ready);
    }

    /** With {@code hideWrites}, the policy is shown only the reads, and perhaps one awaited write. */
    void at(long now, Rules rules, boolean hideWrites, @Nullable AwaitedWrite awaited) {
        nowNanos = now;
        maxWaitNanos = rules.maxWaitNanos();
        queueDepth = rules.drive().mode().queueDepth();
        readsAlone = hideWrites;
        awaitedWrite = awaited;
    }

    /** Over a drive's queue or write cache these are {@link Mechanics#blind}. */
    public Mechanics mechanics() {
        return estimate.mechanics();
    }

    /** When the next access starts, or is sent to the drive's queue. */
    public long nowNanos() {
        return nowNanos;
    }

    public DriveState state() {
        return estimate.state();
    }

    /** The track of the last access that was sent. */
    public int head() {
        return state().track();
    }

    /** How long the disk would take to reach a piece. The transfer is left out, as it is the same in any order. */
    public long reachNanos(Piece piece) {
        Timing timing = piece.timing(mechanics(), state(), nowNanos);
        return timing.endNanos() - timing.transferNanos() - nowNanos;
    }

    public Pool reads() {
        return reads.all;
    }

    public Pool reads(Priority priority) {
        return readsByPriority.of(priority);
    }

    /** How many read pieces have a deadline, the lost ones included. */
    public int readsWithDeadlines() {
        return reads.hopeful.all.size() + lostReads();
    }

    /** Those that have no deadline. */
    public Pool backgroundReads() {
        return reads.background.all;
    }

    /** The writes that overlap no older one; none while writes that a flush is waiting for get every second access. */
    public Pool writes() {
        return readsAlone ? NOTHING : buffer.ready.all;
    }

    public Pool writes(Priority priority) {
        return readsAlone ? NOTHING : writesByPriority.of(priority);
    }

    public Pool readsAndWrites() {
        return readsAlone ? reads.all : readsAndWrites;
    }

    /** Null unless it has a deadline. The policy may choose it, rather than take its own turn. */
    public @Nullable AwaitedWrite awaitedWrite() {
        return awaitedWrite;
    }

    /** The most commands that the drive is given at once. */
    public int queueDepth() {
        return queueDepth;
    }

    /** What has been sent to the drive and has not ended, oldest first. */
    public List<Access> inDrive() {
        return inFlight.readOnly;
    }

    /** How many reads and writes of this priority have been sent to the drive, and have not ended. */
    public int inDrive(Priority priority) {
        return inFlight.count(priority);
    }

    public @Nullable Piece startingAt(long offset, Pool pool) {
        return pool.findAtOrBelow(addresses.of(offset), piece -> piece.offset == offset);
    }

    public @Nullable Piece endingAt(long offset, Pool pool) {
        return offset == 0 ? null : pool.findAtOrBelow(addresses.of(offset - 1), piece -> piece.end() == offset);
    }

    /** Where a sequential run of waiting pieces begins. Served from its middle, a stream would leave those behind. */
    public Piece firstOfRun(Piece piece, Pool pool) {
        Piece first = piece;
        for (int steps = 0; steps < LONGEST_RUN; steps++) {
            Piece before = endingAt(first.offset, pool);
            if (before == null) {
                break;
            }
            first = before;
        }
        return first;
    }

    /** The read with the earliest deadline that can still be met. */
    public @Nullable Piece mostUrgentFeasibleRead() {
        reads.sortOutLost(estimate, nowNanos, Integer.MAX_VALUE);
        return reads.hopeful.all.isEmpty() ? null : reads.hopeful.all.mostUrgent();
    }

    /**
     * A few reads with deadlines, found in a number of steps that does not depend on the queue's depth: the closest of
     * those not known to be lost, then the two most urgent, then the closest lost. A read may appear more than once.
     */
    public List<Piece> sampleReads(int closest, int closestLost) {
        reads.sortOutLost(estimate, nowNanos, SORTED_OUT_A_SAMPLE);
        Pool hopeful = reads.hopeful.all;
        List<Piece> sample = hopeful.nearest(head(), closest);
        if (hopeful.size() > Math.max(1, closest)) {
            sample.add(hopeful.mostUrgent());
            sample.add(hopeful.secondMostUrgent());
        }
        sample.addAll(reads.lost.all.nearest(head(), closestLost));
        return sample;
    }

    /** Whether a read's piece has a deadline that it and the read's other queued pieces can still meet. */
    public boolean canMeet(ReadPiece piece) {
        return piece.deadlineNanos != Request.NEVER && piece.read.canBeMet(mechanics(), nowNanos, state());
    }

    /** The least time that the read's other queued pieces need. */
    public long restNanos(ReadPiece piece) {
        return piece.read.restNanos(mechanics());
    }

    /** Of the reads that are known to be lost, the one whose deadline was the earliest. */
    public @Nullable Piece mostOverdueRead() {
        return reads.lost.all.isEmpty() ? null : reads.lost.all.mostUrgent();
    }

    /** How many read pieces are known to be lost. */
    public int lostReads() {
        return reads.lost.all.size();
    }

    /** How many fail-fast reads have been dropped so far. */
    public long droppedReads() {
        return reads.dropped;
    }

    /** Of those with a deadline, estimated from the latest arrivals. */
    public double readsPerSecond() {
        return reads.arrivals.perSecond(nowNanos);
    }

    /** As set, or else estimated. */
    public double writesPerSecond() {
        return pressure.rate(nowNanos);
    }

    /**
     * How much of {@code max-wait} a piece has used, from 0 to 1; always 0 if that is off. At 1 the core takes it over.
     */
    public double waitUsed(Piece piece) {
        return maxWaitNanos == Request.NEVER
                ? 0
                : Math.max(0, Math.min(1, (nowNanos - piece.queuedNanos()) / (maxWaitNanos + 1.0)));
    }

    /**
     * Whether no order can help the writes: one writer sends its next as soon as one is acknowledged, so the buffer
     * will be full anyway, and none has a deadline that allows a wait.
     */
    public boolean hasClosedLoopWriter() {
        return waiting.hasClosedLoop() && !pressure.hasOwnDeadlines();
    }

    /** Whether any recent write had a deadline, be it only the paper's rule. If not, writes are background work. */
    public boolean writesHaveDeadlines() {
        return pressure.hasDeadlines();
    }

    /** Whether writes have deadlines that serving them sooner could save. */
    public boolean writesCanMiss() {
        return writesHaveDeadlines() && !hasClosedLoopWriter();
    }

    /** Those that have yet to get all of their frames. */
    public int writesWaiting() {
        return waiting.size();
    }

    /** How many more frames can be asked for before a write misses. By the paper's rule, that is the free ones. */
    public int writeHeadroom() {
        return pressure.headroom(nowNanos);
    }

    int freeFrames() {
        return buffer.free();
    }

    /** The paper's D_W: by when a frame should be freed. */
    public long writeDeadlineNanos() {
        return pressure.deadlineNanos(nowNanos);
    }
}
