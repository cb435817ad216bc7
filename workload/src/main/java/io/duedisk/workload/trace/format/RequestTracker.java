package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.BlockEvent.Action;
import io.duedisk.workload.trace.format.Extents.Extent;
import io.duedisk.workload.trace.format.Extents.Lane;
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
            offset = first.from();
            length = first.to() - first.from();
        }
    }

    /** A request, and the last event that some part of it has had. */
    private record Progress(Request request, Action reached) {}

    private final Remarks remarks;
    private final Consumer<TraceRow> rows;
    private final Set<Request> held = new LinkedHashSet<>();
    private final Extents<Progress> waiting = new Extents<>(WINDOW);
    private final Extents<Request> issued = new Extents<>(WINDOW);
    private final Extents<Request> completed = new Extents<>(RECENT);
    private final Extents<Request> neverQueued = new Extents<>(RECENT);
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
        Lane lane = new Lane(event.device(), event.write());
        boolean known = event.timeNanos().compareTo(latestNanos) < 0 && backdate(event, lane);
        latestNanos = latestNanos.max(event.timeNanos());
        sawQueueing |= event.action() == Action.QUEUE;
        if (known || advance(event, lane)) {
            remarks.skip("other events");
        } else {
            begin(event, lane);
        }
    }

    /** blkparse may print one CPU's events after later ones from another, which have then begun their request. */
    private boolean backdate(BlockEvent event, Lane lane) {
        Optional<Extent<Request>> begun = neverQueued.find(
                lane,
                event.from(),
                event.to(),
                request -> event.action().precedes(request.first.action())
                        && event.timeNanos().compareTo(request.first.timeNanos()) < 0);
        begun.map(Extent::owner).ifPresent(request -> request.timeNanos = request.timeNanos.min(event.timeNanos()));
        return begun.isPresent();
    }

    /** Applies an event to the requests that are known, unless it begins a new one. */
    private boolean advance(BlockEvent event, Lane lane) {
        long from = event.from();
        long to = event.to();
        return switch (event.action()) {
            case QUEUE -> false;
            case BACK_MERGE -> {
                waiting.find(lane, from - 1, from, any -> true)
                        .filter(ahead -> ahead.to() == from)
                        .ifPresent(ahead -> gather(lane, ahead.from(), to, event.action(), ahead.owner().reached));
                yield true;
            }
            case FRONT_MERGE -> {
                waiting.find(lane, to, to + 1, any -> true)
                        .filter(behind -> behind.from() == to)
                        .ifPresent(behind -> gather(lane, from, behind.to(), event.action(), behind.owner().reached));
                yield true;
            }
            case START -> sawQueueing && gather(lane, from, to, event.action(), event.action());
            case INSERT, ISSUE -> gather(lane, from, to, event.action(), event.action());
            case REQUEUE -> {
                issued.take(lane, from, to, any -> true)
                        .forEach(part -> place(lane, part.from(), part.to(), part.owner(), Action.QUEUE));
                yield true;
            }
            case COMPLETE -> complete(lane, from, to);
        };
    }

    /** Makes one request of whatever waits in the range, and moves it on. False if nothing does. */
    private boolean gather(Lane lane, long from, long to, Action cause, Action reached) {
        // In a capture that starts with inserts, the same sectors inserted again are a new request.
        boolean insertsBegin = cause == Action.INSERT && !sawQueueing;
        List<Extent<Progress>> parts =
                waiting.take(lane, from, to, part -> !insertsBegin || part.reached != Action.INSERT);
        if (parts.isEmpty()) {
            return false;
        }
        List<Extent<Progress>> changeable = parts.stream()
                .filter(part -> held.contains(part.owner().request))
                .toList();
        Request lead = (changeable.isEmpty() ? parts : changeable).get(0).owner().request;
        changeable.forEach(part -> absorb(lead, part));
        // Bytes whose own events were before the capture, or were lost.
        lead.length += to - from - parts.stream().mapToLong(Extent::bytes).sum();
        lead.offset = Math.min(lead.offset, from);
        place(lane, from, to, lead, reached);
        return true;
    }

    private void absorb(Request lead, Extent<Progress> part) {
        Request joined = part.owner().request;
        if (joined.equals(lead)) {
            return;
        }
        lead.timeNanos = lead.timeNanos.min(joined.timeNanos);
        lead.length += part.bytes();
        joined.length -= part.bytes();
        if (joined.offset == part.from()) {
            joined.offset = part.to();
        }
        if (joined.length <= 0) {
            held.remove(joined);
            merged++;
        }
    }

    /** A split or bounced request completes more than once. On a device that issues nothing, it was still waiting. */
    private boolean complete(Lane lane, long from, long to) {
        List<Extent<Request>> parts = issued.take(lane, from, to, any -> true);
        if (!parts.isEmpty()) {
            place(lane, from, to, parts.get(0).owner(), Action.COMPLETE);
            return true;
        }
        if (completed.find(lane, from, to, any -> true).isPresent()) {
            return true;
        }
        List<Extent<Progress>> unissued = waiting.take(lane, from, to, any -> true);
        if (!unissued.isEmpty()) {
            place(lane, from, to, unissued.get(0).owner().request, Action.COMPLETE);
        }
        return !unissued.isEmpty();
    }

    private void place(Lane lane, long from, long to, Request request, Action reached) {
        switch (reached) {
            case ISSUE -> issued.add(lane, from, to, request);
            case COMPLETE -> completed.add(lane, from, to, request);
            default -> waiting.add(lane, from, to, new Progress(request, reached));
        }
    }

    private void begin(BlockEvent event, Lane lane) {
        Request request = new Request(event);
        // In a capture of completions alone, the same sectors again are a new request.
        if (event.action() != Action.COMPLETE) {
            place(lane, event.from(), event.to(), request, event.action());
        }
        if (event.action() != Action.QUEUE) {
            neverQueued.add(lane, event.from(), event.to(), request);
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
                first.line(), request.timeNanos, first.device(), first.write(), request.offset, request.length));
    }
}
