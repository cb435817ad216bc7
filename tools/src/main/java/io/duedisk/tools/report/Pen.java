package io.duedisk.tools.report;

/** The former name of {@link LineStyle}, until its last user has moved. */
record Pen(LineStyle style) {
    static Pen numbered(int line) {
        return new Pen(LineStyle.numbered(line));
    }
}
