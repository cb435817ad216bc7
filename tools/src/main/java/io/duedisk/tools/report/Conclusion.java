package io.duedisk.tools.report;

import static io.duedisk.tools.report.LoadWords.threeDigits;

import io.duedisk.daemon.settings.Availability;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.score.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A ranking in words. */
final class Conclusion {
    /** With fewer misses than this allowed in a run, one more or less decides. */
    private static final double FEW_MISSES = 5;

    /** An interval wider than this share of the answer needs explaining. */
    private static final double WIDE = 0.5;

    /** IOPS within this share of each other are called a tie. */
    private static final double SAME_IOPS = 0.98;

    private final Ranking ranking;
    private final ScalableLoad load;
    private final LoadWords words;
    private final ComparedResults compared;
    private final Capacity best;

    Conclusion(Ranking ranking) {
        this.ranking = ranking;
        load = ranking.load();
        words = new LoadWords(load);
        compared = ComparedResults.of(ranking);
        best = ranking.best();
    }

    /** The answer, and then what else the reader needs in order to read it rightly. */
    List<String> sentences() {
        if (best.limit() == Limit.TOO_FEW) {
            return Stream.concat(
                            Stream.of("There is no answer. " + new Shortfall(ranking, best).describe()),
                            best.result().warnings().stream())
                    .toList();
        } else if (!best.exists()) {
            String subject = ranking.ofAsked().size() == 1 ? nameOf(best) + " carries no" : "No policy carries any";
            String linux = ranking.baseline().exists() ? ", where " + carries(ranking.baseline()) : "";
            return List.of(subject + " load with " + target() + linux + ".", new Shortfall(ranking, best).explain());
        }
        List<String> sentences = new ArrayList<>();
        sentences.add(carries(best) + " with " + target() + againstBaseline(best) + ".");
        words.meaningOf(best).ifPresent(sentences::add);
        background().ifPresent(sentences::add);
        if (best.result().availability() == Availability.FIRMWARE) {
            sentences.add(onRealDrive());
        }
        addDoubts(sentences);
        return sentences;
    }

    private String target() {
        return "at most " + ranking.target().label() + " of deadlines missed"
                + ranking.target().floors().entrySet().stream()
                        .map(floor ->
                                " and " + floor.getKey() + " at " + threeDigits(floor.getValue()) + " MB/s or more")
                        .collect(Collectors.joining());
    }

    private String carries(Capacity capacity) {
        return nameOf(capacity) + " carries " + words.carried(capacity);
    }

    private String againstBaseline(Capacity capacity) {
        Capacity linux = ranking.baseline();
        if (capacity.equals(linux)) {
            return capacity.equals(best) && ranking.capacities().size() > 1 ? ", and no other carries more" : "";
        } else if (!linux.exists()) {
            return linux.limit() == Limit.TOO_FEW ? "" : ", where " + nameOf(linux) + " carries none";
        } else if (linux.limit() == Limit.NONE) {
            return ", where " + carries(linux);
        }
        return ": " + Numbers.format(ranking.ratio(capacity).orElseThrow(), 2) + " times what " + nameOf(linux)
                + " does";
    }

    private String onRealDrive() {
        Capacity real = ranking.bestOnRealDrive();
        String firmware = "Only a drive's firmware could run " + nameOf(best) + ", as it needs the platter's angle. ";
        if (!real.exists()) {
            return firmware
                    + "Nothing here that you can run on a real drive carries any load; try mq-deadline with --priority and a list for --queue-depth.";
        }
        String where = real.result().availability() == Availability.LINUX ? "in Linux" : "in the daemon";
        return firmware + "The best here that you can run is " + nameOf(real) + ", " + where + ", with "
                + words.carried(real) + againstBaseline(real) + ".";
    }

    /** A policy can win by starving the classes that have no deadline. */
    private Optional<String> background() {
        List<String> classes = best.backgroundClasses().stream()
                .filter(name -> !load.variation().classes().contains(name))
                .filter(name -> best.result().of(name).count().total() > 0)
                .toList();
        if (classes.isEmpty()) {
            return Optional.empty();
        }
        String left = classes.stream()
                .map(name -> name + " " + threeDigits(best.result().megabytesPerSecond(name)) + " MB/s")
                .collect(Collectors.joining(" and "));
        return Optional.of("That leaves " + left
                + (ranking.target().floors().isEmpty() ? "; --floor sets the least that a class must keep." : "."));
    }

    private void addDoubts(List<String> sentences) {
        if (best.point().ofFlushes()) {
            sentences.add("The most misses are" + words.ofClass(best) + ", which must meet the target on their own.");
        }
        List<String> tied = ranking.ofAsked().stream()
                .skip(1)
                .filter(this::isTiedWithBest)
                .map(this::nameOf)
                .toList();
        if (!tied.isEmpty()) {
            sentences.add("Too close to tell from " + nameOf(best) + ": " + String.join(", ", tied) + ".");
        }
        if (best.limit() == Limit.BACKLOG) {
            sentences.add("The deadlines would allow more, but a queue would then grow without bound.");
        } else if (best.limit() == Limit.FLOOR) {
            sentences.add("The deadlines would allow more, but a class would then fall below its floor.");
        } else if (best.limit() == Limit.NONE) {
            sentences.add("No higher load was tried.");
        } else if (!load.isCounted() && best.margin() > WIDE * best.amount()) {
            sentences.add("The misses hardly change with the load here, so this figure is rough.");
        }
        Selection worst = best.result().of(best.point().className());
        long judged = worst.counts().findFirst().orElseThrow().withDeadline();
        if (load.source() == Source.TRACE && (double) judged * ranking.target().percent() / 100 < FEW_MISSES) {
            sentences.add("A run has only " + judged + " requests with a deadline" + words.ofClass(best)
                    + ", so a few of them decide the answer.");
        }
        if (load.source() == Source.TRACE && load.isCutShortAt(best.amount())) {
            sentences.add("Only the first " + best.result().workload().requests() + " of the trace's "
                    + load.workload().requests() + " requests were replayed; --requests takes more.");
        }
        load.variation().caveats().forEach(caveat -> sentences.add("warning: " + caveat));
        sentences.addAll(best.result().warnings());
    }

    private boolean isTiedWithBest(Capacity other) {
        return other.exists()
                && switch (load.variation().by()) {
                    case RATE -> best.amount() - other.amount() <= Math.hypot(best.margin(), other.margin());
                    case JOBS ->
                        Math.floor(other.interval().high())
                                >= Math.floor(best.interval().low());
                    case DEPTH -> other.rate() >= SAME_IOPS * best.rate();
                };
    }

    private String nameOf(Capacity capacity) {
        return compared.nameInSentence(capacity.result());
    }
}
