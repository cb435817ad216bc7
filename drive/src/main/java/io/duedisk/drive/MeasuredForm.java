package io.duedisk.drive;

import static io.duedisk.platform.text.Numbers.millions;
import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** The profile that gives every number of the model. It is also the canonical text of any rotating drive. */
final class MeasuredForm {
    static final List<String> KEYS = List.of(
            "name",
            "rpm",
            "heads",
            "zones",
            "seek-ms",
            "overhead-ms",
            "hit-overhead-ms",
            "min-position-ms",
            "bus-mb-per-s",
            "read-ahead-sectors");

    /** Keeps the canonical text under 64 KiB. */
    private static final int MOST_PAIRS = 1000;

    private static final int MOST_READ_AHEAD_SECTORS = 1 << 20;

    /** Measured curves have small dips. A seek below this share of a shorter seek's time is a typing error. */
    private static final double DEEPEST_DIP = 0.9;

    private static final Pattern BETWEEN_PAIRS = Pattern.compile("[,;]? |;|,(?=\\d+[x:])");

    private MeasuredForm() {}

    static RotatingMechanics read(String name, ProfileFields fields) {
        fields.allowOnly(KEYS, FirmwareForm.KEYS, "a measured profile");
        Geometry geometry = new Geometry(
                fields.required("rpm", Quantities::rpm),
                fields.required("heads", Quantities::heads),
                fields.required("zones", MeasuredForm::zones));
        if (geometry.tracks() > Geometry.MOST_TRACKS) {
            throw fields.error(
                    "zones", "these make " + geometry.tracks() + " tracks; " + Geometry.MOST_TRACKS + " is the most");
        }
        return new RotatingMechanics(
                name,
                geometry,
                fields.required("seek-ms", MeasuredForm::seekCurve),
                new Controller(
                        fields.required("overhead-ms", Quantities::nanos),
                        fields.required("hit-overhead-ms", Quantities::nanos),
                        fields.required("min-position-ms", Quantities::nanos),
                        fields.required("bus-mb-per-s", Quantities::busBytesPerSecond),
                        fields.required("read-ahead-sectors", MeasuredForm::readAheadSectors)),
                FirmwareForm.read(fields, geometry.rpm()));
    }

    static String print(String name, Geometry geometry, SeekCurve seekCurve, Controller controller) {
        String zones = geometry.zones().stream()
                .map(zone -> zone.cylinders() + "x" + zone.sectorsPerTrack())
                .collect(joining(" "));
        String seeks = seekCurve.points().stream().map(MeasuredForm::print).collect(joining(" "));
        return "name = " + DriveNames.escaped(name)
                + "\nrpm = " + geometry.rpm()
                + "\nheads = " + geometry.heads()
                + "\nzones = " + zones
                + "\nseek-ms = " + seeks
                + "\noverhead-ms = " + millions(controller.overheadNanos())
                + "\nhit-overhead-ms = " + millions(controller.hitOverheadNanos())
                + "\nmin-position-ms = " + millions(controller.minPositionNanos())
                + "\nbus-mb-per-s = " + millions(controller.busBytesPerSecond())
                + "\nread-ahead-sectors = " + controller.readAheadSectors()
                + "\n";
    }

    private static String print(SeekCurve.Point point) {
        return point.cylinders() + ":" + millions(point.nanos());
    }

    static int readAheadSectors(String text) {
        return Quantities.count(text, 0, MOST_READ_AHEAD_SECTORS);
    }

    private static List<Geometry.Zone> zones(String text) {
        return pairs(
                text.replace('×', 'x').replace('*', 'x'),
                "x",
                "cylinders x sectors a track, such as 1200x186",
                (cylinders, sectors) -> new Geometry.Zone(
                        Quantities.count(cylinders, 1, Geometry.MOST_TRACKS),
                        Quantities.count(sectors, 1, Geometry.MOST_SECTORS_PER_TRACK)));
    }

    private static SeekCurve seekCurve(String text) {
        List<SeekCurve.Point> points = pairs(
                text.replaceFirst("^0:0(?:\\.0*)? ", ""),
                ":",
                "cylinders:ms, such as 40:3.7",
                (cylinders, time) -> new SeekCurve.Point(
                        Quantities.count(cylinders, 1, Geometry.MOST_TRACKS), Quantities.nanos(time)));
        SeekCurve.Point slowest = points.get(0);
        for (int i = 1; i < points.size(); i++) {
            SeekCurve.Point point = points.get(i);
            if (point.cylinders() <= points.get(i - 1).cylinders()) {
                throw new BadInputException(
                        "distances must rise, but " + print(point) + " follows " + print(points.get(i - 1)));
            }
            if ((double) point.nanos() < DEEPEST_DIP * (double) slowest.nanos()) {
                throw new BadInputException(
                        "a longer seek cannot be much quicker, but " + print(point) + " follows " + print(slowest));
            }
            slowest = point.nanos() > slowest.nanos() ? point : slowest;
        }
        return new SeekCurve(points);
    }

    private static <T> List<T> pairs(String text, String joint, String shape, BiFunction<String, String, T> parser) {
        List<T> pairs = new ArrayList<>();
        for (String pair : BETWEEN_PAIRS.split(text.replaceAll(" ?" + joint + " ?", joint), -1)) {
            String[] halves = pair.split(joint, -1);
            if (halves.length != 2) {
                throw new BadInputException(Printable.quote(pair) + " is not " + shape);
            }
            if (pairs.size() == MOST_PAIRS) {
                throw new BadInputException("there are too many; " + MOST_PAIRS + " is the most");
            }
            pairs.add(BadInputException.naming(
                    "in " + Printable.quote(pair), halves[0], first -> parser.apply(first, halves[1])));
        }
        return List.copyOf(pairs);
    }
}
