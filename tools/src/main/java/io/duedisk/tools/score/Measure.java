package io.duedisk.tools.score;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The figures of a run. Over several runs, each is the mean of every run's own figure. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum Measure {
    MISSED_READS(
            "missed_read_pct", "Missed read deadlines (%)", run -> run.reads().missedPercent()),
    MISSED_WRITES(
            "missed_write_pct",
            "Missed write deadlines (%)",
            run -> run.writes().missedPercent()),
    MISSED("missed_pct", "Missed deadlines, reads and writes (%)", Scorecard::missedPercent),
    TARDINESS(
            "mean_tardy_ms",
            "Mean lateness of late reads (ms)",
            run -> run.readLatenessMs().getAverage()),
    SEEK(
            "mean_seek_tracks",
            "Mean seek distance (tracks)",
            run -> run.seekTracks().getAverage());

    private final String field;
    private final String axis;
    private final ToDoubleFunction<Scorecard> figure;

    Measure(String field, String axis, ToDoubleFunction<Scorecard> figure) {
        this.field = field;
        this.axis = axis;
        this.figure = figure;
    }

    /** Its name in JSON and CSV. */
    public String field() {
        return field;
    }

    /** Its name and unit, for people. */
    public String axis() {
        return axis;
    }

    /** A run with no late read has no mean lateness, which is not the same as a lateness of zero. */
    public Estimate over(List<Scorecard> runs) {
        return Estimate.of(runs.stream()
                .filter(run -> this != TARDINESS || run.readLatenessMs().getCount() > 0)
                .mapToDouble(figure));
    }
}
