package io.duedisk.daemon.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The k-buffer: its frames, and the order in which they may reach the disk. Writes that are not buffered are kept in
 * the same order here, but take none of the k frames, and are not in the journal.
 */
final class WriteBuffer {
    /** The frames that the policy may choose. */
    final PriorityIndexes ready = new PriorityIndexes();

    private final Journal journal;
    private final TreeSet<WritePiece> oldestFirst = new TreeSet<>(Piece.BY_ARRIVAL);
    private final Map<Integer, List<WritePiece>> oldestFirstByTrack = new HashMap<>();
    private Range beingZeroed = Range.NONE;
    private int capacity;
    private int used;
    private int failing;

    WriteBuffer(Journal journal) {
        this.journal = journal;
    }

    /** Frames beyond a new, smaller size stay until they have landed. */
    void configure(Rules rules) {
        capacity = rules.bufferSize();
    }

    int capacity() {
        return capacity;
    }

    int used() {
        return used;
    }

    int unbuffered() {
        return oldestFirst.size() - used;
    }

    int failing() {
        return failing;
    }

    int free() {
        return Math.max(0, capacity - used());
    }

    /** Whether every acknowledged frame numbered below {@code number} has landed. */
    boolean isClearBefore(long number) {
        return used == 0 || oldestFirst.first().number >= number;
    }

    /** Whether it is full, and no frame can be freed until a failing write succeeds. */
    boolean isStuck() {
        return failing > 0
                && free() == 0
                && oldestFirst.stream().allMatch(frame -> !frame.buffered || frame.failed || frame.blockers > 0);
    }

    Iterable<WritePiece> oldestFirst() {
        return oldestFirst.isEmpty() ? List.of() : oldestFirst;
    }

    private List<WritePiece> on(int track) {
        return oldestFirst.isEmpty() ? List.of() : oldestFirstByTrack.getOrDefault(track, List.of());
    }

    List<WritePiece> overlapping(Range range) {
        return oldestFirst.stream()
                .filter(frame -> frame.range().overlaps(range))
                .toList();
    }

    void add(WritePiece frame) {
        if (frame.buffered && frame.write != null) {
            journal.add(new Journal.Entry(frame.number, frame.offset, frame.data));
        }
        List<WritePiece> sameTrack = oldestFirstByTrack.computeIfAbsent(frame.track, track -> new ArrayList<>(1));
        for (WritePiece older : sameTrack) {
            if (older.overlaps(frame)) {
                frame.block();
            }
        }
        if (frame.range().overlaps(beingZeroed)) {
            frame.block();
        }
        sameTrack.add(frame);
        oldestFirst.add(frame);
        used += frame.buffered ? 1 : 0;
        frame.queueIn(ready.of(frame.priority));
    }

    /** A frame, and those that must land before it can. */
    List<WritePiece> withThoseBefore(WritePiece frame) {
        return chain(frame, -1);
    }

    /** A frame, and those that cannot land until it has. */
    List<WritePiece> withThoseAfter(WritePiece frame) {
        return chain(frame, 1);
    }

    /** Frames that overlap in a chain cover one range, so that range is all that the next must be compared with. */
    private List<WritePiece> chain(WritePiece from, int step) {
        List<WritePiece> sameTrack = on(from.track);
        List<WritePiece> chain = new ArrayList<>();
        Range covered = from.range();
        for (int i = sameTrack.indexOf(from); i >= 0 && i < sameTrack.size(); i += step) {
            WritePiece frame = sameTrack.get(i);
            if (frame.range().overlaps(covered)) {
                chain.add(frame);
                covered = covered.span(frame.range());
            }
        }
        return chain;
    }

    /** It has reached the disk, or no longer has to. */
    void retire(WritePiece frame) {
        if (frame.buffered) {
            journal.retire(frame.number);
            used--;
        }
        frame.leaveQueue();
        List<WritePiece> sameTrack = on(frame.track);
        sameTrack.remove(frame);
        if (sameTrack.isEmpty()) {
            oldestFirstByTrack.remove(frame.track);
        }
        oldestFirst.remove(frame);
        failing -= frame.failed ? 1 : 0;
        for (WritePiece other : sameTrack) {
            if (frame.isOlderThan(other) && other.overlaps(frame)) {
                other.unblock();
            }
        }
    }

    /**
     * Keeps every frame in the range from the disk until {@link #endZeroing}, and returns those that are there now. Newer ones come if the zeroing's client leaves, and the drive must not put the zeroes over them.
     */
    List<WritePiece> beginZeroing(Range range) {
        beingZeroed = range;
        List<WritePiece> frames = overlapping(range);
        frames.forEach(WritePiece::block);
        return frames;
    }

    void endZeroing() {
        overlapping(beingZeroed).forEach(WritePiece::unblock);
        beingZeroed = Range.NONE;
    }

    void markFailed(WritePiece frame) {
        failing += frame.failed ? 0 : 1;
        frame.failed = true;
    }

    /** The buffered frames that overlap {@code piece}, oldest first. */
    List<WritePiece> bufferedOver(Piece piece) {
        List<WritePiece> sameTrack = used == 0 ? List.of() : on(piece.track);
        return sameTrack.isEmpty()
                ? List.of()
                : sameTrack.stream()
                        .filter(frame -> frame.buffered && frame.overlaps(piece))
                        .toList();
    }
}
