package io.duedisk.tools.measure;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What fio reports of the reads of one job, or of the jobs that ran at one time.
 *
 * @param name its file and its job, for messages
 * @param options global and its own, as they were written; empty if the report has none
 * @param meanMillis the mean latency, or 0 if fio did not keep it
 * @param copies how many entries of the report it sums up
 * @param company what else used the drive meanwhile
 */
record FioEntry(
        String name,
        Map<String, String> options,
        long reads,
        double iops,
        double bytesPerRead,
        double meanMillis,
        double longestMillis,
        Map<Integer, Double> percentiles,
        int copies,
        Company company) {

    enum Company {
        NONE,
        ITS_OWN_WRITES,
        OTHER_JOBS,
        OTHER_PROGRAMS
    }

    static FioEntry of(String source, Map<String, String> options, JsonNode job, boolean othersUsedTheDrive) {
        String name = source + ", job " + Printable.quote(job.path("jobname").asText());
        if (job.path("error").asInt() != 0) {
            throw new BadInputException(name + ": fio failed with error "
                    + job.path("error").asInt() + ", so its figures are not the drive's; mend that, and run it again");
        }
        JsonNode read = job.path("read");
        double iops = number(name, read, "iops");
        double reads = iops * number(name, read, "runtime") / 1e3;
        double completionNanos = read.at("/clat_ns/mean").asDouble();
        double meanNanos = Math.max(read.at("/lat_ns/mean").asDouble(), completionNanos);
        Map<Integer, Double> percentiles = percentiles(read.at("/lat_ns/percentile"), 0);
        if (percentiles.isEmpty()) {
            percentiles = percentiles(read.at("/clat_ns/percentile"), meanNanos - completionNanos);
        }
        boolean writes =
                job.at("/write/io_bytes").asLong() + job.at("/trim/io_bytes").asLong() > 0;
        return new FioEntry(
                name,
                options,
                Math.round(reads),
                iops,
                number(name, read, "io_bytes") / Math.max(1, reads),
                meanNanos / 1e6,
                read.at("/clat_ns/max").asDouble() / 1e6,
                percentiles,
                1,
                writes ? Company.ITS_OWN_WRITES : othersUsedTheDrive ? Company.OTHER_PROGRAMS : Company.NONE);
    }

    private static double number(String name, JsonNode read, String field) {
        double value = read.path(field).asDouble(Double.NaN);
        if (!(value >= 0 && value < 1e18)) {
            throw new BadInputException(name + ": read/" + field + " is missing, or is not a number of 0 or more");
        }
        return value;
    }

    private static Map<Integer, Double> percentiles(JsonNode given, double addedNanos) {
        Map<Integer, Double> millis = new HashMap<>();
        for (Map.Entry<String, JsonNode> each : given.properties()) {
            String percent = each.getKey().replaceFirst("\\.0*$", "");
            double nanos = each.getValue().asDouble();
            if (percent.matches("\\d\\d?") && ReadResult.PERCENTS.contains(Integer.valueOf(percent)) && nanos > 0) {
                millis.put(Integer.valueOf(percent), (nanos + addedNanos) / 1e6);
            }
        }
        return millis;
    }

    /** Jobs that ran at one time. Copies of one job, as {@code numjobs} makes, are to the drive one deeper queue. */
    static FioEntry together(List<FioEntry> jobs) {
        FioEntry first = jobs.get(0);
        Map<Integer, Double> percentiles = new HashMap<>();
        first.percentiles.keySet().stream()
                .filter(percent -> jobs.stream().allMatch(job -> job.percentiles.containsKey(percent)))
                .forEach(percent -> jobs.forEach(job -> percentiles.merge(
                        percent, job.percentiles.getOrDefault(percent, 0.0) / jobs.size(), Double::sum)));
        double iops = jobs.stream().mapToDouble(FioEntry::iops).sum();
        boolean alike = jobs.stream()
                .allMatch(
                        job -> job.company == first.company && job.ownOptions().equals(first.ownOptions()));
        return new FioEntry(
                first.name,
                first.options,
                jobs.stream().mapToLong(FioEntry::reads).sum(),
                iops,
                first.bytesPerRead,
                jobs.stream().mapToDouble(FioEntry::readsInFlight).sum() * 1e3 / Math.max(iops, 1e-9),
                jobs.stream().mapToDouble(FioEntry::longestMillis).max().orElseThrow(),
                percentiles,
                jobs.size(),
                alike ? first.company : Company.OTHER_JOBS);
    }

    private Map<String, String> ownOptions() {
        Map<String, String> own = new HashMap<>(options);
        own.keySet().removeAll(List.of("name", "numjobs", "stonewall", "wait_for_previous", "new_group"));
        return own;
    }

    /** On average, by Little's law; or 0 if fio kept no latencies. */
    double readsInFlight() {
        return iops * meanMillis / 1e3;
    }

    /** By any of the option's names. */
    Optional<String> option(String... names) {
        return Stream.of(names).filter(options::containsKey).map(options::get).findFirst();
    }

    boolean isSet(String name) {
        return option(name).filter(value -> !value.equals("0")).isPresent();
    }
}
