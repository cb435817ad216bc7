package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.Unknown.AGEING;
import static io.duedisk.tools.measure.Unknown.AGE_LIMIT;
import static io.duedisk.tools.measure.Unknown.COMMITTED;
import static io.duedisk.tools.measure.Unknown.FIRMWARE;
import static io.duedisk.tools.measure.Unknown.QUEUE_DEPTH;
import static io.duedisk.tools.measure.Unknown.RPM;
import static io.duedisk.tools.measure.Unknown.SEEK_BEYOND_TRACK;
import static io.duedisk.tools.measure.Unknown.TRACK_SEEK;
import static java.util.Comparator.comparingDouble;

import io.duedisk.platform.text.Numbers;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/**
 * Finds the drive whose modelled results are closest to the measured ones. It follows {@link Slopes} where it can, and
 * tries the firmware's numbers one by one, since they are whole or have stretches that make no difference.
 */
final class Fit {
    private static final int ROUNDS = 3;

    /** A change in the cost of less than this may be noise. */
    private static final double SIGNIFICANT = 8;

    /** After the first round, only choices within this distance on an unknown's scale are tried again. */
    private static final double NEARBY = 0.75;

    private static final double ANYWHERE = Double.MAX_VALUE;

    private final Measurements measurements;
    private final StartingPoint start;
    private final boolean shortSeeks;
    private final Set<Unknown> fitted = EnumSet.noneOf(Unknown.class);

    /** Those that the search may change now. */
    private final Set<Unknown> free = EnumSet.noneOf(Unknown.class);

    private Trial best;

    Fit(Measurements measurements, StartingPoint start) {
        this.measurements = measurements;
        this.start = start;
        shortSeeks = measurements.any(result -> result.test().isNarrow());
        Stream.of(Unknown.values())
                .filter(unknown -> unknown.isShownBy(measurements) && !(unknown == RPM && start.hasGivenRpm()))
                .forEach(fitted::add);
        boolean apart = measurements.any(
                result -> result.test().isWide() && !result.test().isQueued());
        List<ReadResult> withoutQueues = measurements.results().stream()
                .filter(result -> !apart || !result.test().isQueued())
                .toList();
        best = new Trial(start, withoutQueues, start.guess());
        fitMechanics();
        best = new Trial(start, measurements.results(), best.guess());
        fitFirmware();
    }

    Guess guess() {
        return best.guess();
    }

    /** Otherwise it is assumed. */
    boolean isFitted(Unknown unknown) {
        return fitted.contains(unknown);
    }

    private void fitMechanics() {
        fitted.stream().filter(unknown -> !FIRMWARE.contains(unknown)).forEach(free::add);
        // Even bare IOPS rule some speeds out.
        if (!start.hasGivenRpm()) {
            free.add(RPM);
        }
        for (int round = 0; round < ROUNDS; round++) {
            best = new Slopes(best, free).descend(best);
        }
        // With nothing to hold it, what the model gets wrong about a real queue would pass for another speed.
        if (!shortSeeks) {
            settleRpm();
        }
    }

    private void fitFirmware() {
        fitted.stream().filter(FIRMWARE::contains).forEach(free::add);
        Slopes first = new Slopes(best, free);
        choose(choices(best, COMMITTED, ANYWHERE), first);
        choose(choices(best, AGEING, ANYWHERE), first);
        // Two numbers that can stand in for each other are tried in pairs.
        choose(choices(best, AGE_LIMIT, ANYWHERE).flatMap(trial -> choices(trial, QUEUE_DEPTH, ANYWHERE)), first);
        for (int round = 1; round < ROUNDS; round++) {
            Slopes slopes = new Slopes(best, free);
            choose(choices(best, AGE_LIMIT, NEARBY).flatMap(trial -> choices(trial, QUEUE_DEPTH, NEARBY)), slopes);
            choose(choices(best, COMMITTED, NEARBY).flatMap(trial -> choices(trial, AGEING, ANYWHERE)), slopes);
        }
        settleRpm();
        settleAgeLimit();
        settleQueueDepth();
    }

    /** The trial itself, and one for each other choice within the distance. */
    private Stream<Trial> choices(Trial from, Unknown unknown, double within) {
        Guess guess = from.guess();
        DoublePredicate near = value -> value != guess.of(unknown)
                && Math.abs(guess.with(unknown, value).positionOf(unknown) - guess.positionOf(unknown)) < within;
        return Stream.concat(
                Stream.of(from),
                unknown.choices.stream()
                        .filter(value -> free.contains(unknown) && near.test(value))
                        .map(value -> from.with(unknown, value)));
    }

