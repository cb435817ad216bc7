package io.duedisk.tools.score;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** The figures of a run. Over several runs, each is the mean of every run's own figure. */
public enum Measure {
    MISSED_READS("missed_read_pct", "Missed read deadlines (%)"),
    MISSED_WRITES("missed_write_pct", "Missed write deadlines (%)"),
    MISSED("missed_pct", "Missed deadlines, reads and writes (%)"),
    TARDINESS("mean_tardy_ms", "Mean tardiness of late reads (ms)"),
    SEEK("mean_seek_tracks", "Mean seek distance (tracks)"),
    LATENESS("mean_late_ms", "Mean lateness of late requests (ms)");

    private final String field;
    private final String axis;

    Measure(String field, String axis) {
        this.field = field;
        this.axis = axis;
    }

    /** Its name in JSON and CSV. */
    public String field() {
        return field;
    }

    /** Its name and unit, for people. */
    public String axis() {
        return axis;
    }

    /** A run in which nothing was late has no mean lateness, which is not the same as a lateness of zero. */
    public Estimate over(List<Scorecard> runs) {
        return switch (this) {
            case MISSED_READS ->
                Count.missedPercent(runs.stream().map(Scorecard::reads).toList());
            case MISSED_WRITES ->
                Count.missedPercent(runs.stream().map(Scorecard::writes).toList());
            case MISSED -> Count.missedPercent(runs.stream().map(Scorecard::all).toList());
            case TARDINESS -> meanOf(runs.stream().map(Scorecard::readLatenessMs));
            case LATENESS -> meanOf(runs.stream().map(Scorecard::latenessMs));
            case SEEK ->
                Estimate.of(runs.stream().mapToDouble(run -> run.seekTracks().getAverage()));
        };
    }

    private static Estimate meanOf(Stream<DoubleSummaryStatistics> runs) {
        return Estimate.of(runs.filter(run -> run.getCount() > 0).mapToDouble(DoubleSummaryStatistics::getAverage));
    }
}
