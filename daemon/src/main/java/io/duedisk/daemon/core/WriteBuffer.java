package io.duedisk.daemon.core;

import io.duedisk.drive.Mechanics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeSet;

/** The k-buffer: its frames, the order in which they may reach the disk, and the paper's write deadline D_W. */
final class WriteBuffer {
    /** The frames that the policy may choose. */
    final PieceIndex ready = new PieceIndex();

    private final Journal journal;
    private final ArrivalRate arrivals;
    private final TreeSet<WritePiece> oldestFirst = new TreeSet<>(Piece.BY_ARRIVAL);
    private final Map<Integer, List<WritePiece>> oldestFirstByTrack = new HashMap<>();
    private int capacity;
    private int failing;
    private OptionalDouble expectedRate = OptionalDouble.empty();
    private long writeDeadlineNanos = Request.NEVER;

    WriteBuffer(Mechanics disk, Journal journal) {
        arrivals = new ArrivalRate(disk.averageNanos());
        this.journal = journal;
    }

    /** Frames beyond a new, smaller size stay until they have landed. */
    void configure(Rules rules) {
        capacity = rules.bufferSize();
        expectedRate = rules.expectedWriteRate();
    }

    int used() {
        return oldestFirst.size();
    }

    int failing() {
        return failing;
    }

    int free() {
        return Math.max(0, capacity - used());
    }

    /** Whether every frame numbered below {@code number} has landed. */
    boolean isClearBefore(long number) {
        return oldestFirst.isEmpty() || oldestFirst.first().number >= number;
    }

    /** Whether no frame can be freed until a failing write succeeds. */
    boolean isStuck() {
        return oldestFirst.stream().allMatch(frame -> frame.failed || frame.olderOverlaps > 0);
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

    /** A write can fill the buffer only once, however long it is. */
    void noteDemand(int frames, long now) {
        arrivals.record(Math.min(frames, capacity), now);
    }

    double writeRate(long now) {
        return expectedRate.isPresent() ? expectedRate.getAsDouble() : arrivals.perSecond(now);
    }

    long writeDeadlineNanos() {
        return writeDeadlineNanos;
    }

    /** D_W = t + (free + 1) / rate. With no writes expected, only a full buffer is pressing. */
    void resetWriteDeadline(long now) {
        double rate = writeRate(now);
        if (rate > 0) {
            writeDeadlineNanos = Request.after(now, (long) ((free() + 1) * 1e9 / rate));
        } else {
            writeDeadlineNanos = free() == 0 ? now : Request.NEVER;
        }
    }

    void add(WritePiece frame) {
        if (frame.write != null) {
            journal.add(new Journal.Entry(frame.number, frame.offset, frame.data));
        }
        List<WritePiece> sameTrack = oldestFirstByTrack.computeIfAbsent(frame.track, track -> new ArrayList<>(1));
        for (WritePiece older : sameTrack) {
            if (older.overlaps(frame)) {
                frame.olderOverlaps++;
            }
        }
        sameTrack.add(frame);
        oldestFirst.add(frame);
        frame.queueIn(ready);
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

    void retire(WritePiece frame) {
        journal.retire(frame.number);
        List<WritePiece> sameTrack = on(frame.track);
        sameTrack.remove(frame);
        if (sameTrack.isEmpty()) {
            oldestFirstByTrack.remove(frame.track);
        }
        oldestFirst.remove(frame);
        failing -= frame.failed ? 1 : 0;
        for (WritePiece newer : sameTrack) {
            if (newer.overlaps(frame)) {
                newer.olderOverlapLanded();
            }
        }
    }

    void markFailed(WritePiece frame) {
        failing += frame.failed ? 0 : 1;
        frame.failed = true;
    }

    /** Whether the frames together hold every byte of {@code piece}. */
    boolean covers(Piece piece) {
        List<WritePiece> sameTrack = on(piece.track);
        if (sameTrack.isEmpty()) {
            return false;
        }
        List<WritePiece> byOffset = new ArrayList<>(sameTrack);
        byOffset.sort(Comparator.comparingLong(frame -> frame.offset));
        long coveredTo = piece.offset;
        for (WritePiece frame : byOffset) {
            if (frame.offset <= coveredTo) {
                coveredTo = Math.max(coveredTo, frame.end());
            }
        }
        return coveredTo >= piece.end();
    }

    /** Lays the frames, oldest first, over {@code bytes}: what the disk holds for {@code piece}. */
    byte[] overlay(Piece piece, byte[] bytes) {
        for (WritePiece frame : on(piece.track)) {
            // A simulation carries no bytes.
            if (frame.overlaps(piece) && frame.data.length > 0) {
                long from = Math.max(frame.offset, piece.offset);
                int count = (int) (Math.min(frame.end(), piece.end()) - from);
                System.arraycopy(frame.data, (int) (from - frame.offset), bytes, (int) (from - piece.offset), count);
            }
        }
        return bytes;
    }
}
