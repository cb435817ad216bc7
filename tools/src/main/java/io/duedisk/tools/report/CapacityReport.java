package io.duedisk.tools.report;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.CapacityTable;
import io.duedisk.tools.capacity.Conclusion;
import io.duedisk.tools.capacity.Point;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ShellCommands;
import io.duedisk.tools.score.ClassResults;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page of {@code capacity --report}: the conclusion, the plot and the table, and then what reproduces them. */
public final class CapacityReport {
    /** The plot's height, in targets: above that a line has nothing more to say. */
    private static final double HEIGHT = 4;

    private CapacityReport() {}

    public static void write(List<Ranking> rankings, ShellCommands commands, List<String> workloadNotes, Path file)
            throws IOException {
        HtmlPage page = new HtmlPage("duedisk capacity", new Conclusion(rankings.get(0)).headline());
        for (int i = 0; i < rankings.size(); i++) {
            if (i > 0) {
                page.heading(new Conclusion(rankings.get(i)).headline());
            }
            addFindings(page, rankings.get(i), commands);
        }
        page.heading("Reproduce it");
        page.paragraph("With " + commands.version() + ", this gives the same figures on any machine:");
        page.code(List.of(commands.reproduction()));
        if (!workloadNotes.isEmpty()) {
            page.paragraph("The workload, as it was understood before scaling:");
            page.code(workloadNotes);
        }
        page.paragraph("The disk's profile, which --disk takes as a file:");
        page.code(
                rankings.get(0).load().workload().mechanics().profile().lines().toList());
        page.write(file);
    }

    private static void addFindings(HtmlPage page, Ranking ranking, ShellCommands commands) throws IOException {
        new Conclusion(ranking).remarks().forEach(page::paragraph);
        Plot plot = plot(ranking);
        page.chart(plot, Charts.png(plot));
        CapacityTable table = new CapacityTable(ranking);
        page.figures(table.rows(), 1);
        page.paragraph(String.join(" ", table.notes())
                + " The plot's bars are the misses' 95% confidence intervals. Its lines end where a queue starts to grow"
                + " without bound.");
        Capacity best = ranking.best();
        if (best.exists()) {
            page.heading("Under " + ranking.nameOf(best) + ", at " + Numbers.format(best.rate()) + " "
                    + ranking.load().unit() + " a second");
            page.figures(
                    Stream.concat(Stream.of(ClassResults.HEADINGS), best.result().classes().rows().stream())
                            .toList(),
                    2);
            page.paragraph("To check it live, on an emulated disk:");
            page.code(commands.liveCheck(ShellCommands.INSTALLED, ranking));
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
