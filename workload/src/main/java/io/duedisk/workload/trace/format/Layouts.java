package io.duedisk.workload.trace.format;

import static io.duedisk.workload.trace.format.Column.Field.CLASS;
import static io.duedisk.workload.trace.format.Column.Field.DEADLINE;
import static io.duedisk.workload.trace.format.Column.Field.DEVICE;
import static io.duedisk.workload.trace.format.Column.Field.END;
import static io.duedisk.workload.trace.format.Column.Field.IDLE;
import static io.duedisk.workload.trace.format.Column.Field.LATENCY;
import static io.duedisk.workload.trace.format.Column.Field.LENGTH;
import static io.duedisk.workload.trace.format.Column.Field.OFFSET;
import static io.duedisk.workload.trace.format.Column.Field.OP;
import static io.duedisk.workload.trace.format.Column.Field.PROCESS;
import static io.duedisk.workload.trace.format.Column.Field.QUEUED;
import static io.duedisk.workload.trace.format.Column.Field.SERVICE;
import static io.duedisk.workload.trace.format.Column.Field.TIME;
import static io.duedisk.workload.trace.format.Column.Field.UNUSED;
import static io.duedisk.workload.trace.format.Units.BYTE;
import static io.duedisk.workload.trace.format.Units.MICROSECOND;
import static io.duedisk.workload.trace.format.Units.MILLISECOND;
import static io.duedisk.workload.trace.format.Units.NANOSECOND;
import static io.duedisk.workload.trace.format.Units.SECOND;
import static io.duedisk.workload.trace.format.Units.SECTOR;

import io.duedisk.workload.trace.format.Layout.Kind;
import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The formats that are plain tables. Each needs a line in {@link TraceFormat} too. */
final class Layouts {
    private static final Predicate<String> NUMBER = NumberParser::isNumber;
    private static final Predicate<String> WORD = NUMBER.negate();
    private static final Predicate<String> SMALL = between(0, 65_535);
    private static final Predicate<String> UNIX_SECONDS = between(1_000_000_000L, 4_000_000_000L);
    private static final Predicate<String> UNIX_MICROS = between(1_000_000_000_000_000L, 4_000_000_000_000_000L);

    /** The ten low bits and the four high ones are all that DiskSim defines. */
    private static final Predicate<String> DISKSIM_FLAGS =
            matching("(?i)(0x)?(\\p{XDigit}0000|0*)[0-3]?\\p{XDigit}{1,2}(\\.0)?");

    static final Layout OWN = new Layout(
            Kind.NAMED,
            fixed(MILLISECOND, BYTE, BYTE),
            OpCodes.WORDS,
            Column.of("time_ms", TIME),
            Column.optional("op", OP),
            Column.of("offset", OFFSET),
            Column.of("length", LENGTH),
            Column.optional("deadline_ms", DEADLINE),
            Column.optional("class", CLASS));

    static final Layout BIOSNOOP = new Layout(
            Kind.ORDERED,
            fixed(SECOND, SECTOR, BYTE),
            OpCodes.RWBS,
            new BiosnoopDialect(),
            Column.of("TIME(s)", END, NUMBER.or(BiosnoopDialect.TIME_OF_DAY.asMatchPredicate())),
            Column.of("COMM", PROCESS),
            Column.of("PID", UNUSED, NUMBER),
            Column.of("DISK", DEVICE, WORD),
            Column.of("T", OP),
            Column.of("SECTOR", OFFSET),
            Column.of("BYTES", LENGTH),
            Column.optional("QUE(ms)", QUEUED),
            Column.of("LAT(ms)", LATENCY));

    /** That of perf-tools. It prints the start only with -s, and the end only with -t. */
    static final Layout IOSNOOP = new Layout(
            Kind.HEADED,
            fixed(SECOND, SECTOR, BYTE),
            OpCodes.RWBS,
            Column.optional("STARTs", TIME),
            Column.optional("ENDs", END),
            Column.of("COMM", PROCESS),
            Column.of("PID", UNUSED),
            Column.of("TYPE", OP),
            Column.of("DEV", DEVICE),
            Column.of("BLOCK", OFFSET),
            Column.of("BYTES", LENGTH),
            Column.of("LATms", LATENCY));

    /** Times are Windows file times, in ticks of 100 ns. */
    static final Layout MSR = new Layout(
            Kind.ORDERED,
            fixed(BigDecimal.valueOf(100), BYTE, BYTE),
            OpCodes.WORDS,
            Column.of("Timestamp", TIME),
            Column.of("Hostname", DEVICE),
            Column.of("DiskNumber", DEVICE, NUMBER),
            Column.of("Type", OP),
            Column.of("Offset", OFFSET),
            Column.of("Size", LENGTH),
            Column.of("ResponseTime", UNUSED, NUMBER));

    static final Layout SPC = new Layout(
            Kind.ORDERED_OPEN_ENDED,
            noting(
                    new Units(SECOND, SECTOR, BYTE),
                    "assumed blocks of 512 bytes; if the trace's description has another size, give --columns"
                            + " device=1,offset=2,length=3,op=4,time=5 --time-unit s --offset-unit SIZE"),
            OpCodes.WORDS,
            Column.of("ASU", DEVICE, SMALL),
            Column.of("LBA", OFFSET),
            Column.of("Size", LENGTH),
            Column.of("Opcode", OP),
            Column.of("Timestamp", TIME));

