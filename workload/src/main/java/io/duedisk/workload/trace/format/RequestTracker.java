package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.BlockEvent.Action;
import io.duedisk.workload.trace.format.RangeIndex.Owned;
import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Follows each request through its block events, whichever of them the capture has, and gives it once.
 *
 * <p>A request arrives when it was first queued, because the traced host's scheduler caused any wait after
 * that. Requests that the kernel merged count as one, as the disk saw them. A request that it split also counts as one,
 * because only that host's limits called for the split.
 */
final class RequestTracker {
    /** Requests are held back this long, for a merge may still change them. It is far above any real queue. */
    private static final int WINDOW = 32_768;

    /** Surplus completions, and events that are printed late, lie close to their request's others. */
    private static final int RECENT = 4096;

    private static final class Request {
        final BlockEvent first;
        BigDecimal timeNanos;
        long offset;
        long length;

        Request(BlockEvent first) {
            this.first = first;
            timeNanos = first.timeNanos();
            offset = first.range().from();
            length = first.range().bytes();
        }
    }

    /** A request, and the last event that some part of it has had. */
    private record Progress(Request request, Action reached) {}

    private final Remarks remarks;
    private final Consumer<TraceRow> rows;
    private final Set<Request> held = new LinkedHashSet<>();
    private final RangeIndex<Progress> waiting = new RangeIndex<>(WINDOW);
    private final RangeIndex<Request> issued = new RangeIndex<>(WINDOW);
    private final RangeIndex<Request> completed = new RangeIndex<>(RECENT);
    private final RangeIndex<Request> neverQueued = new RangeIndex<>(RECENT);
    private BigDecimal latestNanos = BigDecimal.ZERO;
    private boolean sawQueueing;
    private long released;
    private long merged;
    private long firstSeenIssued;
    private long firstSeenCompleted;

    RequestTracker(Remarks remarks, Consumer<TraceRow> rows) {
        this.remarks = remarks;
        this.rows = rows;
    }

    void follow(BlockEvent event) {

        boolean known = event.timeNanos().compareTo(latestNanos) < 0 && backdate(event);
        latestNanos = latestNanos.max(event.timeNanos());
        sawQueueing |= event.action() == Action.QUEUE;
        if (known || advance(event)) {
            remarks.skip("other events");
        } else {
            begin(event);
        }
    }

    /** blkparse may print one CPU's events after later ones from another, which have then begun their request. */
    private boolean backdate(BlockEvent event) {
        Optional<Owned<Request>> begun = neverQueued.find(
                event.range(),
                request -> event.action().precedes(request.first.action())
                        && event.timeNanos().compareTo(request.first.timeNanos()) < 0);
        begun.map(Owned::owner).ifPresent(request -> request.timeNanos = request.timeNanos.min(event.timeNanos()));
        return begun.isPresent();
    }

    /** Applies an event to the requests that are known, unless it begins a new one. */
    private boolean advance(BlockEvent event) {
        ByteRange range = event.range();
        Action action = event.action();
        return switch (action) {
            case QUEUE -> false;
            case BACK_MERGE -> {
                waiting.find(range.moved(range.from() - 1, range.from()), any -> true)
                        .filter(ahead -> ahead.range().to() == range.from())
                        .ifPresent(ahead -> merge(event, ahead));
                yield true;
            }
            case FRONT_MERGE -> {
                waiting.find(range.moved(range.to(), range.to() + 1), any -> true)
                        .filter(behind -> behind.range().from() == range.to())
                        .ifPresent(behind -> merge(event, behind));
                yield true;
            }
            case START -> sawQueueing && gather(range, action, action);
            case INSERT, ISSUE -> gather(range, action, action);
            case REQUEUE -> {
                issued.take(range, any -> true).forEach(part -> place(part.range(), part.owner(), Action.QUEUE));
                yield true;
            }
            case COMPLETE -> complete(range);
        };
    }

    private void merge(BlockEvent event, Owned<Progress> neighbour) {
        gather(event.range().joined(neighbour.range()), event.action(), neighbour.owner().reached);
    }

