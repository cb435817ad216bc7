package io.duedisk.tools.report;

import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.simulate.Result;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** The output of {@code capacity}: the conclusion and the table, and on a page also the plot and what reproduces it. */
public record CapacityReport(List<Ranking> rankings, ShellCommands commands) {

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
            Plot plot = CapacityPlot.of(ranking);
            if (plot.lines().size() > 1) {
                page.chart(plot);
                page.paragraph(
                        List.of(
                                "The bars are 95% confidence intervals. A line ends where a queue starts to grow without bound."));
            }
            addTable(page, ranking, ShellCommands.INSTALLED);
            if (ranking.best().exists()) {
                Result best = ranking.best().result();
                page.heading("Each class under " + ComparedResults.of(ranking).nameInSentence(best) + " ("
                        + best.availability().label() + "), at its capacity");
                page.table(ScoreColumns.byClass(List.of(best), List.of()));
            }
        }
        commands.addReproduction(page, rankings.get(0).load().workload().mechanics(), workloadNotes);
        page.write(file);
    }

    private void addTable(Page page, Ranking ranking, String program) {
        CapacityTable table = new CapacityTable(ranking);
        page.table(table.table());
        if (!table.shortfalls().isEmpty()) {
            page.paragraph(table.shortfalls());
        }
        page.paragraph(table.notes());
        if (ranking.best().exists()) {
            page.code("To check it live, on an emulated disk:", commands.liveCheck(program, ranking));
        }
    }

    public List<String> conclusions() {
        return rankings.stream()
                .flatMap(ranking -> new Conclusion(ranking).sentences().stream())
                .toList();
    }
}
