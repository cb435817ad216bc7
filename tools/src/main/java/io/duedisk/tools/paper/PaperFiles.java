package io.duedisk.tools.paper;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.JsonAsCsv;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.report.Charts;
import io.duedisk.tools.report.HtmlPage;
import io.duedisk.tools.report.Plot;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.workload.file.Csv;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVPrinter;

/** Writes the figures, their data, and the page that sets the claims beside them. */
public final class PaperFiles {
    private PaperFiles() {}

    /** Runs every experiment, showing its progress on {@code err}. Returns a line that says how the claims fared. */
    public static String reproduce(long firstSeed, Path folder, PrintWriter err) throws IOException {
        Sweep sweep = new Sweep(firstSeed, Experiment.SEEDS);
        return write(ProgressLine.during(err, sweep::progress, () -> new Measurements(sweep)), folder);
    }

    static String write(Measurements measurements, Path folder) throws IOException {
        List<Claims.Claim> claims = Claims.judge(measurements);
        String summary = claims.stream().filter(Claims.Claim::holds).count() + " of " + claims.size() + " claims hold";
        HtmlPage page = new HtmlPage("Scheduling I/O Requests with Deadlines, reproduced");
        page.paragraph(List.of(
                "The experiments of R. K. Abbott and H. Garcia-Molina (RTSS 1990), run on duedisk's scheduler with no starvation bound. Each"
                        + " point is the mean of " + Experiment.SEEDS + " runs of " + Experiment.REQUESTS
                        + " requests. " + summary + "."));
        page.heading("The claims");
        Table table = new Table(5).row("Section", "The paper says", "Test", "Computed", "Verdict");
        claims.forEach(claim -> table.row(
                claim.section(), claim.says(), claim.test(), claim.found(), claim.holds() ? "holds" : "does not hold"));
        page.table(table);
        page.heading("The figures");
        for (Figure figure : Figure.ALL) {
            Plot plot = figure.plot(measurements);
            byte[] png = Charts.png(plot);
            page.chart(plot, png);
            Files.write(folder.resolve(figure.fileName("png")), png);
            writeData(plot, folder.resolve(figure.fileName("csv")));
        }
        try (Writer out = Files.newBufferedWriter(folder.resolve("results.csv"))) {
            JsonAsCsv.write(measurements.toJson(), out);
        }
        page.write(folder.resolve("index.html"));
        return summary;
    }

    private static void writeData(Plot plot, Path file) throws IOException {
        try (CSVPrinter csv = Csv.create("--out", file)) {
            csv.printRecord("Algorithm", plot.xAxis(), plot.yAxis());
            for (Plot.Line line : plot.lines()) {
                for (int i = 0; i < line.xs().size(); i++) {
                    csv.printRecord(
                            line.name(),
                            Numbers.format(line.xs().get(i)),
                            Numbers.format(line.ys().get(i), 3));
                }
            }
        }
    }
}
