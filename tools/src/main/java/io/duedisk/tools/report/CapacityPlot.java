package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Misses against load, with the legend in the order of the ranking. A policy that carries nothing would be off the top of
 * the plot, so it is left out unless they all are.
 */
public final class CapacityPlot {
    /** The plot's height, in targets: above that a line has nothing more to say. */
    private static final double HEIGHT = 4;

    private CapacityPlot() {}

    public static Plot of(Ranking ranking) {
        ComparedResults compared = ComparedResults.of(ranking);
        return of(
                ranking,
                each -> compared.nameOf(each.result()) + " ("
                        + each.result().availability().label() + ")");
    }

    public static Plot of(Ranking ranking, Function<Capacity, String> names) {
        double target = ranking.target().percent();
        boolean anyCarries = ranking.capacities().get(0).exists();
        OptionalDouble top = anyCarries ? OptionalDouble.of(Math.min(100, HEIGHT * target)) : OptionalDouble.empty();
        // Policies that behave the same share a line, as one would hide the other.
        Collection<List<Capacity>> byCurve = ranking.capacities().stream()
                .filter(capacity ->
                        capacity.exists() == anyCarries && !capacity.curve().isEmpty())
                .collect(Collectors.groupingBy(Capacity::curve, LinkedHashMap::new, Collectors.toList()))
                .values();
        Iterator<LineStyle> styles =
                LineStyle.forLines(byCurve, alike -> alike.get(0).settings().policy());
        List<Plot.Line> lines = new ArrayList<>();
        byCurve.forEach(alike ->
                lines.add(line(legend(alike, names), styles.next(), alike.get(0).curve(), top)));
        double highest = lines.stream().flatMap(line -> line.xs().stream()).reduce(0.0, Math::max);
        lines.add(new Plot.Line(
                "target: " + ranking.target().label(), LineStyle.RULE, List.of(0.0, highest), List.of(target, target)));
        Workload workload = ranking.load().workload();
        return new Plot(
                workload.mechanics().name() + ": " + workload.shape(),
                new LoadWords(ranking.load()).axis(),
                "Missed deadlines (%)",
                lines,
                top);
    }

    private static String legend(List<Capacity> alike, Function<Capacity, String> names) {
        Capacity first = alike.get(0);
        String amount = first.exists() ? Numbers.format(first.amount()) : "none";
        String floor = first.limit() == Capacity.Limit.FLOOR ? ",\nstopped by the floor" : "";
        return alike.stream().map(names).collect(Collectors.joining(",\n")) + ": " + amount + floor;
    }

    /** A point above the top has no bar, which would hang into the plot from nothing. */
    private static Plot.Line line(String name, LineStyle style, List<Point> curve, OptionalDouble top) {
        return new Plot.Line(
                name,
                style,
                curve.stream().map(Point::amount).toList(),
                curve.stream().map(Point::missedPercent).toList(),
                curve.stream()
                        .map(point -> point.missedPercent() > top.orElse(100) ? 0 : point.margin())
                        .toList());
    }
}
