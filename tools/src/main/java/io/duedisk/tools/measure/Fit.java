package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.Unknown.AGE_LIMIT;
import static io.duedisk.tools.measure.Unknown.FIRMWARE;
import static io.duedisk.tools.measure.Unknown.HOST_DELAY;
import static io.duedisk.tools.measure.Unknown.QUEUE_DEPTH;
import static io.duedisk.tools.measure.Unknown.RPM;
import static java.util.Comparator.comparingDouble;

import io.duedisk.drive.Mechanics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Finds the drive whose modelled results are closest to the measured ones, by least squares. The distance from the
 * starting profile counts a little too, so that what the results leave open stays as it was.
 *
 * <p>A modelled result is noisy, and the firmware's numbers are whole or have flat stretches. So the search takes
 * Gauss-Newton steps along slopes that it measures over wide intervals, and between them tries each unknown's choices.
 */
final class Fit {
    private static final int ROUNDS = 3;

    /** In an unknown's own steps. Further than that, its slope says little. */
    private static final double LONGEST_MOVE = 3;

    /** A rise in the cost of less than this may be noise. */
    private static final double SIGNIFICANT = 8;

    /** After the first round, only the choices within this distance on the unknown's scale are tried again. */
    private static final double NEARBY = 0.75;

    private record Trial(Guess guess, List<ReadResult> modelled, RealVector residuals) {
        double cost() {
            return residuals.dotProduct(residuals);
        }

        /** The cost without the departures from the starting profile, which come first. */
        double misfit() {
            RealVector departures = residuals.getSubVector(0, Unknown.values().length);
            return cost() - departures.dotProduct(departures);
        }
    }

    private final Measurements measurements;
    private final StartingPoint start;
    private final Guess prior;
    private final Set<Unknown> fitted = EnumSet.noneOf(Unknown.class);

    /** Those that the search may change now. */
    private final Set<Unknown> free = EnumSet.noneOf(Unknown.class);

    private List<ReadResult> measured;
    private Trial best;

    Fit(Measurements measurements, StartingPoint start) {
        this.measurements = measurements;
        this.start = start;
        prior = start.guess();
        Stream.of(Unknown.values())
                .filter(unknown -> unknown.isShownBy(measurements))
                .forEach(fitted::add);
        // The mechanics come first, from the tests in which the firmware has no choice to make: what the model gets
        // wrong about a real drive's queue would otherwise pass for another speed of rotation.
        boolean apart = measurements.any(
                result -> result.test().isWide() && !result.test().isQueued());
        measured = measurements.results().stream()
                .filter(result -> !apart || !result.test().isQueued())
                .toList();
        fitted.stream().filter(unknown -> !FIRMWARE.contains(unknown)).forEach(free::add);
        // Even bare IOPS rule some speeds out.
        free.add(RPM);
        if (start.hasGivenRpm()) {
            free.remove(RPM);
            fitted.remove(RPM);
        }
        best = trial(prior);
        for (int round = 0; round < ROUNDS; round++) {
            best = descended(best, new Slopes());
        }
        if (free.contains(RPM)) {
            settleRpm();
        }
        measured = measurements.results();
        fitted.stream().filter(FIRMWARE::contains).forEach(free::add);
        best = trial(best.guess);
        for (int round = 0; round < ROUNDS; round++) {
            Slopes slopes = new Slopes();
            for (Unknown unknown : FIRMWARE) {
                choose(unknown, round == 0 ? Double.MAX_VALUE : NEARBY, slopes);
            }
            best = descended(best, slopes);
        }
        assumeUnlessReached(QUEUE_DEPTH, measurements.deepest());
        assumeUnlessReached(AGE_LIMIT, Double.MAX_VALUE);
        tryUnusualDepths();
    }

    Guess guess() {
        return best.guess;
    }

    /** Otherwise it is assumed. */
    boolean isFitted(Unknown unknown) {
        return fitted.contains(unknown);
    }

    /** Steps downhill for as long as that helps. */
    private Trial descended(Trial from, Slopes slopes) {
        Trial lowest = from;
        double length = 1;
        for (int step = 0; step < 3; step++) {
            Trial next = trial(slopes.step(lowest, length));
            if (next.cost() < lowest.cost()) {
                lowest = next;
            } else {
                length /= 2;
            }
        }
        return lowest;
    }

    /** Another choice suits other values of the rest, so the most promising is judged after a step. */
    private void choose(Unknown unknown, double within, Slopes slopes) {
        if (!free.contains(unknown)) {
            return;
        }
        Trial from = best;
        unknown.choices.stream()
                .map(value -> from.guess.with(unknown, value))
                .filter(guess -> guess.of(unknown) != from.guess.of(unknown))
                .filter(guess -> Math.abs(guess.positionOf(unknown) - from.guess.positionOf(unknown)) < within)
                .map(guess -> firmwareTrial(guess, from))
                .min(comparingDouble(slopes::costAfterStep))
                .ifPresent(chosen -> best = lowest(Stream.of(from, chosen, trial(slopes.step(chosen, 1)))));
    }

