package io.duedisk.tools.measure;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * A number that the fit looks for. It is searched on the scale of {@code log(value + shift)}, so that a step is a share
 * of the value, and a time can still reach 0.
 */
@SuppressWarnings("ImmutableEnumChecker")
enum Unknown {
    RPM("rpm", new Scale(3000, 20_000, 0, 0.12, 0.3), 4200, 5400, 5900, 7200, 10_000, 15_000),
    OUTER_RATE("outer-mb-per-s", new Scale(1, 600, 0, 0.1, 1.5)),
    /** The inner rate, as a share of the outer. */
    INNER_SHARE("inner-mb-per-s", new Scale(0.2, 1, 0, 0.15, 0.3)),
    /** The rate halfway in, from 0 at the inner rate to 1 at the outer. */
    MIDDLE_SHARE("middle-mb-per-s", new Scale(0.25, 0.75, 0, 0.2, 0.3)),
    TRACK_SEEK("track-seek-ms", new Scale(0.05, 8, 1, 0.3, 0.25)),
    /** The average seek less the track seek. */
    SEEK_BEYOND_TRACK("average-seek-ms", new Scale(0.1, 40, 1, 0.12, 0.6)),
    /** The full seek over the average, both less the track seek: 1.9 if time goes as the distance's root, 3 if linear. */
    SEEK_SHAPE("full-seek-ms", new Scale(1.3, 3.6, 0, 0.2, 0.25)),
    /** What the host adds to each read. It is no part of the drive, and only depth 1 waits for it. */
    HOST_DELAY("", new Scale(0, 3, 2, 0.25, 0.15)),
    HOST_STALL("", new Scale(0, 20, 2, 0.4, 0.5)),
    COMMITTED("committed-commands", new Scale(0, 31, 1, 0, 1.5), 0, 1, 2, 3, 4, 5, 6, 8, 12),
    QUEUE_DEPTH("queue-depth", new Scale(1, 256, 0, 0, 1), 1, 2, 4, 8, 16, 32, 64, 128),
    AGEING("ageing-ms", new Scale(0, 100, 2, 0.4, 1.2), 0, 2, 5, 10, 25),
    AGE_LIMIT(
            "age-limit-ms",
            new Scale(20, 10_000, 0, 0.12, 1.2),
            60,
            100,
            140,
            190,
            250,
            330,
            440,
            580,
            760,
            1000,
            1500,
            2500);

    /**
     * @param step the change by which its effect is found, well above the model's noise; 0 for a whole number
     * @param spread how far drives commonly are from the starting profile
     */
    record Scale(double least, double most, double shift, double step, double spread) {}

    static final List<Unknown> FIRMWARE = List.of(COMMITTED, QUEUE_DEPTH, AGEING, AGE_LIMIT);

    /** The key of the profile that it decides, if any. */
    final String key;

    final Scale scale;

    /** Values to try one by one, where following the slope would not find the best. */
    final List<Double> choices;

    Unknown(String key, Scale scale, double... choices) {
        this.key = key;
        this.scale = scale;
        this.choices = DoubleStream.of(choices).boxed().toList();
    }

    /** Whether the results say anything about it. */
    boolean isShownBy(Measurements all) {
        Predicate<ReadResult> sequential = result -> !result.test().random();
        Predicate<ReadResult> queued = result -> result.test().isQueued();
        Predicate<ReadResult> spread =
                sequential.negate().and(result -> result.percentiles().size() > 1);
        Predicate<ReadResult> seeks = spread.and(queued.negate());
        return switch (this) {
            case OUTER_RATE ->
                all.any(sequential)
                        || (all.any(result -> result.test().blockBytes() >= 512 << 10)
                                && all.any(result -> result.test().blockBytes() <= 128 << 10));
            case INNER_SHARE ->
                all.any(sequential.and(result -> result.test().start() < 0.5))
                        && all.any(sequential.and(result -> result.test().start() >= 0.5));
            case MIDDLE_SHARE ->
                INNER_SHARE.isShownBy(all)
                        && all.results().stream()
                                        .filter(sequential)
                                        .map(result -> result.test().start())
                                        .distinct()
                                        .count()
                                > 2;
            case SEEK_BEYOND_TRACK -> true;
            case RPM, SEEK_SHAPE -> all.any(seeks);
            case TRACK_SEEK -> all.any(seeks.or(queued));
            case HOST_DELAY ->
                all.any(seeks.and(result -> result.test().depth() == 1))
                        && all.any(seeks.and(result -> result.test().depth() == 2));
            case HOST_STALL -> all.any(spread.and(result -> result.test().isNarrow()));
            case COMMITTED, QUEUE_DEPTH -> all.any(queued);
            case AGEING, AGE_LIMIT -> all.any(queued.and(spread));
        };
    }
}
