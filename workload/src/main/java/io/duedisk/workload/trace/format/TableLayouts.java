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
import static io.duedisk.workload.trace.format.TraceUnits.BYTE;
import static io.duedisk.workload.trace.format.TraceUnits.MICROSECOND;
import static io.duedisk.workload.trace.format.TraceUnits.MILLISECOND;
import static io.duedisk.workload.trace.format.TraceUnits.NANOSECOND;
import static io.duedisk.workload.trace.format.TraceUnits.SECOND;
import static io.duedisk.workload.trace.format.TraceUnits.SECTOR;

import io.duedisk.workload.trace.format.TableLayout.Kind;
import java.math.BigDecimal;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The formats that are plain tables. Each needs a line in {@link TraceFormat} too. */
final class TableLayouts {
    private static final Predicate<String> NUMBER = NumberParser::isNumber;
    private static final Predicate<String> WORD = NUMBER.negate();
    private static final Predicate<String> SMALL = between(0, 65_535);
    private static final Predicate<String> UNIX_SECONDS = between(1_000_000_000L, 4_000_000_000L);
    private static final Predicate<String> UNIX_MICROS = between(1_000_000_000_000_000L, 4_000_000_000_000_000L);

    /** The ten low bits and the four high ones are all that DiskSim defines. */
    private static final Predicate<String> DISKSIM_FLAGS =
            matching("(?i)(0x)?(\\p{XDigit}0000|0*)[0-3]?\\p{XDigit}{1,2}(\\.0)?");

    static final TableLayout OWN = TableLayout.of(Kind.NAMED, MILLISECOND, BYTE, BYTE)
            .column("time_ms", TIME)
            .optional("op", OP)
            .column("offset", OFFSET)
            .column("length", LENGTH)
            .optional("deadline_ms", DEADLINE)
            .optional("class", CLASS);

    static final TableLayout BIOSNOOP = TableLayout.of(Kind.ORDERED, SECOND, SECTOR, BYTE)
            .ops(OpCodes.RWBS)
            .dialect(new BiosnoopDialect())
            .column("TIME(s)", END, NUMBER.or(BiosnoopDialect.TIME_OF_DAY.asMatchPredicate()))
            .column("COMM", PROCESS)
            .column("PID", UNUSED, NUMBER)
            .column("DISK", DEVICE, WORD)
            .column("T", OP)
            .column("SECTOR", OFFSET)
            .column("BYTES", LENGTH)
            .optional("QUE(ms)", QUEUED)
            .column("LAT(ms)", LATENCY);

    /** That of perf-tools. It prints the start only with -s, and the end only with -t. */
    static final TableLayout IOSNOOP = TableLayout.of(Kind.HEADED, SECOND, SECTOR, BYTE)
            .ops(OpCodes.RWBS)
            .optional("STARTs", TIME)
            .optional("ENDs", END)
            .column("COMM", PROCESS)
            .column("PID", UNUSED)
            .column("TYPE", OP)
            .column("DEV", DEVICE)
            .column("BLOCK", OFFSET)
            .column("BYTES", LENGTH)
            .column("LATms", LATENCY);

    /** Times are Windows file times, in ticks of 100 ns. */
    static final TableLayout MSR = TableLayout.of(Kind.ORDERED, BigDecimal.valueOf(100), BYTE, BYTE)
            .column("Timestamp", TIME)
            .column("Hostname", DEVICE)
            .column("DiskNumber", DEVICE, NUMBER)
            .column("Type", OP)
            .column("Offset", OFFSET)
            .column("Size", LENGTH)
            .column("ResponseTime", UNUSED, NUMBER);

    static final TableLayout SPC = TableLayout.of(Kind.ORDERED_OPEN_ENDED, SECOND, SECTOR, BYTE)
            .dialect(Dialect.noting(
                    "assumed blocks of 512 bytes; if the trace's description has another size, give --columns"
                            + " device=1,offset=2,length=3,op=4,time=5 --time-unit s --offset-unit SIZE"))
            .column("ASU", DEVICE, SMALL)
            .column("LBA", OFFSET)
            .column("Size", LENGTH)
            .column("Opcode", OP)
            .column("Timestamp", TIME);

    static final TableLayout DISKSIM = diskSim(DiskSimDialect.SECTORS, SECTOR, "sector", "sectors");

    static final TableLayout DISKSIM_BYTES = diskSim(DiskSimDialect.BYTES, BYTE, "byte offset", "bytes");

