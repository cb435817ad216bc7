package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The writes that wait for frames, and the zeroings that wait for the disk. Origins take turns, a frame each, and each
 * origin's writes go first come first served. A write passes an older one only where the two do not overlap.
 */
final class WaitingWrites {
    private final long averageAccessNanos;
    private final Origin unnamed = new Origin();
    private final Set<Write> oldestFirst = new LinkedHashSet<>();

    /** In the order of their turns. An origin with nothing waiting has no entry. */
    private final Map<Origin, Set<Write>> byOrigin = new LinkedHashMap<>();

    private final Set<Zeroing> zeroings = new LinkedHashSet<>();
    private int durableWrites;
    private @Nullable Origin closedLoop;

    WaitingWrites(long averageAccessNanos) {
        this.averageAccessNanos = averageAccessNanos;
    }

    int size() {
        return oldestFirst.size();
    }

    long longestWaitNanos(long now) {
        return oldestFirst.isEmpty()
                ? 0
                : Math.max(0, now - oldestFirst.iterator().next().arrivalNanos);
    }

    void add(Write write, boolean bufferIsFull, long now) {
        oldestFirst.add(write);
        if (write instanceof Zeroing zeroing) {
            zeroings.add(zeroing);
            return;
        }
        Origin origin = originOf(write);
        Set<Write> own = byOrigin.computeIfAbsent(origin, any -> new LinkedHashSet<>());
        if (bufferIsFull) {
            origin.foundBufferFull(own.size(), now);
        } else {
            origin.foundRoom(averageAccessNanos, now);
        }
        closedLoop = origin.isClosedLoop() ? origin : closedLoop;
        own.add(write);
        durableWrites += write.durable ? 1 : 0;
    }

    void remove(Write write) {
        if (!oldestFirst.remove(write)) {
            return;
        }
        // One small frame must not keep the whole of a large write in memory, nor the writes that it waited for.
        write.source = Write.Source.NOTHING;
        write.behind = null;
        if (write instanceof Zeroing) {
            zeroings.remove(write);
            return;
        }
        Set<Write> own = requireNonNull(byOrigin.get(originOf(write)));
        own.remove(write);
        if (own.isEmpty()) {
            byOrigin.remove(originOf(write));
        }
        durableWrites -= write.durable ? 1 : 0;
    }

    /** The write that gets the next frame, if any can. Its origin goes to the back. */
    @Nullable
    Write takeTurn() {
        for (Set<Write> own : byOrigin.values()) {
            for (Write write : own) {
                if (isClear(write)) {
                    sendToBack(originOf(write));
                    return write;
                }
            }
        }
        return null;
    }

    /** In the order of their turns. */
    Collection<Zeroing> zeroings() {
        return zeroings;
    }

    /** A newer write gets no frame for bytes that are still to be zeroed, so these are all newer than the frame. */
    List<Zeroing> zeroingsOver(WritePiece frame) {
        return zeroings.isEmpty()
                ? List.of()
                : zeroings.stream()
                        .filter(zeroing -> zeroing.remaining().overlaps(frame.range()))
                        .toList();
    }

    void sendToBack(Zeroing zeroing) {
        if (zeroings.remove(zeroing)) {
            zeroings.add(zeroing);
        }
    }

    private void sendToBack(Origin origin) {
        byOrigin.put(origin, requireNonNull(byOrigin.remove(origin)));
    }

    /** Whether no older write or zeroing has yet to deal with any of the bytes that are left of this one. */
    boolean isClear(Write write) {
        if (write.behind == null) {
            write.behind = new ArrayList<>(0);
            for (Write older : oldestFirst) {
                if (older == write) {
                    break;
                } else if (older.remaining().overlaps(write.remaining())) {
                    write.behind.add(older);
                }
            }
        }
        write.behind.removeIf(
                older -> !oldestFirst.contains(older) || !older.remaining().overlaps(write.remaining()));
        return write.behind.isEmpty();
    }

    /** Whether a write that arrived before {@code nanos} has yet to get its first frame. */
    boolean hasUnstartedWriteFrom(long nanos) {
        for (Write write : oldestFirst) {
            if (write.arrivalNanos >= nanos) {
                break;
            } else if (write.bytesBuffered == 0 && !(write instanceof Zeroing)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a durable request waits for a frame, for itself or for an older write in its way. */
    boolean holdsUpDurable() {
        return durableWrites > 0
                || (!zeroings.isEmpty()
                        && !byOrigin.isEmpty()
                        && zeroings.stream().anyMatch(zeroing -> zeroing.durable && !isClear(zeroing)));
    }

    /** Whether a writer will take every frame that is freed, however fast that is. */
    boolean hasClosedLoop() {
        return closedLoop != null && closedLoop.isClosedLoop();
    }

    /** Frames have stood free, so that writer has stopped, at least until its next write. */
    void forgetClosedLoop() {
        closedLoop = null;
    }

    private Origin originOf(Write write) {
        return write.origin == null ? unnamed : write.origin;
    }
}
