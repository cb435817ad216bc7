package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.Unknown.OUTER_RATE;
import static io.duedisk.tools.measure.Unknown.QUEUE_DEPTH;
import static io.duedisk.tools.measure.Unknown.RPM;
import static java.util.stream.Collectors.toMap;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.console.Table;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The profile that fits some measurements, in which each figure says whether it was measured, fitted or assumed. */
public final class FittedProfile {
    private static final Map<String, Unknown> UNKNOWNS = Stream.of(Unknown.values())
            .filter(unknown -> !unknown.key.isEmpty())
            .collect(toMap(unknown -> unknown.key, unknown -> unknown));

    /** A shorter delay changes the IOPS by a few percent at most. */
    private static final double NOTABLE_HOST_MILLIS = 0.3;

    private static final double SLOW_HOST_MILLIS = 1.2;

    private final Measurements measurements;
    private final StartingPoint start;
    private final Fit fit;
    private final Map<String, String> figures;
    private final FitReport report;

    public FittedProfile(Measurements measurements, StartingPoint given) {
        this.measurements = measurements;
        start = given.withMeasured(measurements.bytes());
        fit = new Fit(measurements, start);
        figures = start.figuresWith(fit.guess());
        // What is left to its default is then reported as assumed by the other commands too.
        UNKNOWNS.forEach((key, unknown) -> {
            boolean unchanged = fit.guess().of(unknown) == start.guess().of(unknown) && !fit.isFitted(unknown);
            // The default depth depends on the rpm, which may have changed.
            if (unchanged && start.leavesOut(key) && unknown != QUEUE_DEPTH) {
                figures.remove(key);
            }
        });
        Mechanics drive = Profiles.parse("the fitted profile", StartingPoint.textOf(figures));
        report = new FitReport(drive, fit.guess().host(), measurements.results());
        report.refuseIfUseless();
    }

    public FitReport report() {
        return report;
    }

    /** What makes the profile less sound than it looks. */
    public List<String> warnings() {
        List<String> warnings = measurements.warnings();
        warnings.addAll(report.misses());
        if (fit.guess().host().meanMillis() >= SLOW_HOST_MILLIS) {
            warnings.add("the host was slow to pass reads on, which blurs the rpm and the seeks; is it overloaded?");
        }
        if (start.isTypical() && !fit.isFitted(OUTER_RATE)) {
            warnings.add("the results do not show the transfer rates, so answers about large reads rest on a guess;"
                    + " add sequential reads, or give a --disk that has them");
        }
        if (!measurements.any(result -> result.test().isNarrow())) {
            warnings.add("the results have no short seeks, so answers about a small part of the drive are rough"
                    + (start.hasGivenRpm() || fit.isFitted(RPM)
                            ? ""
                            : "; check the rpm, and give --rpm if it is wrong"));
        }
        if (!measurements.any(result -> result.test().isQueued())) {
            warnings.add("no result has a queue of 3 or more, so how the drive reorders is a guess; add such results");
        }
        return warnings;
    }

    /** The origin says what was measured. */
    public String text(String origin) {
        StringBuilder text =
                new StringBuilder("# Written by 'duedisk measure', from " + Printable.line(origin) + ".\n");
        warnings().forEach(warning -> text.append("# WARNING: ").append(warning).append('\n'));
        figures.forEach((key, value) -> text.append(line(key + " = " + value, remark(key))));
        text.append("\n# Reading does not show these, so they have their defaults. Give any that you know.\n");
        defaults().forEach(line -> text.append(line("# " + line, "assumed")));
        return text.toString();
    }

    public void printSummary(PrintWriter out) {
        Table table = new Table(3);
        figures.forEach((key, value) -> table.row(key, value, remark(key)));
        table.print(out);
        out.println("also assumed, as reading cannot show them: the write cache, NCQ priority and duration limits");
        double hostMillis = fit.guess().host().meanMillis();
        if (hostMillis >= NOTABLE_HOST_MILLIS) {
            out.println("note: the host added about " + Numbers.format(hostMillis, 1) + " ms to each read, which slows"
                    + " depth 1; the modelled figures include that, and the profile does not");
        }
    }

    private List<String> defaults() {
        return Profiles.read("the fitted profile", StartingPoint.textOf(figures))
                .firmwareDefaults();
    }

    private boolean isFitted(String key) {
        Unknown unknown = UNKNOWNS.get(key);
        return unknown != null && fit.isFitted(unknown);
    }

    private String remark(String key) {
        if (isFitted(key)) {
            return "fitted";
        }
        String assumed = "assumed: as on " + start.origin();
        return switch (key) {
            case "capacity" ->
                measurements.bytes().isPresent() ? "measured" : start.hasGivenCapacity() ? "given" : assumed;
            case "rpm" -> start.hasGivenRpm() ? "given" : "assumed: the likeliest speed, but others fit nearly as well";
            case "queue-depth" -> "assumed: no test was deep enough to show it";
            case "age-limit-ms" -> "assumed: no read waited long enough to show it";
            case "middle-mb-per-s", "inner-mb-per-s" -> assumed + ", in proportion to the outer rate";
            case "full-seek-ms" -> assumed + ", in proportion to the average seek";
            default -> assumed;
        };
    }

    private static String line(String figure, String remark) {
        return String.format("%-32s # %s\n", figure, remark);
    }
}
