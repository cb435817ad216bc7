package io.duedisk.tools.score;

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
}
