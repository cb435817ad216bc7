package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.validation.ServiceTimes;
import io.duedisk.tools.validation.Validation;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A drive's modelled read service times beside the measured ones. */
public record ValidationReport(String drive, Validation validation) {
    public void print(PrintWriter out) {
        new Table(1)
                .row(validation.measured().count() + " reads", "mean", "p10", "p50", "p90", "p99")
                .row(row("measured", validation.measured()))
                .row(row("modelled", validation.modelled()))
                .print(out);
        out.println(demerit());
    }

    public Plot plot() {
        List<Plot.Line> lines = List.of(
                line("measured", LineStyle.numbered(0), validation.measured()),
                line("modelled", LineStyle.numbered(1), validation.modelled()));
        return new Plot(drive + ": " + demerit(), "Read service time (ms)", "Reads within it (%)", lines);
    }

    private String demerit() {
        return "demerit " + Numbers.format(validation.demeritMillis(), 3) + "ms, "
                + Numbers.format(validation.demeritPercent(), 1) + "% of the measured mean";
    }

    private static List<String> row(String name, ServiceTimes times) {
        DoubleStream millis = DoubleStream.concat(
                DoubleStream.of(times.meanMillis()),
                DoubleStream.of(10, 50, 90, 99).map(times::percentileMillis));
        return Stream.concat(Stream.of(name), millis.mapToObj(each -> Numbers.format(each, 2) + "ms"))
                .toList();
    }

    private static Plot.Line line(String name, LineStyle style, ServiceTimes times) {
        List<Double> percents = DoubleStream.iterate(1, percent -> percent < 100, percent -> percent + 2)
                .boxed()
                .toList();
        return new Plot.Line(
                name, style, percents.stream().map(times::percentileMillis).toList(), percents);
    }
}
