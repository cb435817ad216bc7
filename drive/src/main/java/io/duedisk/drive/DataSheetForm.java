package io.duedisk.drive;

import static io.duedisk.platform.text.Numbers.millions;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The profile that gives what a data sheet does. Zones and a seek curve are worked out to agree with it. */
final class DataSheetForm {
    static final List<String> KEYS = List.of(
            "name",
            "capacity",
            "rpm",
            "outer-mb-per-s",
            "middle-mb-per-s",
            "inner-mb-per-s",
            "average-seek-ms",
            "random-reads-per-s",
            "track-seek-ms",
            "full-seek-ms",
            "heads",
            "overhead-ms",
            "hit-overhead-ms",
            "min-position-ms",
            "bus-mb-per-s",
            "read-ahead-sectors");

    // What data sheets seldom say is assumed to be as on a SATA drive of today.
    private static final long TRACK_SEEK_NANOS = 600_000;
    private static final long OVERHEAD_NANOS = 200_000;
    private static final long HIT_OVERHEAD_NANOS = 30_000;
    private static final long BUS_BYTES_PER_SECOND = 600_000_000;
    private static final int READ_AHEAD_SECTORS = 2048;

    private static final int SEEK_POINTS = 32;
    private static final double LONGEST_SEEK_NANOS = 1e9;
    private static final int BISECTIONS = 22;

    /** An arm that accelerates for half of the way and then brakes takes a time in the square root of the distance. */
    private static final double SEEK_EXPONENT = 0.5;

    /** Random 4 KiB reads a second, such as {@code 85}, {@code 168 at depth 16} or {@code 168 IOPS (QD16)}. */
    private record Reads(double perSecond, int depth) {
        private static final Pattern WITH_DEPTH =
                Pattern.compile("(.*?),? ?\\(?(?:at |@ ?)?(?:qd|(?:queue )?depth|iodepth)(?: of)? ?=? ?(\\d+)\\)?");

        static Reads parse(String text, int mostDepth) {
            Matcher form = WITH_DEPTH.matcher(text);
            return form.matches()
                    ? new Reads(
                            Quantities.perSecond(form.group(1)),
                            BadInputException.naming(
                                    "the depth", form.group(2), depth -> Quantities.count(depth, 1, mostDepth)))
                    : new Reads(Quantities.perSecond(text), 1);
        }
    }

    private final String name;
    private final ProfileFields fields;
    private final long trackSeekNanos;
    private final Controller controller;
    private final Geometry geometry;
    private final Firmware firmware;

    private DataSheetForm(String name, ProfileFields fields) {
        this.name = name;
        this.fields = fields;
        trackSeekNanos = fields.optional("track-seek-ms", Quantities::nanos).orElse(TRACK_SEEK_NANOS);
        controller = new Controller(
                fields.optional("overhead-ms", Quantities::nanos).orElse(OVERHEAD_NANOS),
                fields.optional("hit-overhead-ms", Quantities::nanos).orElse(HIT_OVERHEAD_NANOS),
                fields.optional("min-position-ms", Quantities::nanos).orElse(trackSeekNanos),
                fields.optional("bus-mb-per-s", Quantities::busBytesPerSecond).orElse(BUS_BYTES_PER_SECOND),
                fields.optional("read-ahead-sectors", MeasuredForm::readAheadSectors)
                        .orElse(READ_AHEAD_SECTORS));
        geometry = DataSheetZones.read(fields, controller.busBytesPerSecond());
        firmware = FirmwareForm.read(fields, geometry.rpm());
    }

    static RotatingMechanics read(String name, ProfileFields fields) {
        fields.allowOnly(KEYS, FirmwareForm.KEYS, "a profile from a data sheet");
        return new DataSheetForm(name, fields).fitSeeks();
    }

    /** The figures from which {@link #read} makes a drive much like this one. */
    static Map<String, String> figuresOf(RotatingMechanics drive) {
        Geometry geometry = drive.geometry();
        Controller controller = drive.controller();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("capacity", Long.toString(geometry.bytes()));
        figures.put("rpm", Integer.toString(geometry.rpm()));
        figures.put("outer-mb-per-s", figure(1e3 / geometry.nanosPerByte(geometry.outermost())));
        figures.put("middle-mb-per-s", figure(1e3 / geometry.middleNanosPerByte()));
        figures.put("inner-mb-per-s", figure(1e3 / geometry.nanosPerByte(geometry.innermost())));
        figures.put("average-seek-ms", millions(drive.averageSeekNanos()));
        figures.put("track-seek-ms", millions(drive.positioningNanos(1)));
        figures.put("full-seek-ms", millions(drive.fullSeekNanos()));
        figures.put("heads", Integer.toString(geometry.heads()));
        figures.put("overhead-ms", millions(controller.overheadNanos()));
        figures.put("hit-overhead-ms", millions(controller.hitOverheadNanos()));
        figures.put("bus-mb-per-s", millions(controller.busBytesPerSecond()));
        figures.put("read-ahead-sectors", Integer.toString(controller.readAheadSectors()));
        return figures;
    }