    /** Drives turn at a few speeds. Only short seeks show the rotation well enough to find another. */
    private void settleRpm() {
        Trial anySpeed = best;
        boolean shortSeeks = measurements.any(result -> result.test().isNarrow());
        free.remove(RPM);
        Slopes slopes = new Slopes();
        List<Trial> usual = Stream.concat(Stream.of(prior.of(RPM)), RPM.choices.stream())
                .distinct()
                .map(rpm -> descended(trial(anySpeed.guess.with(RPM, rpm)), slopes))
                .sorted(comparingDouble(Trial::cost))
                .toList();
        best = shortSeeks && usual.get(0).cost() > anySpeed.cost() + SIGNIFICANT ? anySpeed : usual.get(0);
        if (!shortSeeks && usual.get(1).misfit() < best.misfit() + SIGNIFICANT) {
            fitted.remove(RPM);
        }
    }

    /** A queue's depth or an age limit that no test reached could be any larger one. */
    private void assumeUnlessReached(Unknown limit, double reached) {
        Guess unlimited = best.guess.with(limit, limit.scale.most());
        if (fitted.contains(limit) && firmwareTrial(unlimited, best).misfit() < best.misfit() + SIGNIFICANT) {
            fitted.remove(limit);
            double least = Math.min(best.guess.of(limit), reached);
            best = firmwareTrial(best.guess.with(limit, Math.max(prior.of(limit), least)), best);
        }
    }

    /** Most queues hold a power of two, so another depth needs clear evidence. */
    private void tryUnusualDepths() {
        if (fitted.contains(QUEUE_DEPTH)) {
            Trial unusual = lowest(Stream.of(0.625, 0.75, 1.25, 1.5)
                    .map(factor -> best.guess.with(QUEUE_DEPTH, Math.rint(factor * best.guess.of(QUEUE_DEPTH))))
                    .map(guess -> firmwareTrial(guess, best)));
            best = unusual.cost() < best.cost() - SIGNIFICANT ? unusual : best;
        }
    }

    private static Trial lowest(Stream<Trial> trials) {
        return trials.min(comparingDouble(Trial::cost)).orElseThrow();
    }

    private Trial trial(Guess guess) {
        return trial(guess, List.of());
    }

    /** For a guess that differs from another's only in the firmware, which only tests with a queue can show. */
    private Trial firmwareTrial(Guess guess, Trial other) {
        return trial(
                guess,
                other.modelled.stream()
                        .filter(result -> !result.test().isQueued())
                        .toList());
    }

    private Trial trial(Guess guess, List<ReadResult> known) {
        Mechanics drive = start.driveWith(guess, measurements.bytes());
        long hostNanos = Math.round(1e6 * guess.of(HOST_DELAY));
        List<ReadResult> modelled = measured.parallelStream()
                .map(result -> known.stream()
                        .filter(other -> other.test().equals(result.test()))
                        .findAny()
                        .orElseGet(() -> new ModelRun(drive, result.test(), 0).run(Misfit.readsFor(result), hostNanos)))
                .toList();
        DoubleStream departures = Stream.of(Unknown.values())
                .mapToDouble(
                        unknown -> (guess.positionOf(unknown) - prior.positionOf(unknown)) / unknown.scale.spread());
        DoubleStream residuals = DoubleStream.concat(departures, Misfit.residuals(measured, modelled));
        return new Trial(guess, modelled, new ArrayRealVector(residuals.toArray()));
    }

    /** How the residuals change with each continuous unknown, around the best trial so far. */
    private final class Slopes {
        private final List<Unknown> unknowns =
                free.stream().filter(unknown -> unknown.scale.step() > 0).toList();
        private final RealMatrix slopes = new Array2DRowRealMatrix(best.residuals.getDimension(), unknowns.size());
        private final RealMatrix inverse;

        Slopes() {
            for (int i = 0; i < unknowns.size(); i++) {
                Unknown unknown = unknowns.get(i);
                Guess below = best.guess.moved(unknown, -unknown.scale.step());
                Guess above = best.guess.moved(unknown, unknown.scale.step());
                RealVector change = trial(above).residuals.subtract(trial(below).residuals);
                slopes.setColumnVector(i, change.mapDivide(above.positionOf(unknown) - below.positionOf(unknown)));
            }
            inverse = new SingularValueDecomposition(slopes).getSolver().getInverse();
        }

        double costAfterStep(Trial from) {
            RealVector left = from.residuals.subtract(slopes.operate(inverse.operate(from.residuals)));
            return left.dotProduct(left);
        }

        Guess step(Trial from, double length) {
            RealVector moves = inverse.operate(from.residuals).mapMultiply(-length);
            Guess guess = from.guess;
            for (int i = 0; i < unknowns.size(); i++) {
                double most = LONGEST_MOVE * unknowns.get(i).scale.step();
                guess = guess.moved(unknowns.get(i), Math.max(-most, Math.min(most, moves.getEntry(i))));
            }
            return guess;
        }
    }
}
