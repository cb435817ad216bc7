package io.duedisk.tools.paper;

import static io.duedisk.tools.paper.Contender.BUFFER_MANAGING;
import static io.duedisk.tools.paper.Contender.FOR_READS;
import static io.duedisk.tools.paper.Contender.FOR_WRITES;
import static io.duedisk.tools.paper.Experiment.FIXED_SLACK;
import static io.duedisk.tools.paper.Experiment.VARIED_SLACK;
import static io.duedisk.tools.paper.Experiment.VARY_BUFFER_SIZE;
import static io.duedisk.tools.paper.Experiment.VARY_READ_RATE;
import static io.duedisk.tools.paper.Experiment.VARY_THRESHOLD;
import static io.duedisk.tools.paper.Experiment.VARY_WRITE_RATE;

import io.duedisk.tools.report.LineStyle;
import io.duedisk.tools.report.Plot;
import io.duedisk.tools.score.Measure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of the paper's figures, or one of our two beside them. A null measure is figure 6-5's share of misses by area. */
record Figure(
        String name,
        Experiment experiment,
        List<Contender> contenders,
        @Nullable Measure measure) {
    /** Beyond this rate FCFS and ED saturate; the paper leaves them out, as they would flatten every other line. */
    static final int SATURATION_RATE = 36;

    private static final List<Contender> ADAPTED_OR_NOT =
            List.of(Contender.SSTF, Contender.SCAN, Contender.SSTF_B, Contender.SCAN_B);

    static final List<Figure> ALL = List.of(
            new Figure("6-1", FIXED_SLACK, FOR_READS, Measure.MISSED_READS),
            new Figure("6-2", FIXED_SLACK, FOR_READS, Measure.SEEK),
            new Figure("6-3", VARIED_SLACK, FOR_READS, Measure.MISSED_READS),
            new Figure("6-4", VARIED_SLACK, FOR_READS, Measure.TARDINESS),
            new Figure("6-5", VARIED_SLACK, FOR_READS, null),
            new Figure("7-1", VARY_READ_RATE, ADAPTED_OR_NOT, Measure.MISSED_READS),
            new Figure("7-2", VARY_READ_RATE, ADAPTED_OR_NOT, Measure.MISSED_WRITES),
            new Figure("7-3", VARY_READ_RATE, BUFFER_MANAGING, Measure.MISSED_READS),
            new Figure("7-4", VARY_READ_RATE, BUFFER_MANAGING, Measure.MISSED_WRITES),
            new Figure("7-5", VARY_WRITE_RATE, FOR_WRITES, Measure.MISSED),
            new Figure("7-6", VARY_BUFFER_SIZE, FOR_WRITES, Measure.MISSED_READS),
            new Figure("7-7", VARY_THRESHOLD, VARY_THRESHOLD.contenders(), Measure.MISSED_READS),
            new Figure("comparison-misses", VARIED_SLACK, VARIED_SLACK.contenders(), Measure.MISSED_READS),
            new Figure("comparison-tardiness", VARIED_SLACK, VARIED_SLACK.contenders(), Measure.TARDINESS));

    private boolean isThePapers() {
        return Character.isDigit(name.charAt(0));
    }

    String fileName(String extension) {
        return (isThePapers() ? "figure-" : "") + name + "." + extension;
    }

    Plot plot(Measurements measurements) {
        String caption = (measure == null ? SATURATION_RATE + " reads/s, " : "") + experiment.caption;
        String title =
                (isThePapers() ? "Figure " + name : "The paper's policies, mq-deadline and lookahead") + ": " + caption;
        List<Plot.Line> lines = contenders.stream()
                .map(contender -> line(measurements, contender))
                .toList();
        return measure == null ? Plot.byArea(title, lines) : new Plot(title, experiment.axis, measure.axis(), lines);
    }

    private Plot.Line line(Measurements measurements, Contender contender) {
        LineStyle style = LineStyle.of(contender.policy(), contender.isBufferAdapted() ? 1 : 0);
        if (measure == null) {
            return Plot.Line.byArea(contender.label(), style, measurements.at(experiment, contender, SATURATION_RATE));
        }
        boolean saturates =
                experiment.section.startsWith("6") && (contender == Contender.FCFS || contender == Contender.ED);
        List<Integer> points = experiment.points().stream()
                .filter(x -> !saturates || x <= SATURATION_RATE)
                .toList();
        return Plot.Line.of(
                contender.label(),
                style,
                points,
                x -> x,
                x -> measurements.at(experiment, contender, x).mean(measure));
    }
}