    private RotatingMechanics fitSeeks() {
        if (fields.has("average-seek-ms") && fields.has("random-reads-per-s")) {
            throw fields.error("random-reads-per-s", "give this or average-seek-ms, not both; each decides the other");
        }
        return fields.has("random-reads-per-s") ? fitReads() : fitAverageSeek();
    }

    private RotatingMechanics fitReads() {
        String key = "random-reads-per-s";
        Reads reads = fields.required(key, text -> Reads.parse(text, firmware.queueDepth()));
        String advice = reads.depth > 1
                ? "Check its depth, and that it is not the figure for writes"
                : "A data sheet's figure is usually for queue depth 16; if so, write '"
                        + Numbers.format(reads.perSecond) + " at depth 16'";
        RotatingMechanics drive = fit(
                key,
                1e9 / reads.perSecond,
                tried -> RandomReads.meanNanos(tried, reads.depth),
                mean -> figure(1e9 / mean),
                advice);
        if (seeksTooFast(drive)) {
            fields.doubt(
                    key,
                    "at queue depth " + reads.depth + " this needs an average seek of "
                            + figure((double) drive.averageSeekNanos() / 1e6)
                            + " ms, which is too short for a drive of "
                            + geometry.rpm() + " rpm, so results will be too good. " + advice);
        }
        return drive;
    }

    private RotatingMechanics fitAverageSeek() {
        String key = "average-seek-ms";
        long nanos = fields.optional(key, Quantities::nanos)
                .orElseThrow(() -> fields.error("average-seek-ms or random-reads-per-s is missing"));
        String advice = "A data sheet's 'average latency' is half a revolution, here "
                + figure(geometry.revolutionNanos() / 2e6) + " ms, and not the seek. If it gives no average seek, give"
                + " its IOPS instead, as in 'random-reads-per-s = 168 at depth 16'";
        RotatingMechanics drive =
                fit(key, (double) nanos, RotatingMechanics::averageSeekNanos, mean -> figure(mean / 1e6), advice);
        if (seeksTooFast(drive)) {
            fields.doubt(
                    key,
                    "this is too short for a drive of " + geometry.rpm() + " rpm, so results will be too good. "
                            + advice);
        }
        return drive;
    }

    /** Average seeks are over 7 ms at 7,200 rpm, and over 3 ms even on the small platters of faster drives. */
    private boolean seeksTooFast(RotatingMechanics drive) {
        double halfRevolutions = (double) drive.averageSeekNanos() / (geometry.revolutionNanos() / 2);
        return halfRevolutions < (geometry.rpm() < 10_000 ? 1.35 : 1.05);
    }

    /** Finds, by bisection, the drive of the family whose mean time is the wanted one. */
    private RotatingMechanics fit(
            String key,
            double wantedNanos,
            ToLongFunction<RotatingMechanics> mean,
            DoubleFunction<String> asWritten,
            String adviceIfTooFast) {
        DoubleFunction<RotatingMechanics> family = family();
        double least = (double) mean.applyAsLong(family.apply(0));
        double most = (double) mean.applyAsLong(family.apply(1));
        if (wantedNanos < least || wantedNanos > most) {
            throw fields.error(
                    key,
                    "this drive cannot do that; with its other figures, the limit is "
                            + (wantedNanos < least
                                    ? asWritten.apply(least) + ". " + adviceIfTooFast
                                    : asWritten.apply(most)));
        }
        double low = 0;
        double high = 1;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            if ((double) mean.applyAsLong(family.apply(middle)) < wantedNanos) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return family.apply(high);
    }

    /** Drives from the fastest, at 0, to the slowest, at 1. They differ in the full seek or else in the exponent. */
    private DoubleFunction<RotatingMechanics> family() {
        if (!fields.has("full-seek-ms")) {
            return slowness -> drive(slowness * (LONGEST_SEEK_NANOS - (double) trackSeekNanos), SEEK_EXPONENT);
        }
        long spanNanos = fields.required("full-seek-ms", Quantities::nanos) - trackSeekNanos;
        if (spanNanos < 0) {
            throw fields.error("full-seek-ms", "it cannot be below track-seek-ms, " + millions(trackSeekNanos));
        }
        return slowness -> drive((double) spanNanos, 1.5 - 1.4 * slowness);
    }

    /** A seek takes {@code track seek + span × share of the stroke ^ exponent}. Points are closest where that bends most. */
    private RotatingMechanics drive(double spanNanos, double exponent) {
        int stroke = (int) geometry.cylinders() - 1;
        List<SeekCurve.Point> points = new ArrayList<>(List.of(new SeekCurve.Point(1, trackSeekNanos)));
        for (int i = 1; i <= SEEK_POINTS; i++) {
            double step = (double) i / SEEK_POINTS;
            int distance = (int) Math.round(stroke * step * step * step);
            if (distance > points.get(points.size() - 1).cylinders()) {
                double nanos = spanNanos * StrictMath.pow((distance - 1.0) / (stroke - 1), exponent);
                points.add(new SeekCurve.Point(distance, trackSeekNanos + Math.round(nanos)));
            }
        }
        return new RotatingMechanics(name, geometry, new SeekCurve(List.copyOf(points)), controller, firmware);
    }

    private static String figure(double value) {
        return Numbers.format(value, 2);
    }
}