    static final Layout DISKSIM = diskSim(DiskSimUnits.SECTORS, "sector", "sectors");

    static final Layout DISKSIM_BYTES = diskSim(DiskSimUnits.BYTES, "byte offset", "bytes");

    /**
     * The idle time comes before its request. DiskSim itself waits after it, but only this reading puts the published
     * traces' completions at nearby sectors a whole number of revolutions apart.
     */
    static final Layout DISKSIM_VALIDATE = new Layout(
            Kind.ORDERED,
            fixed(MICROSECOND, SECTOR, SECTOR),
            OpCodes.WORDS,
            Column.of("R or W", OP),
            Column.of("buffer action", UNUSED, WORD),
            Column.of("sector", OFFSET),
            Column.of("sectors", LENGTH),
            Column.of("service time", SERVICE),
            Column.of("idle time", IDLE));

    static final Layout ALIBABA = new Layout(
            Kind.ORDERED,
            fixed(MICROSECOND, BYTE, BYTE),
            OpCodes.WORDS,
            Column.of("device_id", DEVICE, NUMBER),
            Column.of("opcode", OP),
            Column.of("offset", OFFSET),
            Column.of("length", LENGTH),
            Column.of("timestamp", TIME, UNIX_MICROS));

    static final Layout TENCENT = new Layout(
            Kind.ORDERED,
            fixed(SECOND, SECTOR, SECTOR),
            OpCodes.ONE_IS_WRITE,
            Column.of("Timestamp", TIME, UNIX_SECONDS),
            Column.of("Offset", OFFSET),
            Column.of("Size", LENGTH, SMALL),
            Column.of("IOType", OP),
            Column.of("VolumeID", DEVICE, NUMBER));

    /** The type is blank where the capture missed the response. */
    static final Layout SYSTOR = new Layout(
            Kind.ORDERED,
            fixed(SECOND, BYTE, BYTE),
            OpCodes.WORDS,
            Column.of("Timestamp", TIME, matching("[1-3]\\d{9}([.,]\\d+)?")),
            Column.of("Response", UNUSED, NUMBER.or(String::isEmpty)),
            Column.of("IOType", OP),
            Column.of("LUN", DEVICE, SMALL),
            Column.of("Offset", OFFSET),
            Column.of("Size", LENGTH));

    static final Layout FIU = new Layout(
            Kind.ORDERED,
            noting(
                    new Units(NANOSECOND, SECTOR, SECTOR),
                    "this set hashes its data in pieces of at most 4KiB, so neighbouring rows may have been one request; they were not joined"),
            OpCodes.WORDS,
            Column.of("ts", TIME),
            Column.of("pid", UNUSED, NUMBER),
            Column.of("process", PROCESS),
            Column.of("lba", OFFSET),
            Column.of("size", LENGTH),
            Column.of("op", OP),
            Column.of("major", DEVICE, SMALL),
            Column.of("minor", DEVICE, NUMBER),
            Column.of("md5", UNUSED, matching("\\p{XDigit}+")));

    static final Layout CLOUDPHYSICS = new Layout(
            Kind.ORDERED,
            new CloudPhysicsUnits(),
            OpCodes.SCSI,
            Column.of("version", UNUSED, between(1, 2)),
            Column.of("time", TIME),
            Column.of("op", OP, matching("(?i)(0x)?[028a][8a]")),
            Column.of("size", LENGTH, cell -> NumberParser.roughly(cell) % SECTOR == 0),
            Column.of("lbn", OFFSET));

    /** Not a trace, but easily taken for one. The size is zero in a log of averages. */
    static final Layout FIO_MEASUREMENTS = new Layout(
            Kind.ORDERED_OPEN_ENDED,
            fixed(MILLISECOND, BYTE, BYTE),
            OpCodes.ONE_IS_WRITE,
            Column.of("msec", TIME, matching("\\d+")),
            Column.of("value", UNUSED, between(0, Long.MAX_VALUE)),
            Column.of("direction", UNUSED, between(0, 2)),
            Column.of("block size", LENGTH, between(0, 0).or(between(SECTOR, Long.MAX_VALUE))));

    private Layouts() {}

    private static Layout diskSim(DiskSimUnits units, String offset, String length) {
        return new Layout(
                Kind.ORDERED,
                units,
                OpCodes.DISKSIM_FLAGS,
                Column.of("time", TIME),
                Column.of("device", DEVICE, NUMBER),
                Column.of(offset, OFFSET),
                Column.of(length, LENGTH, between(0, 0).negate()),
                Column.of("flags", OP, DISKSIM_FLAGS));
    }

    private static UnitRule fixed(BigDecimal timeNanos, long offsetBytes, long lengthBytes) {
        return () -> new Units(timeNanos, offsetBytes, lengthBytes);
    }

    /** Fixed units, for a format that leaves something open which the user should know. */
    private static UnitRule noting(Units units, String note) {
        return new UnitRule() {
            @Override
            public Units usual() {
                return units;
            }

            @Override
            public Units choose(DetectedTable table, TimeSample times, ReadOptions options, Remarks remarks) {
                remarks.note(note);
                return units;
            }
        };
    }

    private static Predicate<String> between(long least, long most) {
        return cell -> NumberParser.roughly(cell) >= least && NumberParser.roughly(cell) <= most;
    }

    private static Predicate<String> matching(String regex) {
        return Pattern.compile(regex).asMatchPredicate();
    }
}
