package io.duedisk.daemon.intake;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Range;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Stops a write from a closed connection from overwriting newer writes of other clients. TCP can hide the close: the
 * end of a stream comes after its data, which we may have stopped reading.
 *
 * <p>A write whose header we have seen has a place in line, and later ones to the same bytes wait for it. What lies behind
 * that header we cannot see, so we note the writes that overtake a lagging connection. If it then sends one to the same
 * bytes, it waits for proof that the peer outlived them: a closed socket answers our next reply with a reset.
 */
final class WriteOrder {
    /** Time for a reset to come back, or for a backlog to be read: far more than a round trip on a local network. */
    static final long RESET_NANOS = 5_000_000;

    /** Beyond this many, the oldest are merged, which errs towards asking for proof. */
    private static final int OVERTAKERS_KEPT = 256;

    /** A write, from when its header was seen. */
    private static final class Place {
        final Sender sender;
        final Range range;

        @Nullable
        Place blocker;

        Place(Sender sender, Range range) {
            this.sender = sender;
            this.range = range;
        }
    }

    private record Overtaker(Range range, long seenNanos) {}

    private final Set<Place> line = new LinkedHashSet<>();
    private final Set<Sender> lagging = new LinkedHashSet<>();

    /** {@code onChange} is called when the sender's write comes first in order, or begins to hold up another. */
    Sender newSender(Runnable onChange) {
        return new Sender(onChange);
    }

    private Place enter(Sender sender, Range range, long now) {
        Place place = new Place(sender, range);
        if (!range.isEmpty()) {
            lagging.removeIf(other -> other.current == null && now - other.endedNanos > RESET_NANOS);
            for (Sender other : lagging) {
                if (other != sender) {
                    other.overtakenBy(range, now);
                }
            }
            line.add(place);
            findBlocker(place);
        }
        return place;
    }

    private void findBlocker(Place place) {
        Place latest = null;
        for (Place older : line) {
            if (older == place) {
                break;
            }
            latest = older.sender != place.sender && older.range.overlaps(place.range) ? older : latest;
        }
        place.blocker = latest;
        if (latest != null) {
            latest.sender.writesHeldUp++;
            latest.sender.onChange.run();
        }
    }

    private void leave(Place place) {
        if (!line.remove(place)) {
            return;
        }
        if (place.blocker != null) {
            place.blocker.sender.writesHeldUp--;
        }
        if (place.sender.writesHeldUp > 0) {
            for (Place newer : List.copyOf(line)) {
                if (newer.blocker == place) {
                    place.sender.writesHeldUp--;
                    findBlocker(newer);
                    newer.sender.onChange.run();
                }
            }
        }
    }

    /** One connection's part. Its requests, writes or not, each {@link #begin} and {@link #end} in turn. */
    final class Sender {
        private final Runnable onChange;
        private final Deque<Place> expected = new ArrayDeque<>();
        private final Deque<Overtaker> overtakers = new ArrayDeque<>();
        private @Nullable Place current;
        private int writesHeldUp;
        private long endedNanos;
        private long repliedNanos = Long.MIN_VALUE;
        private long doubtNanos;

        private Sender(Runnable onChange) {
            this.onChange = onChange;
        }

        /** A header has arrived. Returns false if the client must be shown to be connected before the write is taken. */
        boolean begin(Range range, long now) {
            boolean wasExpected = !expected.isEmpty();
            current = wasExpected ? expected.remove() : enter(this, range, now);
            lagging.add(this);
            forgetOutlived(now);
            if (wasExpected) {
                return true;
            }
            boolean clear = true;
            for (Overtaker overtaker : overtakers) {
                if (overtaker.range.overlaps(range)) {
                    doubtNanos = overtaker.seenNanos;
                    clear = false;
                }
            }
            return clear;
        }

        /** Whether a reply has gone since the write that {@link #begin} was in doubt about. */
        boolean isProbed() {
            return repliedNanos >= doubtNanos;
        }

        boolean isFirstInOrder() {
            return requireNonNull(current).blocker == null;
        }

        boolean holdsUpOthers() {
            return writesHeldUp > 0;
        }

        /** The request is about to be scheduled. */
        void end(long now) {
            Place place = requireNonNull(current);
            current = null;
            endedNanos = now;
            leave(place);
        }

        private void overtakenBy(Range range, long now) {
            if (overtakers.size() == OVERTAKERS_KEPT) {
                Overtaker first = overtakers.removeFirst();
                Overtaker second = overtakers.removeFirst();
                overtakers.addFirst(new Overtaker(first.range.span(second.range), second.seenNanos));
            }
            overtakers.addLast(new Overtaker(range, now));
        }

        void replied(long now) {
            forgetOutlived(now);
            repliedNanos = now;
        }

        private void forgetOutlived(long now) {
            if (!overtakers.isEmpty() && repliedNanos < now - RESET_NANOS) {
                overtakers.removeIf(overtaker -> overtaker.seenNanos < repliedNanos);
            }
        }

        /** The client has sent DISC, and these are its remaining requests. They take their places in line now. */
        void expect(List<Range> ranges, long now) {
            ranges.forEach(range -> expected.add(enter(this, range, now)));
        }

        void abandon() {
            lagging.remove(this);
            if (current != null) {
                leave(current);
                current = null;
            }
            expected.forEach(WriteOrder.this::leave);
            expected.clear();
        }
    }
}
