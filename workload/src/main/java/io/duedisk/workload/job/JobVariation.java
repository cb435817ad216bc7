package io.duedisk.workload.job;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.JobFile;
import io.duedisk.workload.job.file.Pacing;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Raises some jobs of a file by rate, by number or by depth, and holds the others. */
final class JobVariation {
    private final JobWorkload workload;
    private final List<PlacedJob> varied;

    private JobVariation(JobWorkload workload, List<PlacedJob> varied) {
        this.workload = workload;
        this.varied = varied;
    }

    static Variation of(JobWorkload workload, Optional<String> className, Optional<By> way) {
        className.ifPresent(workload::checkClass);
        List<PlacedJob> named = workload.jobs().stream()
                .filter(job -> className.map(job.job().classes()::contains).orElse(true))
                .toList();
        By by = way.orElse(named.stream().anyMatch(PlacedJob::isOpenLoop) ? By.RATE : By.DEPTH);
        boolean holdsBackground =
                by != By.RATE && className.isEmpty() && named.stream().anyMatch(PlacedJob::hasDeadline);
        List<PlacedJob> varied = named.stream()
                .filter(job -> !holdsBackground || job.hasDeadline())
                .filter(job -> by == By.JOBS || job.isOpenLoop() == (by == By.RATE))
                .toList();
        if (varied.isEmpty()) {
            String subject = className
                    .map(name -> "of the class " + Printable.quote(name))
                    .orElse((holdsBackground ? "with a deadline " : "") + "in "
                            + workload.file().name());
            throw new BadInputException(
                    by == By.RATE
                            ? "no job " + subject + " has a rate to multiply; raise the depth or the number of jobs"
                            : "every job " + subject
                                    + " has a rate, so its depth has no effect; raise the rate or the number of jobs");
        }
        JobVariation variation = new JobVariation(workload, varied);
        return switch (by) {
            case RATE -> variation.byRate();
            case JOBS -> variation.byJobs();
            case DEPTH -> variation.byDepth();
        };
    }

    private Variation byRate() {
        double base = workload.mostAtOnce(job -> varied.contains(job) ? job.rate() : 0);
        return variation(By.RATE, base, Double.MAX_VALUE, List.of(), rate -> changed(job -> job.scaled(rate / base)));
    }

    /** Several jobs keep their proportions, as far as whole numbers allow, and each keeps at least one copy. */
    private Variation byJobs() {
        double base = workload.mostAtOnce(job -> varied.contains(job) ? 1 : 0);
        int total = varied.stream().mapToInt(PlacedJob::copies).sum();
        double most = Math.floor(base * (JobFile.MOST_JOBS - workload.connections() + total) / total);
        List<Stage> stages = Stage.of(workload.jobs(), workload.mechanics());
        return variation(
                By.JOBS,
                base,
                most,
                List.of(),
                count -> stages.stream().flatMap(stage -> multiplied(stage, Math.round(count) / base)));
    }

    /** Rounding the running total, not each job's part, makes the parts add up to the count. */
    private Stream<PlacedJob> multiplied(Stage stage, double factor) {
        Stream.Builder<PlacedJob> jobs = Stream.builder();
        int total = 0;
        for (PlacedJob job : stage.jobs()) {
            long before = Math.round(total * factor);
            total += varied.contains(job) ? job.copies() : 0;
            jobs.add(
                    varied.contains(job)
                            ? job.withCopies((int) Math.max(1, Math.round(total * factor) - before))
                            : job);
        }
        return jobs.build();
    }

    /** The amount is the depth of the deepest job, and the others keep their proportion to it. */
    private Variation byDepth() {
        double base = varied.stream()
                .mapToInt(job -> job.job().pacing().depth())
                .max()
                .orElseThrow();
        int most = Math.min(Pacing.MOST_DEPTH, JobFile.MOST_IN_FLIGHT / workload.connections());
        List<String> caveats = varied.stream()
                .map(PlacedJob::job)
                .flatMap(JobVariation::caveatsOnDepth)
                .distinct()
                .toList();
        return variation(
                By.DEPTH, base, Math.max(base, most), caveats, depth -> changed(job -> deepened(job, depth, base)));
    }

    private static PlacedJob deepened(PlacedJob job, double deepest, double base) {
        return job.withDepth((int) Math.max(1, Math.round(job.job().pacing().depth() * deepest / base)));
    }

    private Stream<PlacedJob> changed(UnaryOperator<PlacedJob> change) {
        return workload.jobs().stream().map(job -> varied.contains(job) ? change.apply(job) : job);
    }

    private static Stream<String> caveatsOnDepth(Job job) {
        Stream.Builder<String> caveats = Stream.builder();
        if (job.target().synchronous()) {
            caveats.add(job.className()
                    + " has a synchronous engine; in fio, a depth above 1 needs ioengine=libaio or io_uring");
        }
        if (job.pacing().thinkNanos() > 0) {
            caveats.add(
                    job.className() + " has a thinktime, which limits its IOPS at any depth; --by jobs counts clients");
        }
        return caveats.build();
    }

    private Variation variation(
            By by, double base, double most, List<String> caveats, DoubleFunction<Stream<PlacedJob>> jobs) {
        List<String> classes = varied.stream()
                .flatMap(job -> job.job().classes().stream())
                .distinct()
                .toList();
        return new Variation(by, classes, base, most, caveats, amount -> workload.with(jobs.apply(amount)));
    }
}
