package io.duedisk.tools.paper;

import static io.duedisk.tools.paper.Contender.BUFFER_MANAGING;
import static io.duedisk.tools.paper.Contender.D_SCAN;
import static io.duedisk.tools.paper.Contender.ED;
import static io.duedisk.tools.paper.Contender.FCFS;
import static io.duedisk.tools.paper.Contender.FCFS_B;
import static io.duedisk.tools.paper.Contender.FD_SCAN;
import static io.duedisk.tools.paper.Contender.FOR_READS;
import static io.duedisk.tools.paper.Contender.FOR_WRITES;
import static io.duedisk.tools.paper.Contender.SCAN;
import static io.duedisk.tools.paper.Contender.SCAN_B;
import static io.duedisk.tools.paper.Contender.SSTF;
import static io.duedisk.tools.paper.Contender.SSTF_B;
import static io.duedisk.tools.score.Measure.MISSED;
import static io.duedisk.tools.score.Measure.MISSED_READS;
import static io.duedisk.tools.score.Measure.MISSED_WRITES;
import static io.duedisk.tools.score.Measure.SEEK;
import static io.duedisk.tools.score.Measure.TARDINESS;
import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Estimate;
import io.duedisk.tools.score.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's claims, in our words. Every verdict is computed, by the test that is printed beside it. */
final class Claims {
    /** Something that the paper says, the test of it, and what the simulation found. */
    record Claim(String section, String says, String test, String found, boolean holds) {}

    /** One measure of one experiment. */
    private final class View {
        private final Experiment experiment;
        private final Measure measure;

        View(Experiment experiment, Measure measure) {
            this.experiment = experiment;
            this.measure = measure;
        }

        void claim(String says, String test, String found, boolean holds) {
            claims.add(new Claim(experiment.section, says, test, found.strip(), holds));
        }

        double at(int x, Contender contender) {
            return measurements.at(experiment, contender, x).mean(measure);
        }

        /** The lower end of the confidence interval, for a claim that lies within the sampling error. */
        double least(int x, Contender contender) {
            Estimate estimate = measurements.at(experiment, contender, x).estimate(measure);
            return estimate.mean() - estimate.margin().orElse(0);
        }

        Contender best(int x, List<Contender> field) {
            return Collections.min(field, Comparator.comparingDouble(contender -> at(x, contender)));
        }

        boolean all(int x, List<Contender> field, DoublePredicate test) {
            return field.stream().allMatch(contender -> test.test(at(x, contender)));
        }

        boolean always(Predicate<Integer> test) {
            return experiment.points().stream().allMatch(test);
        }

        String show(int x, List<Contender> field) {
            String unit = measure == TARDINESS ? " ms" : measure == SEEK ? " tracks" : "%";
            String where = switch (experiment) {
                case VARY_BUFFER_SIZE -> "k = " + x;
                case VARY_THRESHOLD -> "F = " + x;
                default -> x + "/s";
            };
            return field.stream()
                    .map(each -> each.label() + " " + Numbers.format(at(x, each), 1) + unit)
                    .collect(joining(", ", "At " + where + ": ", ". "));
        }

        String show(int x, Contender... field) {
            return show(x, List.of(field));
        }
    }

    private static final List<Contender> ADAPTED = List.of(FCFS_B, SSTF_B, SCAN_B);

    private final Measurements measurements;
    private final List<Claim> claims = new ArrayList<>();

    private Claims(Measurements measurements) {
        this.measurements = measurements;
        fixedSlack(new View(Experiment.FIXED_SLACK, MISSED_READS));
        variedSlack(new View(Experiment.VARIED_SLACK, MISSED_READS));
        areas(new View(Experiment.VARIED_SLACK, MISSED_READS));
        readRate(new View(Experiment.VARY_READ_RATE, MISSED_READS), new View(Experiment.VARY_READ_RATE, MISSED_WRITES));
        writeRate(new View(Experiment.VARY_WRITE_RATE, MISSED_WRITES));
        bufferSize(new View(Experiment.VARY_BUFFER_SIZE, MISSED_READS));
        threshold(new View(Experiment.VARY_THRESHOLD, MISSED_READS));
    }

    static List<Claim> judge(Measurements measurements) {
        return new Claims(measurements).claims;
    }

