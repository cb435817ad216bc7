package io.duedisk.tools.validation;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Capacities;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.workload.trace.SerialDrive;
import io.duedisk.workload.trace.format.DetectedFormat;
import io.duedisk.workload.trace.format.ReadOptions;
import io.duedisk.workload.trace.format.TraceFormat;
import io.duedisk.workload.trace.format.TraceRow;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** A trace's reads, as measured and as modelled. Writes move the arm but are not compared, as real drives cache them. */
public record Validation(ServiceTimes measured, ServiceTimes modelled) {
    private static final long LONGEST_BYTES = 1 << 30;

    /** Each request starts when it did on the real drive, or when the model is free if that is later. */
    public static Validation replay(Mechanics mechanics, TraceText trace) throws IOException {
        List<TraceRow> requests = new ArrayList<>();
        DetectedFormat.of(trace, new ReadOptions(TraceFormat.DISKSIM_VALIDATE, null, null, null))
                .reader()
                .read(requests::add);
        LongStream.Builder measured = LongStream.builder();
        LongStream.Builder modelled = LongStream.builder();
        SerialDrive drive = new SerialDrive(mechanics);
        for (TraceRow request : requests) {
            check(request, trace, mechanics.layout());
            long serviceNanos =
                    drive.serve(request.timeNanos().longValue(), request.write(), request.offset(), request.length());
            if (!request.write()) {
                measured.add(request.serviceNanos());
                modelled.add(serviceNanos);
            }
        }
        if (requests.stream().allMatch(request -> request.write() || request.serviceNanos() == 0)) {
            throw new BadInputException(trace.name() + ": there is no read with a service time to compare");
        }
        return new Validation(new ServiceTimes(measured.build()), new ServiceTimes(modelled.build()));
    }

    private static void check(TraceRow request, TraceText trace, DiskModel layout) {
        if (request.length() > LONGEST_BYTES) {
            throw trace.error(request.line(), "'" + request.length() / 512 + "' sectors are over 1 GiB");
        }
        if (request.timeNanos().doubleValue() > Durations.LONGEST_NANOS) {
            throw trace.error(request.line(), "the trace lasts over ten years; are its times in us?");
        }
        if (request.offset() + request.length() > layout.sizeBytes()) {
            String size = Capacities.format(layout.sizeBytes());
            throw trace.error(request.line(), "this lies beyond the disk's " + size + "; is it the right profile?");
        }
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
