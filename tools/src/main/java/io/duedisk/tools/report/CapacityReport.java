package io.duedisk.tools.report;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.score.ScoreColumns;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** The output of {@code capacity}: the conclusion and the table, and on a page also the plot and what reproduces it. */
public record CapacityReport(List<Ranking> rankings, ShellCommands commands) {
    /** The plot's height, in targets: above that a line has nothing more to say. */
    private static final double HEIGHT = 4;

    public void print(PrintWriter out) {
        Page page = new TextPage(out);
        for (Ranking ranking : rankings) {
            page.paragraph(new Conclusion(ranking).sentences());
            addTable(page, ranking, ShellCommands.AS_CALLED);
        }
    }

    public void write(Path file, List<String> workloadNotes) throws IOException {
        HtmlPage page = new HtmlPage("duedisk capacity");
        for (Ranking ranking : rankings) {
            page.paragraph(new Conclusion(ranking).sentences());
            Plot plot = plot(ranking);
            page.chart(plot, Charts.png(plot));
            page.paragraph(List.of(
                    "The bars are 95% confidence intervals. A line ends where a queue starts to grow without bound."));
            addTable(page, ranking, ShellCommands.INSTALLED);
            if (ranking.best().exists()) {
                page.heading("Each class under " + ranking.nameOf(ranking.best()) + ", at its capacity");
                page.table(ScoreColumns.byClass(List.of(ranking.best().result()), List.of()));
            }
        }
        page.heading("Reproduce it");
        page.code(
                "With " + commands.version() + ", this gives the same figures on any machine:",
                List.of(commands.reproduction()));
        if (!workloadNotes.isEmpty()) {
            page.code("The workload, as it was understood before scaling:", workloadNotes);
        }
        String profile = rankings.get(0).load().workload().mechanics().profile();
        page.code(
                "The disk's profile, which --disk takes as a file:",
                profile.lines().toList());
        page.write(file);
    }

    private void addTable(Page page, Ranking ranking, String program) {
        CapacityTable table = new CapacityTable(ranking);
        page.table(table.table());
        page.paragraph(table.notes());
        if (ranking.best().exists()) {
            page.code("To check it live, on an emulated disk:", commands.liveCheck(program, ranking));
        }
    }

    /** Misses against load, with the legend in the order of the ranking. */
    public static Plot plot(Ranking ranking) {
        double target = ranking.target().percent();
        OptionalDouble top =
                ranking.best().exists() ? OptionalDouble.of(Math.min(100, HEIGHT * target)) : OptionalDouble.empty();
        Map<PolicyKind, Integer> variants = new EnumMap<>(PolicyKind.class);
        List<Plot.Line> lines = new ArrayList<>();
        for (List<Capacity> alike : byCurve(ranking)) {
            Capacity first = alike.get(0);
            PolicyKind policy = first.settings().policy();
            String name = alike.stream().map(ranking::nameOf).collect(Collectors.joining(", ")) + ": "
                    + (first.exists() ? Numbers.format(first.rate()) : "none");
            lines.add(line(name, Pen.of(policy, variants.merge(policy, 1, Integer::sum) - 1), first.curve(), top));
        }
        double highestRate = lines.stream().flatMap(line -> line.xs().stream()).reduce(0.0, Math::max);
        lines.add(new Plot.Line(
                "target: " + ranking.target().label(), Pen.RULE, List.of(0.0, highestRate), List.of(target, target)));
        return new Plot(
                ranking.load().workload().mechanics().name() + ": "
                        + ranking.load().workload().shape(),
                "Load (" + ranking.load().unit() + " a second)",
                "Missed deadlines (%)",
                lines,
                top);
    }

    /** Policies that behave the same share a line, as one would hide the other. */
    private static Collection<List<Capacity>> byCurve(Ranking ranking) {
        return ranking.capacities().stream()
                .collect(Collectors.groupingBy(Capacity::curve, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    /** A point above the top has no bar, which would hang into the plot from nothing. */
    private static Plot.Line line(String name, Pen pen, List<Point> curve, OptionalDouble top) {
        return new Plot.Line(
                name,
                pen,
                curve.stream().map(Point::rate).toList(),
                curve.stream().map(Point::missedPercent).toList(),
                curve.stream()
                        .map(point -> point.missedPercent() > top.orElse(100) ? 0 : point.margin())
                        .toList());
    }
}
