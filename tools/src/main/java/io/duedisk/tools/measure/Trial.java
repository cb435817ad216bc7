package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.Unknown.QUEUE_DEPTH;

import io.duedisk.drive.Mechanics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A guess, what the model gives with it in each test, and how far that is from the measurements. */
final class Trial {
    private final StartingPoint start;
    private final List<ReadResult> measured;
    private final Guess guess;
    private final List<ReadResult> modelled;

    Trial(StartingPoint start, List<ReadResult> measured, Guess guess) {
        this(start, measured, guess, measured, test -> true);
    }

    /** Runs only the tests that the guess affects, and takes the others' results from earlier ones. */
    private Trial(
            StartingPoint start,
            List<ReadResult> measured,
            Guess guess,
            List<ReadResult> earlier,
            Predicate<ReadTest> affected) {
        this.start = start;
        this.measured = measured;
        this.guess = guess;
        Mechanics drive = start.driveWith(guess);
        ModelRun.Host host = guess.host();
        modelled = IntStream.range(0, measured.size())
                .parallel()
                .mapToObj(i -> affected.test(measured.get(i).test())
                        ? new ModelRun(drive, measured.get(i).test(), host, 0).run(Misfit.readsFor(measured.get(i)))
                        : earlier.get(i))
                .toList();
    }

    Trial with(Guess other) {
        return new Trial(start, measured, other);
    }

    Trial with(Unknown unknown, double value) {
        double shallower = unknown == QUEUE_DEPTH ? Math.min(value, guess.of(QUEUE_DEPTH)) : 0;
        return new Trial(
                start,
                measured,
                guess.with(unknown, value),
                modelled,
                test -> !Unknown.FIRMWARE.contains(unknown) || (test.isQueued() && test.depth() > shallower));
    }

    Guess guess() {
        return guess;
    }

    List<ReadResult> modelled() {
        return modelled;
    }

    /** Its departures from the starting profile count too, so that what the results leave open stays as it was. */
    List<Residual> residuals() {
        Guess prior = start.guess();
        Stream<Residual> departures = Stream.of(Unknown.values())
                .map(each -> Residual.firm((guess.positionOf(each) - prior.positionOf(each)) / each.scale.spread()));
        return Stream.concat(departures, fromMeasurements()).toList();
    }

    double cost() {
        return residuals().stream().mapToDouble(Residual::cost).sum();
    }

    /** The cost without the departures. */
    double misfit() {
        return fromMeasurements().mapToDouble(Residual::cost).sum();
    }

    private Stream<Residual> fromMeasurements() {
        return IntStream.range(0, measured.size())
                .boxed()
                .flatMap(i -> Misfit.residuals(measured.get(i), modelled.get(i), measured));
    }
}