    /**
     * The idle time comes before its request. DiskSim itself waits after it, but only this reading puts the published
     * traces' completions at nearby sectors a whole number of revolutions apart.
     */
    static final TableLayout DISKSIM_VALIDATE = TableLayout.of(Kind.ORDERED, MICROSECOND, SECTOR, SECTOR)
            .column("R or W", OP)
            .column("buffer action", UNUSED, WORD)
            .column("sector", OFFSET)
            .column("sectors", LENGTH)
            .column("service time", SERVICE)
            .column("idle time", IDLE);

    static final TableLayout ALIBABA = TableLayout.of(Kind.ORDERED, MICROSECOND, BYTE, BYTE)
            .column("device_id", DEVICE, NUMBER)
            .column("opcode", OP)
            .column("offset", OFFSET)
            .column("length", LENGTH)
            .column("timestamp", TIME, UNIX_MICROS);

    static final TableLayout TENCENT = TableLayout.of(Kind.ORDERED, SECOND, SECTOR, SECTOR)
            .ops(OpCodes.ONE_IS_WRITE)
            .column("Timestamp", TIME, UNIX_SECONDS)
            .column("Offset", OFFSET)
            .column("Size", LENGTH, SMALL)
            .column("IOType", OP)
            .column("VolumeID", DEVICE, NUMBER);

    /** The type is blank where the capture missed the response. */
    static final TableLayout SYSTOR = TableLayout.of(Kind.ORDERED, SECOND, BYTE, BYTE)
            .column("Timestamp", TIME, matching("[1-3]\\d{9}([.,]\\d+)?"))
            .column("Response", UNUSED, NUMBER.or(String::isEmpty))
            .column("IOType", OP)
            .column("LUN", DEVICE, SMALL)
            .column("Offset", OFFSET)
            .column("Size", LENGTH);

    static final TableLayout FIU = TableLayout.of(Kind.ORDERED, NANOSECOND, SECTOR, SECTOR)
            .dialect(
                    Dialect.noting(
                            "this set hashes its data in pieces of at most 4KiB, so neighbouring rows may have been one request; they were not joined"))
            .column("ts", TIME)
            .column("pid", UNUSED, NUMBER)
            .column("process", PROCESS)
            .column("lba", OFFSET)
            .column("size", LENGTH)
            .column("op", OP)
            .column("major", DEVICE, SMALL)
            .column("minor", DEVICE, NUMBER)
            .column("md5", UNUSED, matching("\\p{XDigit}+"));

    static final TableLayout CLOUDPHYSICS = TableLayout.of(Kind.ORDERED, SECOND, SECTOR, BYTE)
            .ops(OpCodes.SCSI)
            .dialect(new CloudPhysicsDialect())
            .column("version", UNUSED, between(1, 2))
            .column("time", TIME)
            .column("op", OP, matching("(?i)(0x)?[028a][8a]"))
            .column("size", LENGTH, cell -> NumberParser.roughly(cell) % SECTOR == 0)
            .column("lbn", OFFSET);

    /** Not a trace, but easily taken for one. The size is zero in a log of averages. */
    static final TableLayout FIO_MEASUREMENTS = TableLayout.of(Kind.ORDERED_OPEN_ENDED, MILLISECOND, BYTE, BYTE)
            .ops(OpCodes.ONE_IS_WRITE)
            .column("msec", TIME, matching("\\d+"))
            .column("value", UNUSED, between(0, Long.MAX_VALUE))
            .column("direction", UNUSED, between(0, 2))
            .column("block size", LENGTH, between(0, 0).or(between(SECTOR, Long.MAX_VALUE)));

    private TableLayouts() {}

    private static TableLayout diskSim(Dialect dialect, int unitBytes, String offset, String length) {
        return TableLayout.of(Kind.ORDERED, MILLISECOND, unitBytes, unitBytes)
                .ops(OpCodes.DISKSIM_FLAGS)
                .dialect(dialect)
                .column("time", TIME)
                .column("device", DEVICE, NUMBER)
                .column(offset, OFFSET)
                .column(length, LENGTH, between(0, 0).negate())
                .column("flags", OP, DISKSIM_FLAGS);
    }

    private static Predicate<String> between(long least, long most) {
        return cell -> NumberParser.roughly(cell) >= least && NumberParser.roughly(cell) <= most;
    }

    private static Predicate<String> matching(String regex) {
        return Pattern.compile(regex).asMatchPredicate();
    }
}
