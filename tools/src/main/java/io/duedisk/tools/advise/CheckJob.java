package io.duedisk.tools.advise;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.report.LoadWords;
import io.duedisk.tools.score.Percentiles;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.FioJob;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.JobWorkload;
import io.duedisk.workload.job.file.JobFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A fio job that runs the advised load on the real drive. The latencies to expect come from simulating that very job, so
 * they hold whatever it has to leave out.
 */
public final class CheckJob {
    private static final int RUNTIME_SECONDS = 120;
    private static final int RUNS = 8;

    /** A load that differs from the advised one by no more than this needs no remark. */
    private static final int CLOSE_PERCENT = 4;

    /** The steps in which a trace's rate is lowered, and where they end. */
    private static final double LIGHTER = 0.75;

    private static final double LIGHTEST = 0.02;

    /** One fio job at a rate sends bursts; this many slow ones are close to a Poisson load. */
    private static final int MOST_CLIENTS = 64;

    private final Advice advice;
    private final Capacity advised;
    private final String target;
    private final boolean writes;

    /** Without {@code writeTarget}, the job only reads {@code drive}. */
    public CheckJob(Advice advice, String drive, Optional<String> writeTarget) {
        this.advice = advice;
        advised = advice.tuned();
        target = writeTarget.orElse("/dev/" + drive);
        writes = writeTarget.isPresent();
    }

    /** Empty if there is no advised load, or if leaving the writes out leaves nothing of the classes that were raised. */
    public List<String> lines(long seed, int threads) throws IOException {
        for (double share = 1; advised.exists(); share *= LIGHTER) {
            List<FioJob> whole = jobs(share);
            List<FioJob> kept = writes ? whole : withoutWrites(whole);
            if (kept.stream()
                    .map(FioJob::className)
                    .noneMatch(advised.variation().classes()::contains)) {
                break;
            }
            List<String> body = body(kept);
            Result simulated = simulate(body, seed, threads);
            // A trace's requests may lie close together, so that at random places its rate would swamp the drive.
            if (!isTraced() || share < LIGHTEST || p99(simulated) <= 1.5 * p99(advised.result())) {
                return Stream.concat(
                                heading(simulated, kept.equals(whole)).stream().map(line -> "# " + line), body.stream())
                        .toList();
            }
        }
        return List.of();
    }

    private boolean isTraced() {
        return advice.ranking().load().source() == Source.TRACE;
    }

    private static double p99(Result result) {
        return Math.max(
                result.latencies().of(Op.READ).p99(),
                result.latencies().of(Op.WRITE).p99());
    }

    private List<String> heading(Result simulated, boolean hasEveryJob) {
        List<String> lines = new ArrayList<>();
        lines.add("A check of " + new LoadWords(advice.ranking().load()).carried(advised) + " on "
                + advice.disk().name() + ". Apply the advice first, and stop other use of the drive.");
        lines.add(writes ? "IT OVERWRITES " + target + "." : "It only reads. Run it with fio --readonly.");
        if (!hasEveryJob) {
            lines.add(
                    "The workload's writes are left out, so this load is lighter than the advised one, and cannot confirm it.");
        }
        List<String> raised = advised.variation().classes().stream()
                .map(CheckJob::jobName)
                .filter(simulated.classNames()::contains)
                .toList();
        long percent = Math.round(100 * simulated.all().of(raised).iops() / advised.rate());
        if (isTraced()) {
            lines.add("It is not the trace, but random requests of the trace's mean size, at " + percent
                    + "% of the advised rate.");
        } else if (hasEveryJob && Math.abs(percent - 100) > CLOSE_PERCENT) {
            lines.add("fio's rates are whole numbers, so this is " + percent + "% of the advised load.");
        }
        lines.add("Expect about these figures, from " + RUNS + " simulated runs of this job:");
        StringWriter table = new StringWriter();
        expected(simulated).print(new PrintWriter(table, true));
        table.toString().lines().forEach(row -> lines.add("  " + row));
        return lines;
    }

