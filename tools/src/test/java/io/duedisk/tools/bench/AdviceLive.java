package io.duedisk.tools.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.bench.AdviceCases.Case;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The job that {@code advise} writes, run by the real fio over NBD, on an emulated drive under the advised settings. */
final class AdviceLive {
    private static final String CASES = "mixed,loose-scan,updates";

    private record Check(Case held, String settings, String job, Path file) {}

    private AdviceLive() {}

    /** The checks run at once, after all the searches. {@code -Dcases=tight-scan,mixed} runs those instead. */
    static void run(Report report) throws IOException, InterruptedException, ExecutionException {
        Path folder = Files.createTempDirectory(Path.of("target"), "advice");
        List<Check> checks = new ArrayList<>();
        for (Case each : AdviceCases.ALL) {
            if (List.of(System.getProperty("cases", CASES).split(",")).contains(each.name())) {
                checks.add(advise(each, folder));
            }
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<JsonNode>> results = threads.invokeAll(checks.stream()
                .<Callable<JsonNode>>map(check -> () -> runLive(check))
                .toList());
        threads.shutdown();
        for (int i = 0; i < checks.size(); i++) {
            for (JsonNode result : results.get(i).get().path("jobs")) {
                compare(checks.get(i).held(), checks.get(i).job(), result, report);
            }
        }
    }

    private static Check advise(Case held, Path folder) throws IOException {
        Path file = folder.resolve(held.name() + "-check.fio");
        JsonNode rows =
                AdviceQuality.json("advise " + held.arguments(folder) + " --fio-overwrites /nowhere --fio-job " + file);
        return new Check(
                held, AdviceQuality.options(AdviceQuality.tier(rows, "linux-tuned")), Files.readString(file), file);
    }

    private static JsonNode runLive(Check check) throws IOException {
        // A folder for the data, as what is written would not fit in memory.
        String disk = check.held().options().split(" ")[1] + " --data " + check.file() + ".data";
        try (Child up = Child.duedisk(
                "up --port 0 --http-port 0 --emulator-port 0 --nbd-port 0 --disk " + disk + " " + check.settings())) {
            // NBD carries no priority, so the daemon gives each export's class its own.
            return fio(Files.writeString(
                    check.file(),
                    check.job()
                            .replaceAll("(?m)^(filename|allow_file_create|direct|prioclass)=.*\n", "")
                            .replace("ioengine=libaio", "ioengine=nbd")
                            .replaceAll("\\[(\\w+)]\nnew_group", "$0\nuri=nbd://" + up.nbd() + "/$1@none")));
        }
    }

    private static JsonNode fio(Path file) throws IOException {
        try (Child fio = new Child(
                Map.of(), List.of(Child.require("fio"), "--thread", "--output-format=json+", file.toString()))) {
            String out = fio.finish(Duration.ofMinutes(5)).succeeded().out();
            return Web.parse(out.substring(out.indexOf('{')));
        }
    }

    private static void compare(Case held, String job, JsonNode result, Report report) {
        String name = result.path("jobname").asText();
        Matcher expected = Pattern.compile("(?m)^# +" + name + " +(\\w+) +(\\S+) .* (\\S+)$")
                .matcher(job);
        while (expected.find()) {
            JsonNode measured = result.path(expected.group(1));
            String what = held.name() + ", " + name + ": ";
            report.figure(
                    what + "IOPS / expected", measured.path("iops").asDouble() / Double.parseDouble(expected.group(2)));
            double p99 = measured.at("/clat_ns/percentile/99.000000").asDouble() / 1e6;
            report.figure(what + "p99 / expected", p99 / Double.parseDouble(expected.group(3)));
            Matcher deadline =
                    Pattern.compile("--deadline " + name + "=(\\d+)ms").matcher(held.options());
            if (deadline.find()) {
                double missed = measured.at("/clat_ns/bins").properties().stream()
                        .filter(bin -> Double.parseDouble(bin.getKey()) > 1e6 * Double.parseDouble(deadline.group(1)))
                        .mapToDouble(bin -> bin.getValue().asDouble())
                        .sum();
                report.atMost(
                        what + "% missed",
                        100 * missed / measured.path("total_ios").asDouble(),
                        1.3);
            }
        }
    }
}
