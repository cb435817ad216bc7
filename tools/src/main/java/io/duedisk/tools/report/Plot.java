package io.duedisk.tools.report;

import io.duedisk.tools.simulate.Result;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a chart shows, apart from how it is drawn.
 *
 * @param yMax where to cut off the lines, if not at their highest point
 */
public record Plot(String title, String xAxis, String yAxis, List<Line> lines, OptionalDouble yMax) {
    /**
     * One series.
     *
     * @param margins half the height of each point's interval; empty for none
     */
    public record Line(String name, LineStyle style, List<Double> xs, List<Double> ys, List<Double> margins) {
        public Line(String name, LineStyle style, List<Double> xs, List<Double> ys) {
            this(name, style, xs, ys, List.of());
        }

        /** A point for each item. */
        public static <T> Line of(
                String name, LineStyle style, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
            return new Line(
                    name,
                    style,
                    items.stream().map(x::applyAsDouble).toList(),
                    items.stream().map(y::applyAsDouble).toList());
        }

        /** The missed reads over the ten areas of the disk. */
        public static Line byArea(String name, LineStyle style, Result result) {
            List<Double> tenths =
                    IntStream.rangeClosed(1, 10).asDoubleStream().boxed().toList();
            return new Line(name, style, tenths, result.missedByTenth());
        }
    }

    public Plot(String title, String xAxis, String yAxis, List<Line> lines) {
        this(title, xAxis, yAxis, lines, OptionalDouble.empty());
    }

    public static Plot byArea(String title, List<Line> lines) {
        return new Plot(title, "Disk area (tenths, from track 0)", "Share of the missed reads (%)", lines);
    }
}
