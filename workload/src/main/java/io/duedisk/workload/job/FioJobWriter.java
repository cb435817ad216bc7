package io.duedisk.workload.job;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.duedisk.workload.FioJob;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.JobFile;
import io.duedisk.workload.job.file.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes a job back as fio options, as it was varied and placed. */
final class FioJobWriter {
    /** Those that shape a job's load and are never varied. */
    private static final Set<String> COPIED = Set.of("""
            kb_base rw rw_sequencer rwmixread rwmixwrite percentage_random bs bsrange bssplit ba random_distribution norandommap
            rate_process thinktime thinktime_blocks thinktime_blocks_type fsync fdatasync startdelay stonewall""".split("\\s+"));

    private FioJobWriter() {}

    static FioJob write(PlacedJob exact) {
        PlacedJob placed = withWholeRate(exact);
        Job job = placed.job();
        Map<String, String> options = copied(job.settings());
        Region first = placed.regions().get(0).get(0);
        options.put("numjobs", Integer.toString(placed.copies()));
        options.put("iodepth", Integer.toString(job.pacing().depth()));
        options.put("offset", Long.toString(first.start()));
        options.put("size", Long.toString(Quota.bytesOf(placed.regions().get(0))));
        if (placed.copies() > 1) {
            options.put(
                    "offset_increment",
                    Long.toString(placed.regions().get(1).get(0).start() - first.start()));
        }
        job.pacing().rates().forEach((op, rate) -> {
            long amount = whole(rate.amount() * placed.cappedSpeedUp());
            options.merge(
                    rate.ofBytes() ? "rate" : "rate_iops",
                    op == Op.READ ? amount + "," : "," + amount,
                    FioJobWriter::overlay);
        });
        if (Double.isFinite(placed.capBytesPerSecond())
                && job.pacing().rates().isEmpty()
                && job.pacing().thinkNanos() == 0) {
            // fio gives each direction the whole of a single rate.
            double iops =
                    placed.capBytesPerSecond() / placed.copies() / job.pattern().meanBytes();
            options.put(
                    "rate",
                    job.pattern().directions().keySet().stream()
                            .map(op -> Long.toString(whole(iops * job.pattern().meanBytes(op))))
                            .collect(joining(",")));
        }
        return new FioJob(job.className(), options);
    }

    /**
     * fio's rates are whole numbers. A random job makes up for the rounding with its number of copies; a sequential one does
     * not, since more streams are another load.
     */
    private static PlacedJob withWholeRate(PlacedJob job) {
        if (!job.isOpenLoop() || !job.job().pattern().random()) {
            return job;
        }
        double exact = job.job().pacing().rates().values().iterator().next().amount() * job.cappedSpeedUp();
        double factor = whole(exact) / exact;
        return job.withCopies((int) Math.min(JobFile.MOST_JOBS, whole(job.copies() / factor)))
                .scaled(factor);
    }

    /** In the order of their last lines, which decides between rwmixread and rwmixwrite. */
    private static Map<String, String> copied(List<Setting> settings) {
        Map<String, String> options = new LinkedHashMap<>();
        for (Setting setting : settings) {
            if (COPIED.contains(setting.key())) {
                String earlier = requireNonNullElse(options.remove(setting.key()), "");
                options.put(setting.key(), overlay(earlier, requireNonNullElse(setting.value(), "1")));
            }
        }
        return options;
    }

    /** In {@code reads,writes}, an empty value leaves what an earlier line set. */
    private static String overlay(String earlier, String later) {
        String[] old = earlier.split(",", -1);
        String[] values = later.split(",", -1);
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i].isBlank() ? old[Math.min(i, old.length - 1)] : values[i];
        }
        return String.join(",", values);
    }

    private static long whole(double amount) {
        return Math.max(1, Math.round(amount));
    }
}