    /** Makes one request of whatever waits in the range, and moves it on. False if nothing does. */
    private boolean gather(ByteRange range, Action cause, Action reached) {
        // In a capture that starts with inserts, the same sectors inserted again are a new request.
        boolean insertsBegin = cause == Action.INSERT && !sawQueueing;
        List<Owned<Progress>> parts = waiting.take(range, part -> !insertsBegin || part.reached != Action.INSERT);
        if (parts.isEmpty()) {
            return false;
        }
        List<Owned<Progress>> changeable = parts.stream()
                .filter(part -> held.contains(part.owner().request))
                .toList();
        Request lead = (changeable.isEmpty() ? parts : changeable).get(0).owner().request;
        changeable.forEach(part -> absorb(lead, part));
        // Bytes whose own events were before the capture, or were lost.
        lead.length += range.bytes()
                - parts.stream().mapToLong(part -> part.range().bytes()).sum();
        lead.offset = Math.min(lead.offset, range.from());
        place(range, lead, reached);
        return true;
    }

    private void absorb(Request lead, Owned<Progress> part) {
        Request joined = part.owner().request;
        if (joined.equals(lead)) {
            return;
        }
        lead.timeNanos = lead.timeNanos.min(joined.timeNanos);
        lead.length += part.range().bytes();
        joined.length -= part.range().bytes();
        if (joined.offset == part.range().from()) {
            joined.offset = part.range().to();
        }
        if (joined.length <= 0) {
            held.remove(joined);
            merged++;
        }
    }

    /** A split or bounced request completes more than once. On a device that issues nothing, it was still waiting. */
    private boolean complete(ByteRange range) {
        List<Owned<Request>> parts = issued.take(range, any -> true);
        if (!parts.isEmpty()) {
            place(range, parts.get(0).owner(), Action.COMPLETE);
            return true;
        }
        if (completed.find(range, any -> true).isPresent()) {
            return true;
        }
        List<Owned<Progress>> unissued = waiting.take(range, any -> true);
        if (!unissued.isEmpty()) {
            place(range, unissued.get(0).owner().request, Action.COMPLETE);
        }
        return !unissued.isEmpty();
    }

    private void place(ByteRange range, Request request, Action reached) {
        switch (reached) {
            case ISSUE -> issued.add(range, request);
            case COMPLETE -> completed.add(range, request);
            default -> waiting.add(range, new Progress(request, reached));
        }
    }

    private void begin(BlockEvent event) {
        Request request = new Request(event);
        // In a capture of completions alone, the same sectors again are a new request.
        if (event.action() != Action.COMPLETE) {
            place(event.range(), request, event.action());
        }
        if (event.action() != Action.QUEUE) {
            neverQueued.add(event.range(), request);
        }
        held.add(request);
        if (held.size() > WINDOW) {
            Request oldest = held.iterator().next();
            held.remove(oldest);
            release(oldest);
        }
    }

    void finish() {
        held.forEach(this::release);
        if (merged > 0) {
            remarks.note("in the whole file, " + merged
                    + " queued requests join their neighbours, as the kernel merged them");
        }
        if (firstSeenIssued > 0) {
            remarks.note(
                    "in the whole file, " + firstSeenIssued + " requests are timed by their issue, their first event");
        }
        if (firstSeenCompleted > 0) {
            remarks.note("in the whole file, " + firstSeenCompleted
                    + " requests are timed by their completion, their only event");
        }
        // A few are in flight when any capture starts.
        if (2 * firstSeenCompleted > released) {
            remarks.warn("most requests have only a completion, and the disk has smoothed their bursts away, so the"
                    + " real load misses more; capture the queueing events too");
        }
    }

    private void release(Request request) {
        released++;
        BlockEvent first = request.first;
        if (request.timeNanos.compareTo(first.timeNanos()) == 0) {
            firstSeenIssued += first.action() == Action.ISSUE ? 1 : 0;
            firstSeenCompleted += first.action() == Action.COMPLETE ? 1 : 0;
        }
        rows.accept(new TraceRow(
                first.line(),
                request.timeNanos,
                first.range().device(),
                first.range().write(),
                request.offset,
                request.length));
    }
}
