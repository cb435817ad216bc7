package io.duedisk.tools.measure;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Made-up reports in the shape of fio's. */
final class FioReports {
    static final String RANDOM = "rw=randread bs=4k ioengine=libaio direct=1 filename=/dev/sdx ";

    private FioReports() {}

    static String report(String globalOptions, String... jobs) {
        return """
                {
                  "fio version" : "fio-3.28",
                  "global options" : {%s},
                  "jobs" : [%s]
                }
                """.formatted(options(globalOptions), String.join(",", jobs));
    }

    /** A minute of 4 KiB reads. Any latencies are in ms, one for each of {@link ReadResult#PERCENTS}. */
    static String job(int group, String options, double inFlight, double iops, double... millis) {
        String percentiles = IntStream.range(0, millis.length)
                .mapToObj(i -> "\"" + ReadResult.PERCENTS.get(i) + ".000000\" : " + Math.round(1e6 * millis[i]))
                .collect(joining(", "));
        return String.format(
                Locale.ROOT,
                """
                {
                  "jobname" : "test", "groupid" : %d, "error" : 0,
                  "job options" : {%s},
                  "read" : {
                    "io_bytes" : %.0f, "iops" : %f, "runtime" : 60000, "total_ios" : %.0f,
                    "clat_ns" : {"max" : 0, "mean" : %f, "percentile" : {%s}}
                  },
                  "write" : {"io_bytes" : 0}
                }""",
                group,
                options(options),
                iops * 60 * 4096,
                iops,
                iops * 60,
                1e9 * inFlight / iops,
                percentiles);
    }

    private static String options(String line) {
        return Stream.of(line.split(" "))
                .filter(option -> !option.isEmpty())
                .map(option -> "\"" + option.replaceFirst("=", "\" : \"") + "\"")
                .collect(joining(", "));
    }
}
