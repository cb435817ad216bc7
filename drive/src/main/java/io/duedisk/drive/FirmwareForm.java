package io.duedisk.drive;

import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.Numbers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/** The keys that describe the firmware, in the profile of any rotating drive. All have defaults. */
final class FirmwareForm {
    /** As on nearline-8tb, the drive with the most measurements. */
    private static final Firmware SATA = new Firmware(
            32,
            0,
            0,
            1_000_000_000,
            true,
            0,
            32,
            new Firmware.Cache(true, 85_000_000, 5400, 370_000, 170, 80_000_000, 9_000_000, 60_000));

    /** A deeper queue, no NCQ priority, and a small write cache that ships off and has no log. */
    private static final Firmware SAS = new Firmware(
            128,
            0,
            0,
            1_000_000_000,
            false,
            0,
            32,
            new Firmware.Cache(false, 8_000_000, 256, 200_000, 170, 80_000_000, 0, 0));

    /** Drives this fast were nearly all made for SAS or SCSI. */
    private static final int SAS_RPM = 10_000;

    private record Unit(Function<String, Long> parser, LongFunction<String> printer) {
        static final Unit MILLIS = new Unit(Quantities::nanos, Numbers::millions);
        static final Unit LONG_MILLIS = new Unit(text -> Quantities.nanos(text, 60_000), Numbers::millions);
        static final Unit MEGABYTES = new Unit(Quantities::cacheBytes, Numbers::millions);
        static final Unit SWITCH = new Unit(text -> bit(Quantities.isOn(text)), value -> value == 1 ? "on" : "off");

        static Unit count(int least, int most) {
            return new Unit(text -> (long) Quantities.count(text, least, most), Long::toString);
        }
    }

    @SuppressWarnings("ImmutableEnumChecker")
    private enum Key {
        QUEUE_DEPTH(Unit.count(1, 256), Firmware::queueDepth),
        COMMITTED_COMMANDS(Unit.count(0, 255), Firmware::committedCommands),
        AGEING_MS(Unit.MILLIS, Firmware::ageingNanos),
        AGE_LIMIT_MS(Unit.LONG_MILLIS, Firmware::ageLimitNanos),
        NCQ_PRIORITY(Unit.SWITCH, firmware -> bit(firmware.ncqPriority())),
        LEAST_DURATION_LIMIT_MS(Unit.MILLIS, Firmware::leastLimitNanos),
        READ_AHEAD_SEGMENTS(Unit.count(1, 1024), Firmware::readAheadSegments),
        WRITE_CACHE(Unit.SWITCH, firmware -> bit(firmware.cache().shipsOn())),
        WRITE_CACHE_MB(Unit.MEGABYTES, Firmware::writeCacheBytes),
        WRITE_CACHE_EXTENTS(Unit.count(1, 100_000), firmware -> firmware.cache().extents()),
        CACHED_WRITE_MS(Unit.MILLIS, firmware -> firmware.cache().acceptNanos()),
        WRITE_OUT_SEEK_PERCENT(
                Unit.count(50, 1000), firmware -> firmware.cache().seekPercent()),
        WRITE_OUT_SLICE_MS(Unit.MILLIS, firmware -> firmware.cache().sliceNanos()),
        FLUSH_LOG_MS(Unit.MILLIS, firmware -> firmware.cache().logNanos()),
        FLUSH_LOG_EXTENT_MS(Unit.MILLIS, firmware -> firmware.cache().logNanosPerExtent());

        private final Unit unit;
        private final ToLongFunction<Firmware> value;

        Key(Unit unit, ToLongFunction<Firmware> value) {
            this.unit = unit;
            this.value = value;
        }

        String text() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        String lineFor(Firmware firmware) {
            return text() + " = " + valueIn(firmware);
        }

        String valueIn(Firmware firmware) {
            return unit.printer.apply(value.applyAsLong(firmware));
        }
    }

    static final List<String> KEYS = Arrays.stream(Key.values()).map(Key::text).toList();

    private final ProfileFields fields;
    private final Firmware defaults;

    private FirmwareForm(ProfileFields fields, int rpm) {
        this.fields = fields;
        defaults = defaultsAt(rpm);
    }

    static Firmware read(ProfileFields fields, int rpm) {
        return new FirmwareForm(fields, rpm).firmware();
    }

    /** Only the keys that differ from their defaults, so that a drive which needs none keeps its earlier text. */
    static String print(Firmware firmware, int rpm) {
        return Arrays.stream(Key.values())
                .filter(key -> !key.lineFor(firmware).equals(key.lineFor(defaultsAt(rpm))))
                .map(key -> key.lineFor(firmware) + "\n")
                .collect(joining());
    }

    /** The canonical text of a drive, without its lines about the firmware. */
    static String removedFrom(String profile) {
        return profile.replaceAll("(?m)^(?:" + String.join("|", KEYS) + ") = .*\n", "");
    }

    static Map<String, String> figuresOf(Firmware firmware) {
        Map<String, String> figures = new LinkedHashMap<>();
        Arrays.stream(Key.values()).forEach(key -> figures.put(key.text(), key.valueIn(firmware)));
        return figures;
    }

    /** The lines that a profile leaves to their defaults. */
    static List<String> defaulted(ProfileFields fields, Firmware firmware) {
        return Arrays.stream(Key.values())
                .filter(key -> !fields.has(key.text()))
                .map(key -> key.lineFor(firmware))
                .toList();
    }

    private static Firmware defaultsAt(int rpm) {
        return rpm >= SAS_RPM ? SAS : SATA;
    }

    private Firmware firmware() {
        return new Firmware(
                (int) valueOf(Key.QUEUE_DEPTH),
                (int) valueOf(Key.COMMITTED_COMMANDS),
                valueOf(Key.AGEING_MS),
                valueOf(Key.AGE_LIMIT_MS),
                valueOf(Key.NCQ_PRIORITY) == 1,
                valueOf(Key.LEAST_DURATION_LIMIT_MS),
                (int) valueOf(Key.READ_AHEAD_SEGMENTS),
                new Firmware.Cache(
                        valueOf(Key.WRITE_CACHE) == 1,
                        valueOf(Key.WRITE_CACHE_MB),
                        (int) valueOf(Key.WRITE_CACHE_EXTENTS),
                        valueOf(Key.CACHED_WRITE_MS),
                        (int) valueOf(Key.WRITE_OUT_SEEK_PERCENT),
                        valueOf(Key.WRITE_OUT_SLICE_MS),
                        valueOf(Key.FLUSH_LOG_MS),
                        valueOf(Key.FLUSH_LOG_EXTENT_MS)));
    }

    private long valueOf(Key key) {
        return fields.optional(key.text(), key.unit.parser).orElse(key.value.applyAsLong(defaults));
    }

    private static long bit(boolean on) {
        return on ? 1 : 0;
    }
}
