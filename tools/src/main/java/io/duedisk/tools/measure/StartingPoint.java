package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.Unknown.AGEING;
import static io.duedisk.tools.measure.Unknown.AGE_LIMIT;
import static io.duedisk.tools.measure.Unknown.COMMITTED;
import static io.duedisk.tools.measure.Unknown.INNER_SHARE;
import static io.duedisk.tools.measure.Unknown.MIDDLE_SHARE;
import static io.duedisk.tools.measure.Unknown.OUTER_RATE;
import static io.duedisk.tools.measure.Unknown.QUEUE_DEPTH;
import static io.duedisk.tools.measure.Unknown.RPM;
import static io.duedisk.tools.measure.Unknown.SEEK_BEYOND_TRACK;
import static io.duedisk.tools.measure.Unknown.SEEK_SHAPE;
import static io.duedisk.tools.measure.Unknown.TRACK_SEEK;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.duedisk.drive.Capacities;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profile;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RotatingMechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The profile that a fit starts from, and that fills in whatever the results leave open. */
public final class StartingPoint {
    private static final String TYPICAL = """
            capacity = 4 TB
            rpm = 7200
            outer-mb-per-s = 200
            inner-mb-per-s = 100
            average-seek-ms = 8
            """;

    private final @Nullable String disk;
    private final OptionalLong givenCapacity;
    private final OptionalInt givenRpm;
    private final Profile profile;
    private final Map<String, String> figures;

    /** The disk is a preset or a file, or null for a typical drive. */
    public StartingPoint(@Nullable String disk, OptionalLong capacity, OptionalInt rpm) {
        this(
                disk,
                disk == null
                        ? Profiles.read("typical", TYPICAL)
                        : BadInputException.naming("--disk", disk, name -> Profiles.read(name, Profiles.text(name))),
                capacity,
                rpm);
    }

    private StartingPoint(@Nullable String disk, Profile profile, OptionalLong capacity, OptionalInt rpm) {
        this.disk = disk;
        this.profile = profile;
        givenCapacity = capacity;
        givenRpm = rpm;
        if (!(profile.mechanics() instanceof RotatingMechanics drive)) {
            throw new BadInputException("--disk: the paper's kind of disk does not rotate; start from another");
        }
        figures = Profiles.dataSheetOf(drive);
    }

    StartingPoint withMeasured(OptionalLong bytes) {
        return bytes.isPresent() ? new StartingPoint(disk, profile, bytes, givenRpm) : this;
    }

    /** Empty if the user has said nothing of it. */
    OptionalLong capacity() {
        return givenCapacity.isPresent() || disk == null
                ? givenCapacity
                : OptionalLong.of(profile.mechanics().layout().sizeBytes());
    }

    boolean hasGivenCapacity() {
        return givenCapacity.isPresent();
    }

    boolean hasGivenRpm() {
        return givenRpm.isPresent();
    }

    int queueDepth() {
        return profile.mechanics().firmware().queueDepth();
    }

    boolean isTypical() {
        return disk == null;
    }

    /** Whose figures these are. */
    String origin() {
        return disk == null ? "a typical drive" : Printable.line(disk);
    }

    Guess guess() {
        double track = figure("track-seek-ms");
        double beyondTrack = Math.max(0.1, figure("average-seek-ms") - track);
        double outer = figure("outer-mb-per-s");
        double inner = figure("inner-mb-per-s");
        return Guess.NONE
                .with(RPM, givenRpm.orElse((int) figure("rpm")))
                .with(OUTER_RATE, outer)
                .with(INNER_SHARE, inner / outer)
                .with(MIDDLE_SHARE, outer > inner ? (figure("middle-mb-per-s") - inner) / (outer - inner) : 0.5)
                .with(TRACK_SEEK, track)
                .with(SEEK_BEYOND_TRACK, beyondTrack)
                .with(SEEK_SHAPE, (figure("full-seek-ms") - track) / beyondTrack)
                .with(COMMITTED, figure("committed-commands"))
                .with(QUEUE_DEPTH, figure("queue-depth"))
                .with(AGEING, figure("ageing-ms"))
                .with(AGE_LIMIT, figure("age-limit-ms"));
    }

    /** Whether this is a key of the firmware that the profile leaves to its default. */
    boolean leavesOut(String key) {
        return profile.firmwareDefaults().stream().anyMatch(line -> line.startsWith(key + " "));
    }

    Mechanics driveWith(Guess guess) {
        return Profiles.parse("no drive fits the results", textOf(figuresWith(guess)));
    }

    static String textOf(Map<String, String> figures) {
        return figures.entrySet().stream()
                .map(figure -> figure.getKey() + " = " + figure.getValue() + "\n")
                .collect(joining());
    }

    /** The keys and values of this profile once the guess has changed it. */
    Map<String, String> figuresWith(Guess guess) {
        Map<String, String> changed = new LinkedHashMap<>(figures);
        changed.keySet().removeIf(this::leavesOut);
        long bytes = givenCapacity.orElse(profile.mechanics().layout().sizeBytes());
        // Rounded first, so that the three seeks keep their proportions even where they are nearly equal.
        double track = Math.rint(100 * guess.of(TRACK_SEEK)) / 100;
        double beyondTrack = Math.rint(100 * guess.of(SEEK_BEYOND_TRACK)) / 100;
        double outer = Numbers.round(guess.of(OUTER_RATE), 3);
        double inner = outer * guess.of(INNER_SHARE);
        changed.put("capacity", hasGivenCapacity() ? bytes + " bytes" : Capacities.format(bytes));
        changed.put("rpm", Long.toString(Math.round(guess.of(RPM))));
        changed.put("outer-mb-per-s", digits(outer, 3));
        changed.put("middle-mb-per-s", digits(inner + (outer - inner) * guess.of(MIDDLE_SHARE), 3));
        changed.put("inner-mb-per-s", digits(inner, 3));
        changed.put("track-seek-ms", Numbers.format(track, 2));
        changed.put("average-seek-ms", Numbers.format(track + beyondTrack, 2));
        changed.put("full-seek-ms", Numbers.format(track + beyondTrack * guess.of(SEEK_SHAPE), 2));
        // A small file has too few tracks for many heads.
        changed.put("heads", digits(Math.max(1, Math.min(figure("heads"), (double) (bytes >> 30))), 3));
        changed.put("bus-mb-per-s", digits(Math.max(figure("bus-mb-per-s"), outer), 4));
        changed.put("queue-depth", digits(guess.of(QUEUE_DEPTH), 3));
        changed.put("committed-commands", digits(guess.of(COMMITTED), 3));
        changed.put("ageing-ms", Numbers.format(guess.of(AGEING), 1));
        changed.put("age-limit-ms", digits(guess.of(AGE_LIMIT), 3));
        return changed;
    }

    private double figure(String key) {
        return Double.parseDouble(requireNonNull(figures.get(key)));
    }

    private static String digits(double value, int count) {
        return Numbers.format(Numbers.round(value, count));
    }
}
