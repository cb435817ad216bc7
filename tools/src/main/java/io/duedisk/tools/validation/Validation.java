package io.duedisk.tools.validation;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Capacities;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.stream.LongStream;

/** A trace's reads, as measured and as modelled. Writes move the arm but are not compared, as real drives cache them. */
public record Validation(ServiceTimes measured, ServiceTimes modelled) {
    /** Each request starts when it did on the real drive, or when the model is free if that is later. */
    public static Validation replay(Mechanics mechanics, TraceText trace) throws IOException {
        LongStream.Builder measured = LongStream.builder();
        LongStream.Builder modelled = LongStream.builder();
        Timing last = Timing.instant(mechanics.restingAt(0), 0);
        long measuredEndNanos = 0;
        boolean tookTime = false;
        for (String row = trace.next(); row != null; row = trace.next()) {
            if (row.isEmpty()) {
                continue;
            }
            MeasuredRequest request = parse(row, trace, mechanics.layout());
            long arrivalNanos = measuredEndNanos + request.idleNanos();
            measuredEndNanos = arrivalNanos + request.serviceNanos();
            long startNanos = Math.max(arrivalNanos, last.endNanos());
            last = serve(mechanics, Timing.instant(last.state(), startNanos), request);
            if (!request.write()) {
                measured.add(request.serviceNanos());
                modelled.add(last.endNanos() - startNanos);
                tookTime |= request.serviceNanos() > 0;
            }
        }
        if (!tookTime) {
            throw new BadInputException(trace.name() + ": there is no read with a service time to compare");
        }
        return new Validation(new ServiceTimes(measured.build()), new ServiceTimes(modelled.build()));
    }

    private static MeasuredRequest parse(String row, TraceText trace, DiskModel layout) {
        MeasuredRequest request;
        try {
            request = MeasuredRequest.parse(row);
        } catch (BadInputException e) {
            throw trace.error(trace.lineNumber(), Printable.cause(e));
        }
        if (!layout.contains(request.offset(), request.length())) {
            throw trace.error(
                    trace.lineNumber(),
                    "this lies beyond the disk's " + Capacities.format(layout.sizeBytes())
                            + "; is it the right profile?");
        }
        return request;
    }

    /** One piece a track, as the daemon would send it. */
    private static Timing serve(Mechanics mechanics, Timing start, MeasuredRequest request) {
        DiskModel layout = mechanics.layout();
        Timing last = start;
        long offset = request.offset();
        long end = offset + request.length();
        while (offset < end) {
            int length = layout.bytesOnTrack(offset, end);
            last = mechanics.access(last.state(), last.endNanos(), request.write(), offset, length);
            offset += length;
        }
        return last;
    }

    /** Ruemmler and Wilkes's figure of how far apart the two distributions are. */
    public double demeritMillis() {
        return measured.distanceMillis(modelled);
    }

    /** Of the measured mean. */
    public double demeritPercent() {
        return 100 * demeritMillis() / measured.meanMillis();
    }
}