    private void fixedSlack(View missed) {
        missed.claim(
                "FD-SCAN misses the fewest deadlines at every load.",
                "Lowest at each rate.",
                missed.show(22, FD_SCAN, SSTF) + missed.show(40, FD_SCAN, SSTF),
                missed.always(x -> missed.best(x, FOR_READS) == FD_SCAN));
        missed.claim(
                "At the highest load it is about 6.5 points under SSTF.",
                "Within 1.5 points of that.",
                missed.show(40, FD_SCAN, SSTF),
                Math.abs(missed.at(40, SSTF) - missed.at(40, FD_SCAN) - 6.5) <= 1.5);
        missed.claim(
                "FCFS and ED behave the same.",
                "Equal at each rate.",
                missed.show(36, FCFS, ED),
                missed.always(x -> missed.at(x, FCFS) == missed.at(x, ED)));
        missed.claim(
                "SCAN is slightly better than D-SCAN.",
                "By 0 to 3 points at 40/s.",
                missed.show(40, SCAN, D_SCAN),
                between(missed.at(40, D_SCAN) - missed.at(40, SCAN), 0, 3));
        View seek = new View(Experiment.FIXED_SLACK, SEEK);
        seek.claim(
                "SSTF's and SCAN's seeks get much shorter as the load grows.",
                "By a quarter or more.",
                seek.show(22, SSTF, SCAN) + seek.show(40, SSTF, SCAN),
                Stream.of(SSTF, SCAN).allMatch(each -> seek.at(40, each) <= 0.75 * seek.at(22, each)));
    }

    private void variedSlack(View missed) {
        missed.claim(
                "At low load ED misses the fewest.",
                "Lowest at 22/s.",
                missed.show(22, FD_SCAN, SSTF, D_SCAN, ED),
                missed.best(22, FOR_READS) == ED);
        missed.claim(
                "At low load D-SCAN beats SSTF and SCAN.",
                "Lowest of the three at 22/s.",
                missed.show(22, D_SCAN, SSTF, SCAN),
                missed.best(22, List.of(D_SCAN, SSTF, SCAN)) == D_SCAN);
        missed.claim(
                "At high load D-SCAN does as well as they do.",
                "At most 1 point above each at 40/s.",
                missed.show(40, D_SCAN, SSTF, SCAN),
                missed.all(40, List.of(SSTF, SCAN), other -> missed.at(40, D_SCAN) <= other + 1));
        missed.claim(
                "At high load FD-SCAN misses the fewest.",
                "Lowest at 40/s.",
                missed.show(40, FD_SCAN, SSTF),
                missed.best(40, FOR_READS) == FD_SCAN);
        View tardy = new View(Experiment.VARIED_SLACK, TARDINESS);
        tardy.claim(
                "At low load ED's late reads are the least late.",
                "Lowest at 22/s.",
                tardy.show(22, ED, D_SCAN, SSTF),
                tardy.best(22, FOR_READS) == ED);
        tardy.claim(
                "FD-SCAN's late reads are the most late.",
                "Highest at each rate up to 36/s, beyond which FCFS and ED saturate.",
                tardy.show(36, FD_SCAN, FCFS, SSTF),
                tardy.always(x ->
                        x > Figure.SATURATION_RATE || tardy.all(x, FOR_READS, other -> other <= tardy.at(x, FD_SCAN))));
    }

    private void areas(View view) {
        double outer = Math.min(share(FD_SCAN, 0), share(FD_SCAN, 9));
        double central = (share(FD_SCAN, 4) + share(FD_SCAN, 5)) / 2;
        view.claim(
                "Each outermost tenth of the disk has over 16% of FD-SCAN's misses, and a central one 6%.",
                "Both within 1 point.",
                "The outermost " + percent(share(FD_SCAN, 0)) + " and " + percent(share(FD_SCAN, 9)) + ", the central "
                        + percent(central) + ".",
                outer > 15 && between(central, 5, 7));
        DoubleSummaryStatistics fair = IntStream.range(0, 20)
                .mapToDouble(i -> share(i < 10 ? FCFS : ED, i % 10))
                .summaryStatistics();
        view.claim(
                "FCFS and ED are fair: each tenth has 10% of their misses.",
                "Each within 1 point.",
                "From " + percent(fair.getMin()) + " to " + percent(fair.getMax()) + ".",
                fair.getMin() >= 9 && fair.getMax() <= 11);
    }

