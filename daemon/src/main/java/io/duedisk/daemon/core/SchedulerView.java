package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a policy may know at a decision, which is only what a live daemon knows. */
public final class SchedulerView {
    /** More than can arrive in one access, short of a thirtyfold overload. */
    private static final int SORTED_OUT_A_SAMPLE = 32;

    private static final Pool NOTHING = new Pool();

    private final Mechanics disk;
    private final ReadQueue reads;
    private final WriteBuffer buffer;
    private final Pool allReads;
    private final Pool writes;
    private final Pool readsAndWrites;
    private final WaitingWrites waiting;
    private long maxWaitNanos = Request.NEVER;
    private boolean readsAlone;
    private long nowNanos;
    private DriveState state;

    SchedulerView(Mechanics disk, ReadQueue reads, WriteBuffer buffer, WaitingWrites waiting) {
        this.waiting = waiting;
        this.disk = disk;
        state = disk.restingAt(0);
        this.reads = reads;
        this.buffer = buffer;
        allReads = new Pool(reads.hopeful, reads.lost);
        writes = new Pool(buffer.ready);
        readsAndWrites = new Pool(reads.hopeful, reads.lost, buffer.ready);
    }

    /** With {@code hideWrites}, the policy is shown only the reads. */
    SchedulerView at(long now, DriveState stateNow, Rules rules, boolean hideWrites) {
        maxWaitNanos = rules.maxWaitNanos();
        readsAlone = hideWrites;
        nowNanos = now;
        state = stateNow;
        return this;
    }

    public Mechanics mechanics() {
        return disk;
    }

    /** When the next access starts. */
    public long nowNanos() {
        return nowNanos;
    }

    public DriveState state() {
        return state;
    }

    public int head() {
        return state.track();
    }

    /** How long the disk would take to reach a piece. The transfer is left out, as it is the same in any order. */
    public long reachNanos(Piece piece) {
        Timing timing = piece.timing(disk, state, nowNanos);
        return timing.endNanos() - timing.transferNanos() - nowNanos;
    }

    public Pool reads() {
        return allReads;
    }

    /**
     * The buffered writes that overlap no older one; none while writes that a flush is waiting for get every second
     * access.
     */
    public Pool writes() {
        return readsAlone ? NOTHING : writes;
    }

    public Pool readsAndWrites() {
        return readsAlone ? allReads : readsAndWrites;
    }

    /** The read with the earliest deadline that can still be met. */
    public @Nullable Piece mostUrgentFeasibleRead() {
        reads.sortOutLost(nowNanos, state, Integer.MAX_VALUE);
        return reads.hopeful.byDeadline.first();
    }

    /**
     * A few reads worth a look, found in a number of steps that does not depend on the queue's depth: the closest of
     * those not known to be lost, then the two most urgent, then the closest lost. A read may appear more than once.
     */
    public List<Piece> sampleReads(int closest, int closestLost) {
        reads.sortOutLost(nowNanos, state, SORTED_OUT_A_SAMPLE);
        List<Piece> sample = new ArrayList<>();
        reads.hopeful.byTrack.collectNearest(head(), closest, sample);
        if (reads.hopeful.size() > Math.max(1, closest)) {
            sample.add(requireNonNull(reads.hopeful.byDeadline.first()));
            sample.add(requireNonNull(reads.hopeful.byDeadline.second()));
        }
        reads.lost.byTrack.collectNearest(head(), closestLost, sample);
        return sample;
    }

    /** Whether a read's piece has a deadline that it and the read's other queued pieces can still meet. */
    public boolean canMeet(ReadPiece piece) {
        return piece.deadlineNanos != Request.NEVER && piece.read.canBeMet(disk, nowNanos, state);
    }

    /** The least time that the read's other queued pieces need. */
    public long restNanos(ReadPiece piece) {
        return piece.read.restNanos(disk);
    }

    /** How many read pieces are known to be lost. */
    public int lostReads() {
        return reads.lost.size();
    }

    /** Of those with a deadline, estimated from the latest arrivals. */
    public double readsPerSecond() {
        return reads.arrivals.perSecond(nowNanos);
    }

    /** As set, or else estimated. */
    public double writesPerSecond() {
        return buffer.writeRate(nowNanos);
    }

    /**
     * How much of {@code max-wait} a piece has used, from 0 to 1; always 0 if that is off. At 1 the core takes it over.
     */
    public double waitUsed(Piece piece) {
        return maxWaitNanos == Request.NEVER
                ? 0
                : Math.max(0, Math.min(1, (nowNanos - piece.queuedNanos()) / (maxWaitNanos + 1.0)));
    }

    /** Whether a writer sends its next write as soon as one is acknowledged, so that the buffer will be full anyway. */
    public boolean hasClosedLoopWriter() {
        return waiting.hasClosedLoop();
    }

    /** Those that have yet to get all of their frames. */
    public int writesWaiting() {
        return waiting.size();
    }

    public int freeFrames() {
        return buffer.free();
    }

    /** The paper's D_W. */
    long writeDeadlineNanos() {
        return buffer.writeDeadlineNanos();
    }
}