    /** A job file's own, or else jobs that make this share of each class's requests. */
    private List<FioJob> jobs(double share) {
        Result result = advised.result();
        List<FioJob> jobs = new ArrayList<>(result.workload().fioJobs());
        if (jobs.isEmpty()) {
            for (ClassProfile each : advice.choices().classes) {
                for (Op op : List.of(Op.READ, Op.WRITE)) {
                    double rate = share * result.of(each.name()).of(op).iops();
                    if (rate >= 0.5) {
                        jobs.add(clients(each.name(), op, rate, op == Op.READ ? each.reads() : each.writes()));
                    }
                }
            }
        }
        return jobs;
    }

    /** fio's rates are whole numbers. */
    private static FioJob clients(String name, Op op, double rate, LongSummaryStatistics sizes) {
        long each = (long) Math.ceil(rate / MOST_CLIENTS);
        Map<String, String> options = new LinkedHashMap<>();
        options.put("rw", "rand" + op.label());
        options.put(
                "bs", Long.toString(Sizes.PAGE_BYTES * Math.max(1, Math.round(sizes.getAverage() / Sizes.PAGE_BYTES))));
        options.put("numjobs", Long.toString(Math.round(rate / (double) each)));
        options.put("rate_iops", Long.toString(each));
        options.put("rate_process", "poisson");
        options.put("startdelay", "0ms-1000ms");
        return new FioJob(name, options);
    }

    private static List<FioJob> withoutWrites(List<FioJob> jobs) {
        List<FioJob> reading = new ArrayList<>();
        for (FioJob job : jobs) {
            String[] pattern = job.options().getOrDefault("rw", "read").split("(?=:)", 2);
            Map<String, String> options = new LinkedHashMap<>(job.options());
            if (pattern[0].matches("randrw|rw|readwrite") && !"0".equals(options.remove("rwmixread"))) {
                pattern[0] = pattern[0].equals("randrw") ? "randread" : "read";
                options.put("rw", String.join("", pattern));
            }
            if (pattern[0].matches("(rand)?read")) {
                reading.add(new FioJob(job.className(), options));
            }
        }
        return reading;
    }

    private List<String> body(List<FioJob> jobs) {
        List<String> lines = new ArrayList<>(List.of(
                "",
                "[global]",
                "filename=" + target.replace(":", "\\:"),
                "allow_file_create=0",
                "ioengine=libaio",
                "direct=1",
                "norandommap",
                "time_based",
                "runtime=" + RUNTIME_SECONDS,
                "group_reporting"));
        for (FioJob job : jobs) {
            lines.addAll(List.of("", "[" + jobName(job.className()) + "]", "new_group"));
            job.options().forEach((key, value) -> lines.add(value.isEmpty() ? key : key + "=" + value));
            advice.choices().classes.stream()
                    .filter(each -> each.name().equals(job.className()))
                    .map(each -> advised.settings().priorities().of(each.name(), each.priority()))
                    .filter(any -> advice.choices().usesPriorities(advised.settings()))
                    .forEach(priority -> lines.add("prioclass=" + LinuxCommands.number(priority)));
        }
        return lines;
    }

    private static String jobName(String className) {
        return className.replaceAll("[^\\w.-]|^(?=global$)", "_");
    }

    /** The priorities are left to the job's own lines, as they are on the drive. */
    private Result simulate(List<String> body, long seed, int threads) throws IOException {
        byte[] text = String.join("\n", body).getBytes(UTF_8);
        JobFile file = JobFile.read("the check", new ByteArrayInputStream(text), name -> null);
        Workload workload = JobWorkload.fit(file, advice.disk(), Deadlines.NONE_GIVEN);
        if (workload.hasWrites() && !writes) {
            throw new IllegalStateException("the read-only job would write");
        }
        Settings settings = advised.settings().with(Map.of(Settings.PRIORITY, "auto"));
        return new Sweep(seed, RUNS, threads)
                .run(List.of(new Scenario(settings, workload, false)))
                .get(0);
    }

    private static Table expected(Result result) {
        Table table = new Table(2).row("job", "op", "IOPS", "p50 ms", "p90 ms", "p99 ms");
        for (String name : result.classNames()) {
            for (Op op : Op.values()) {
                Percentiles latency = result.latencies().of(name, op);
                if (latency.max() > 0) {
                    table.row(
                            name,
                            op.label(),
                            Numbers.format(result.of(name).of(op).iops(), 1),
                            Numbers.format(latency.p50(), 1),
                            Numbers.format(latency.p90(), 1),
                            Numbers.format(latency.p99(), 1));
                }
            }
        }
        return table;
    }
}
