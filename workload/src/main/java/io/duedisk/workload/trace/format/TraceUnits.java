package io.duedisk.workload.trace.format;

import java.math.BigDecimal;
import java.util.List;

/** What one unit of a trace's times, offsets and lengths is. */
record TraceUnits(BigDecimal timeNanos, long offsetBytes, long lengthBytes) {
    static final BigDecimal PICOSECOND = new BigDecimal("0.001");
    static final BigDecimal NANOSECOND = BigDecimal.ONE;
    static final BigDecimal MICROSECOND = BigDecimal.valueOf(1_000);
    static final BigDecimal MILLISECOND = BigDecimal.valueOf(1_000_000);
    static final BigDecimal SECOND = BigDecimal.valueOf(1_000_000_000);
    static final int BYTE = 1;
    static final int SECTOR = 512;

    TraceUnits withTime(BigDecimal nanos) {
        return new TraceUnits(nanos, offsetBytes, lengthBytes);
    }

    String describe() {
        return "times in " + timeName(timeNanos) + ", " + describeSizes();
    }

    String describeSizes() {
        return offsetBytes == lengthBytes
                ? "offsets and lengths in " + sizeName(offsetBytes)
                : "offsets in " + sizeName(offsetBytes) + ", lengths in " + sizeName(lengthBytes);
    }

    static String timeName(BigDecimal nanos) {
        int known = List.of(PICOSECOND, NANOSECOND, MICROSECOND, MILLISECOND, SECOND)
                .indexOf(nanos);
        return known < 0
                ? "units of " + nanos.toPlainString() + " ns"
                : List.of("ps", "ns", "us", "ms", "s").get(known);
    }

    private static String sizeName(long bytes) {
        return bytes == BYTE ? "bytes" : bytes + "-byte " + (bytes == SECTOR ? "sectors" : "blocks");
    }
}
