package io.duedisk.workload.trace;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Arrivals;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Limit;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import io.duedisk.workload.trace.format.TraceRow;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A trace fitted to a disk. The seed draws only the deadlines that the trace does not give. */
public record TraceWorkload(
        Trace trace, Mechanics mechanics, Placement placement, Pace pace, Deadlines deadlines, Limit limit)
        implements Workload {
    public TraceWorkload {
        limit = limit.and(trace.requests(), Long.MAX_VALUE);
    }

    @Override
    public Traffic open(long seed) {
        return Traffic.openLoop(arrivals(seed)).limit(Long.MAX_VALUE, limit.durationNanos());
    }

    private Arrivals arrivals(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Iterator<TracedRequest> traced = trace.inOrder().iterator();
        List<Sender> senders = classes().stream().map(Sender::of).toList();
        return new Arrivals() {
            private long index;

            @Override
            public @Nullable Arrival next() {
                if (index == limit.requests()) {
                    return null;
                }
                TracedRequest request = traced.next();
                Sender sender = senders.get(request.classIndex());
                return new Arrival(
                        pace.timeNanos(index++, request.timeNanos()),
                        request.write() ? Op.WRITE : Op.READ,
                        placement.place(request),
                        request.length(),
                        budgetNanos(request, sender.className(), random),
                        sender);
            }
        };
    }

    private long budgetNanos(TracedRequest request, String className, SplittableRandom random) {
        // A log gives the paper's rule for writes as a budget of zero.
        boolean stated = request.budgetNanos() != TraceRow.UNSTATED
                && !(request.write() && request.budgetNanos() == Deadlines.WRITE_BUDGET_NANOS);
        if (stated && !deadlines.byClass().containsKey(className)) {
            return request.budgetNanos();
        }
        return request.write()
                ? deadlines.drawForWriteNanos(className, random)
                : deadlines.ofReads(className, mechanics).drawNanos(random);
    }

    @Override
    public List<String> classes() {
        return trace.classes();
    }

    @Override
    public Workload scaled(double factor) {
        Pace scaled = new Pace(pace.speed() * factor, pace.evenGapNanos() / factor);
        return new TraceWorkload(trace, mechanics, placement, scaled, deadlines, limit);
    }

    @Override
    public Workload limited(long requests, long nanos) {
        return new TraceWorkload(trace, mechanics, placement, pace, deadlines, limit.and(requests, nanos));
    }

    @Override
    public long requests() {
        return limit.requestsAt(rate());
    }

    /** Zero if everything arrives at once. */
    @Override
    public double rate() {
        long nanos = pace.durationNanos(trace);
        return nanos == 0 ? 0 : (trace.requests() - 1) * 1e9 / nanos;
    }

    @Override
    public double readRate() {
        return rate() - writeRate();
    }

    @Override
    public double writeRate() {
        return rate() * ((double) trace.writes() / trace.requests());
    }

    @Override
    public boolean hasWrites() {
        return trace.writes() > 0;
    }

    @Override
    public String label() {
        return trace.text().name();
    }

    @Override
    public Optional<String> overloadWarning() {
        return demand().warning();
    }

    private DiskDemand demand() {
        return DiskDemand.of(arrivals(0), mechanics);
    }

    @Override
    public List<String> describe() {
        List<String> lines = new ArrayList<>(trace.description());
        lines.add("  " + placement.description());
        lines.add("  replayed over " + Trace.seconds(pace.durationNanos(trace)) + " at " + Numbers.format(rate(), 1)
                + " requests/s" + (limit.requests() < trace.requests() ? ", stopping after " + limit.requests() : ""));
        // That figure comes from the model, and a real disk speaks for itself.
        if (mechanics.isModelled()) {
            lines.add("  " + demand().describe());
        }
        lines.addAll(trace.text().remarks().lines());
        return lines;
    }
}
