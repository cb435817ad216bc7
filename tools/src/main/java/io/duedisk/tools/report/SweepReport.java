package io.duedisk.tools.report;

import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.score.Count;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.simulate.Bound;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.SweepResults;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Stream;

/** The output of {@code simulate}: ranked tables, and on a page also plots. */
public record SweepReport(SweepResults sweep) {
    public void print(PrintWriter out) {
        Page page = new TextPage(out);
        page.paragraph(List.of(method()));
        addTables(page);
    }

    public void write(Path file) throws IOException {
        HtmlPage page = new HtmlPage("duedisk simulation");
        page.paragraph(List.of(method()));
        for (Plot plot : new SweepPlots(sweep.results()).all()) {
            page.chart(plot);
        }
        addTables(page);
        page.write(file);
    }

    private String method() {
        Result first = sweep.results().get(0);
        int seeds = first.runs().size();
        LongSummaryStatistics requests = sweep.results().stream()
                .flatMap(result -> result.all().withoutFlushes().counts())
                .mapToLong(Count::total)
                .summaryStatistics();
        return (seeds == 1 ? "One run of " : "Means of " + seeds + " runs, with 95% confidence intervals, each of ")
                + (requests.getMin() == requests.getMax() ? "" : "about ") + Math.round(requests.getAverage())
                + " requests; " + first.workload().mechanics().description() + ".";
    }

    private void addTables(Page page) {
        for (Workload workload : sweep.workloads()) {
            List<Result> ranked = sweep.rankedFor(workload);
            ComparedResults compared = new ComparedResults(ranked);
            List<Column<? super Result>> columns = new ArrayList<>(compared.columns());
            columns.addAll(ScoreColumns.SUMMARY);
            Table table = Table.of(ranked, columns);
            Bound bound = sweep.bounds().get(workload);
            if (bound != null) {
                String missed = bound.missedPercent().format(2);
                table.row(Map.of("policy", bound.label(), "missed %", missed));
            }
            page.heading(workload.label());
            page.table(table);
            if (workload.hasClasses() && ranked.get(0).all().count().total() > 0) {
                page.table(ScoreColumns.byClass(ranked, compared.briefColumns()));
            }
            page.paragraph(Stream.concat(Stream.of(basis(compared)), compared.warnings().stream())
                    .toList());
        }
        page.paragraph(new ComparedResults(sweep.results()).legend());
    }

    private static String basis(ComparedResults compared) {
        Result best = compared.results().get(0);
        boolean alike =
                compared.results().stream().map(Result::basis).distinct().count() == 1;
        return best.basis() + (alike ? "" : " Those counts are for " + compared.nameInSentence(best) + ".");
    }

    /** For standard error, when the results go out as data. */
    public List<String> warnings() {
        Stream<String> unjudged = sweep.results().stream()
                .filter(result -> result.withDeadline() == 0)
                .map(Result::basis);
        return Stream.concat(unjudged.distinct(), new ComparedResults(sweep.results()).warnings().stream())
                .toList();
    }
}
