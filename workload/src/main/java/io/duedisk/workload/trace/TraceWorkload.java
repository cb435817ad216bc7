package io.duedisk.workload.trace;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Arrivals;
import io.duedisk.workload.Deadlines;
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
        Trace trace, Mechanics mechanics, Placement placement, Pace pace, Deadlines deadlines, long requests)
        implements Workload {

    @Override
    public Traffic open(long seed) {
        return Traffic.openLoop(arrivals(seed));
    }

    private Arrivals arrivals(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Iterator<RequestSpool.Entry> entries = trace.entries();
        List<Sender> senders = classes().stream().map(Sender::of).toList();
        return new Arrivals() {
            private long index;

            @Override
            public @Nullable Arrival next() {
                if (index == requests) {
                    return null;
                }
                RequestSpool.Entry entry = entries.next();
                Sender sender = senders.get(entry.classIndex());
                return new Arrival(
                        pace.timeNanos(index++, entry.timeNanos()),
                        entry.write() ? Op.WRITE : Op.READ,
                        placement.place(entry),
                        entry.length(),
                        budgetNanos(entry, sender.className(), random),
                        sender);
            }
        };
    }

    private long budgetNanos(RequestSpool.Entry entry, String className, SplittableRandom random) {
        // A log gives the paper's rule for writes as a budget of zero.
        boolean stated = entry.budgetNanos() != TraceRow.UNSTATED
                && !(entry.write() && entry.budgetNanos() == Deadlines.WRITE_BUDGET_NANOS);
        if (stated && !deadlines.byClass().containsKey(className)) {
            return entry.budgetNanos();
        }
        return entry.write()
                ? deadlines.drawForWriteNanos(className, random)
                : deadlines.ofReads(className).drawNanos(random);
    }

    @Override
    public List<String> classes() {
        return trace.classes();
    }

    @Override
    public Workload scaled(double factor) {
        Pace scaled = new Pace(pace.speed() * factor, pace.evenGapNanos() / factor);
        return new TraceWorkload(trace, mechanics, placement, scaled, deadlines, requests);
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
        return trace.name();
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
        List<String> lines = new ArrayList<>(trace.describe());
        lines.add("  " + placement.description());
        lines.add("  replayed over " + Trace.seconds(pace.durationNanos(trace)) + " at " + Numbers.format(rate(), 1)
                + " requests/s" + (requests < trace.requests() ? ", stopping after " + requests : ""));
        lines.add("  " + demand().describe());
        lines.addAll(trace.remarks().lines());
        return lines;
    }
}