    private void readRate(View reads, View writes) {
        reads.claim(
                "Managing the buffer saves SSTF and SCAN many read deadlines.",
                "A quarter fewer misses at each rate.",
                reads.show(30, SSTF, SSTF_B, SCAN, SCAN_B),
                reads.always(x -> reads.at(x, SSTF_B) < 0.75 * reads.at(x, SSTF)
                        && reads.at(x, SCAN_B) < 0.75 * reads.at(x, SCAN)));
        writes.claim(
                "SSTF(B) and SCAN(B) miss under 2.5% of the writes.",
                "At each rate, allowing for the 95% confidence interval.",
                writes.show(30, SSTF_B, SCAN_B),
                writes.always(x -> writes.least(x, SSTF_B) < 2.5 && writes.least(x, SCAN_B) < 2.5));
        reads.claim(
                "At the highest rate ED is no better than FCFS(B).",
                "At most 1 point under it on reads.",
                reads.show(30, ED, FCFS_B) + writes.show(30, ED, FCFS_B).replace("At", "On writes at"),
                reads.at(30, ED) >= reads.at(30, FCFS_B) - 1);
        reads.claim(
                "At 30/s FD-SCAN misses about 3 points fewer reads than SSTF(B).",
                "Within 1.5 points of that.",
                reads.show(30, FD_SCAN, SSTF_B),
                Math.abs(reads.at(30, SSTF_B) - reads.at(30, FD_SCAN) - 3) <= 1.5);
        View both = new View(Experiment.VARY_READ_RATE, MISSED);
        both.claim(
                "With reads and writes weighted together, those two are nearly the same.",
                "Within 1 point at 30/s.",
                both.show(30, FD_SCAN, SSTF_B),
                Math.abs(both.at(30, FD_SCAN) - both.at(30, SSTF_B)) <= 1);
    }

    private void writeRate(View writes) {
        writes.claim(
                "With a managed buffer, missed writes go from under 1% at 22/s to about 6% at 28/s.",
                "Under 1%, and then 4% to 8%.",
                writes.show(22, SSTF_B, ED, FD_SCAN) + writes.show(28, SSTF_B, ED, FD_SCAN),
                writes.all(22, BUFFER_MANAGING, missed -> missed < 1)
                        && writes.all(28, BUFFER_MANAGING, missed -> between(missed, 4, 8)));
        View both = new View(Experiment.VARY_WRITE_RATE, MISSED);
        both.claim(
                "Every algorithm that manages the buffer beats plain SSTF and SCAN.",
                "At each rate, on reads and writes together.",
                both.show(28, FCFS_B, FD_SCAN, SSTF, SCAN),
                both.always(x ->
                        both.all(x, BUFFER_MANAGING, missed -> missed < Math.min(both.at(x, SSTF), both.at(x, SCAN)))));
    }

    private void bufferSize(View reads) {
        reads.claim(
                "A larger buffer helps only the algorithms that manage it.",
                "They gain over 1 point from k = 5 to 14, and SSTF and SCAN under 0.5.",
                reads.show(5, SSTF, SSTF_B, FD_SCAN) + reads.show(14, SSTF, SSTF_B, FD_SCAN),
                BUFFER_MANAGING.stream().allMatch(each -> reads.at(5, each) - reads.at(14, each) > 1)
                        && Stream.of(SSTF, SCAN)
                                .allMatch(each -> Math.abs(reads.at(5, each) - reads.at(14, each)) < 0.5));
        reads.claim(
                "FD-SCAN misses the fewest reads.",
                "Lowest at each size.",
                reads.show(14, FD_SCAN, SSTF_B, D_SCAN),
                reads.always(x -> reads.best(x, FOR_WRITES) == FD_SCAN));
        View writes = new View(Experiment.VARY_BUFFER_SIZE, MISSED_WRITES);
        writes.claim(
                "No write is missed at any buffer size.",
                "Under 0.05% everywhere.",
                writes.show(5, BUFFER_MANAGING),
                writes.always(x -> writes.all(x, FOR_WRITES, missed -> missed < 0.05)));
    }

    private void threshold(View reads) {
        reads.claim(
                "A higher Space Threshold costs read deadlines.",
                "More misses at F = 3 than at 1.",
                reads.show(1, ADAPTED) + reads.show(3, ADAPTED),
                ADAPTED.stream().allMatch(each -> reads.at(3, each) > reads.at(1, each)));
        View writes = new View(Experiment.VARY_THRESHOLD, MISSED_WRITES);
        writes.claim(
                "At a threshold of 3, under 1% of the writes are missed.",
                "For each of the three.", writes.show(3, ADAPTED), writes.all(3, ADAPTED, missed -> missed < 1));
    }

    private double share(Contender contender, int tenth) {
        return measurements
                .at(Experiment.VARIED_SLACK, contender, Figure.SATURATION_RATE)
                .missedByTenth()
                .get(tenth);
    }

    private static String percent(double value) {
        return Numbers.format(value, 1) + "%";
    }

    private static boolean between(double value, double least, double most) {
        return value >= least && value <= most;
    }
}
