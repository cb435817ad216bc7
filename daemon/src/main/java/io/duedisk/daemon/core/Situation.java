package io.duedisk.daemon.core;

import io.duedisk.disk.DiskModel;
import org.jspecify.annotations.Nullable;

/** What a policy may know at a decision, which is only what a live daemon knows. */
public final class Situation {
    private final DiskModel disk;
    private final ReadQueue reads;
    private final WriteBuffer buffer;
    private final Pool allReads;
    private final Pool writes;
    private final Pool readsAndWrites;
    private long nowNanos;
    private int head;

    Situation(DiskModel disk, ReadQueue reads, WriteBuffer buffer) {
        this.disk = disk;
        this.reads = reads;
        this.buffer = buffer;
        allReads = new Pool(reads.hopeful, reads.lost);
        writes = new Pool(buffer.ready);
        readsAndWrites = new Pool(reads.hopeful, reads.lost, buffer.ready);
    }

    Situation at(long now, int headTrack) {
        nowNanos = now;
        head = headTrack;
        return this;
    }

    public DiskModel disk() {
        return disk;
    }

    public long nowNanos() {
        return nowNanos;
    }

    public int head() {
        return head;
    }

    public Pool reads() {
        return allReads;
    }

    /** The buffered writes that overlap no older one. */
    public Pool writes() {
        return writes;
    }

    public Pool readsAndWrites() {
        return readsAndWrites;
    }

    /** The read with the earliest deadline that can still be met. */
    public @Nullable Piece mostUrgentFeasibleRead() {
        return reads.mostUrgentFeasible(nowNanos, head);
    }

    public int freeFrames() {
        return buffer.free();
    }

    /** The paper's D_W. */
    long writeDeadlineNanos() {
        return buffer.writeDeadlineNanos();
    }
}