    /** Another choice suits other values of the rest, so it is judged by what a step would make of it. */
    private void choose(Stream<Trial> trials, Slopes slopes) {
        Trial chosen = slopes.descend(trials.map(trial -> Map.entry(trial, slopes.costAfterStep(trial)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey());
        best = chosen.cost() < best.cost() ? chosen : best;
    }

    /** Drives turn at a few speeds. Only short seeks show the rotation well enough to find another. */
    private void settleRpm() {
        if (!free.remove(RPM)) {
            return;
        }
        Trial anySpeed = best;
        Slopes slopes = new Slopes(best, free);
        List<Trial> usual = Stream.concat(Stream.of(start.guess().of(RPM)), RPM.choices.stream())
                .distinct()
                .sorted(comparingDouble(
                        rpm -> Math.abs(Math.log(rpm / anySpeed.guess().of(RPM)))))
                .limit(shortSeeks ? 2 : 5)
                .map(rpm -> slopes.descend(anySpeed.with(RPM, rpm)))
                .sorted(comparingDouble(trial -> trial.cost() + (shortSeeks ? 0 : oddnessOfSpeed(trial.guess()))))
                .toList();
        best = usual.get(0);
        boolean apart = Math.abs(anySpeed.guess().of(RPM) / guess().of(RPM) - 1) > 0.03;
        if (shortSeeks && apart && isClearlyBetter(anySpeed, best)) {
            best = anySpeed;
        }
        if (!shortSeeks && usual.stream().skip(1).anyMatch(other -> other.misfit() < best.misfit() + SIGNIFICANT)) {
            fitted.remove(RPM);
        }
    }

    /** Long seeks fit several speeds. But on most drives, the average seek is a little under one revolution. */
    private double oddnessOfSpeed(Guess guess) {
        double revolutions = (guess.of(TRACK_SEEK) + guess.of(SEEK_BEYOND_TRACK)) * guess.of(RPM) / 60_000;
        double oddness = Math.log(revolutions / 0.95) / 0.18;
        return oddness * oddness + (guess.of(RPM) == start.guess().of(RPM) ? 0 : SIGNIFICANT);
    }

    /** Some age limit can mimic any shallower queue, so it is believed only if no queue fits without one. */
    private void settleAgeLimit() {
        if (!fitted.contains(AGE_LIMIT)) {
            return;
        }
        Trial unlimited = choices(best.with(AGE_LIMIT, AGE_LIMIT.scale.most()), QUEUE_DEPTH, ANYWHERE)
                .min(comparingDouble(Trial::cost))
                .orElseThrow();
        if (!isClearlyBetter(best, unlimited)) {
            fitted.remove(AGE_LIMIT);
            best = unlimited;
            best = best.with(
                    AGE_LIMIT, Math.max(start.guess().of(AGE_LIMIT), Numbers.round(1.25 * longestWaitMillis(), 2)));
        }
    }

    /** The longest p99 inside the drive, which leaves out a read's wait for room in it. */
    private double longestWaitMillis() {
        return best.modelled().stream()
                .mapToDouble(result -> result.millisAt(99)
                        - 1e3 * Math.max(0, result.test().depth() - guess().of(QUEUE_DEPTH)) / result.iops())
                .max()
                .orElse(0);
    }

    /** The worse that even the best fits, the less a difference means. */
    private static boolean isClearlyBetter(Trial one, Trial other) {
        return other.misfit() - one.misfit() > SIGNIFICANT + 0.2 * one.misfit();
    }

    private void settleQueueDepth() {
        if (!fitted.contains(QUEUE_DEPTH)) {
            return;
        }
        Trial usual = best;
        double depth = guess().of(QUEUE_DEPTH);
        if (!isClearlyBetter(usual, usual.with(QUEUE_DEPTH, QUEUE_DEPTH.scale.most()))) {
            // No test filled it, so it could be any deeper one.
            fitted.remove(QUEUE_DEPTH);
            best = usual.with(QUEUE_DEPTH, Math.max(start.queueDepth(), Math.min(depth, measurements.deepest())));
            return;
        }
        // Most queues hold a power of two, so another depth needs clear evidence.
        best = Stream.of(0.625, 0.75, 1.25, 1.5)
                .map(factor -> usual.with(QUEUE_DEPTH, Math.rint(factor * depth)))
                .filter(unusual -> isClearlyBetter(unusual, usual))
                .min(comparingDouble(Trial::cost))
                .orElse(usual);
    }
}
