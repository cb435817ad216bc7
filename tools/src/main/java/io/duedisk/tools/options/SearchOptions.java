package io.duedisk.tools.options;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.capacity.Target;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a search for a capacity raises, and what must be met. */
public final class SearchOptions {
    private static final double DEFAULT_MISS_PERCENT = 1;

    /** fio's default percentile of 100 allows no miss at all, which no number of runs can show. */
    private static final double MISS_PERCENT_FOR_NONE = 0.1;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--miss",
            paramLabel = "SHARE",
            description =
                    "The share of its deadlines that each class may miss (default: 1%%, or what a job's latency_percentile leaves).")
    private @Nullable String miss;

    @Option(
            names = "--floor",
            paramLabel = "CLASS=20MB/s",
            description = "Bandwidth that a class must keep; repeat it for each.")
    private List<String> floors = new ArrayList<>();

    @Option(
            names = "--vary",
            paramLabel = "CLASS",
            description =
                    "Raise this class alone (default: every job with a rate; for jobs or depth, every job with a deadline).")
    private @Nullable String vary;

    @Option(
            names = "--by",
            paramLabel = "WHAT",
            description =
                    "Raise the rate, the number of jobs, or their depth: rate, jobs or depth (default: rate if there is one, else depth).")
    private @Nullable By by;

    /** One for each mix of reads and writes: workloads that differ only in their rate have one capacity. */
    public List<ScalableLoad> loads(List<Workload> workloads) {
        Source source = given("--job") ? Source.JOB_FILE : given("--trace") ? Source.TRACE : Source.GENERATED;
        Optional<String> className = Optional.ofNullable(vary)
                .map(name -> BadInputException.naming("--vary", name, workloads.get(0)::checkClass));
        Map<Double, ScalableLoad> byWriteShare = new LinkedHashMap<>();
        for (Workload workload : workloads) {
            double writeShare = workload.rate() == 0 ? 0 : Numbers.round(workload.writeRate() / workload.rate(), 3);
            Variation variation = workload.vary(className, Optional.ofNullable(by));
            byWriteShare.putIfAbsent(
                    writeShare,
                    new ScalableLoad(workload, variation, source, given("--requests") || given("--duration")));
        }
        return List.copyOf(byWriteShare.values());
    }

    private boolean given(String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
    }

    public Target target(Workload workload, Consumer<String> notes) {
        Map<String, Double> byClass = Bandwidths.byClass("--floor", floors);
        byClass.keySet().forEach(name -> BadInputException.naming("--floor", name, workload::checkClass));
        return new Target(
                miss == null
                        ? missPercentOf(workload, notes)
                        : BadInputException.naming("--miss", miss, Target::parsePercent),
                byClass);
    }

    private static double missPercentOf(Workload workload, Consumer<String> notes) {
        DoubleSummaryStatistics percentiles = workload.classes().stream()
                .flatMapToDouble(name -> workload.latencyPercentile(name).stream())
                .summaryStatistics();
        if (percentiles.getCount() == 0) {
            return DEFAULT_MISS_PERCENT;
        }
        double left = Numbers.round(100 - percentiles.getMax(), 6);
        double percent = left == 0 ? MISS_PERCENT_FOR_NONE : Math.max(Target.LEAST, Math.min(Target.MOST, left));
        notes.accept("every class may miss " + Numbers.format(percent) + "%, "
                + (percent == left ? "from" : "as a search cannot test")
                + (percentiles.getMin() < percentiles.getMax() ? " the strictest" : "")
                + " latency_percentile=" + Numbers.format(percentiles.getMax()) + "; --miss sets another target");
        return percent;
    }
}
