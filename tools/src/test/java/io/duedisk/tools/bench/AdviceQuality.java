package io.duedisk.tools.bench;

import static java.util.Comparator.comparingDouble;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.bench.AdviceCases.Case;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * {@code advise} on the held-out cases: beside a whole grid of Linux's settings, on fresh seeds, and beside our policies.
 * The grid goes through {@code simulate} and {@code capacity}, and shares no code with the screening that it checks.
 */
final class AdviceQuality {
    private static final String FRESH = " --seed 700000";
    private static final int FRESH_REQUESTS = 100_000;

    /** Every setting of the grid runs at this multiple of the advised load... */
    private static final double ABOVE = 1.03;

    /** ...the best of them run again for longer, and the best of those have their capacities found. */
    private static final int SEMIFINALISTS = 12;

    private static final int FINALISTS = 2;

    private final String arguments;
    private final JsonNode advised;
    private final Map<String, Double> floors;

    /** Each class's shortest deadline in ms, tightest first. */
    private final List<Map.Entry<String, Double>> deadlines;

    private AdviceQuality(String arguments, JsonNode advised) {
        this.arguments = arguments;
        this.advised = advised;
        floors = Pattern.compile("--floor (\\w+)=([\\d.]+)")
                .matcher(arguments)
                .results()
                .collect(Collectors.toMap(found -> found.group(1), found -> Double.valueOf(found.group(2))));
        deadlines = Pattern.compile("--deadline (?:(\\w+)=)?(\\d+)ms")
                .matcher(arguments)
                .results()
                .map(found ->
                        Map.entry(found.group(1) == null ? "default" : found.group(1), Double.valueOf(found.group(2))))
                .toList();
    }

    /** {@code -Dcases=tight,mixed} runs only those. */
    static void run(Report report) throws IOException {
        Path folder = Files.createTempDirectory(Path.of("target"), "advice");
        List<Double> paced = new ArrayList<>();
        for (Case each : AdviceCases.ALL) {
            if (List.of(System.getProperty("cases", each.name()).split(",")).contains(each.name())) {
                String arguments = each.arguments(folder);
                JsonNode rows = json("advise " + arguments);
                AdviceQuality quality = new AdviceQuality(arguments, tier(rows, "linux-tuned"));
                double best = quality.checkAdvice(each.name(), report);
                JsonNode daemon = tier(rows, "daemon");
                paced.add(quality.compare(daemon, "the best Linux", best, report));
                double bestOther = Math.max(Math.max(best, carried(daemon)), quality.bestClassic());
                quality.compare(tier(rows, "firmware"), "the best other policy", bestOther, report);
            }
        }
        double meanLog = paced.stream().mapToDouble(Math::log).average().orElseThrow();
        report.atLeast("paced-edf / the best Linux, geometric mean", Math.exp(meanLog), 1.1);
    }

    /** {@code lookahead} beside every other policy on the shipped example, at three floors. */
    static void floors(Report report) {
        for (int floor : List.of(10, 40, 80)) {
            String arguments =
                    "--disk nearline-8tb --job ../examples/video.fio --by jobs --floor backup=" + floor + "MB/s";
            JsonNode rows = json("capacity --policy all " + arguments);
            double best = Stream.concat(elements(rows), Stream.of(tier(json("advise " + arguments), "linux-tuned")))
                    .filter(row -> !row.path("policy").asText().equals("lookahead"))
                    .mapToDouble(AdviceQuality::carried)
                    .max()
                    .orElseThrow();
            report.atLeast(
                    "video.fio, backup at " + floor + " MB/s: lookahead / the best other's " + best,
                    carried(find(rows, "policy", "lookahead")) / best,
                    0.95);
        }
    }

    /** The most that any policy carries that is neither Linux's nor ours. */
    private double bestClassic() {
        List<String> classic = Stream.of("fcfs", "sstf", "scan", "ed", "d-scan", "fd-scan", "scan-edf", "satf")
                .map(policy -> " --policy " + policy)
                .toList();
        return carried(capacity(best(classic, 1, 1).get(0)));
    }

    /** Returns the most that Linux carries without hints. */
    private double checkAdvice(String name, Report report) {
        List<String> grid = grid();
        JsonNode ours = capacity(options(advised));
        JsonNode best = best(best(grid, 1, SEMIFINALISTS), 6, FINALISTS).stream()
                .map(this::capacity)
                .max(comparingDouble(AdviceQuality::carried))
                .orElseThrow();
        report.figure(name + ": " + options(advised) + " carries", carried(advised));
        report.atLeast(
                "  over the best of " + grid.size() + ", " + describe(best.path("settings")),
                carried(ours) / carried(best),
                0.95);
        long runs = (long) Math.ceil(FRESH_REQUESTS
                * advised.path("seeds").asDouble()
                / advised.path("with_deadline").asDouble());
        report.atMost(
                "  % missed on fresh seeds",
                missed(simulate(options(advised) + FRESH + " --seeds " + runs + length(), 1)), 1.3);
        return Math.max(carried(advised), Math.max(carried(ours), carried(best)));
    }

    /** A generated run is as long as the search made it, which a write cache may need. */
    private String length() {
        return arguments.contains("--job")
                ? ""
                : " --requests "
                        + advised.path("with_deadline").asLong()
                                / advised.path("seeds").asLong();
    }

    private double compare(JsonNode row, String rival, double rivalCarries, Report report) throws IOException {
        String policy = row.path("policy").asText();
        report.atLeast("  " + policy + " / " + rival, carried(row) / rivalCarries, 0.95);
        report.atMost(
                "    its reads' p99.9, in deadlines", arguments.contains("ms..") ? tailByRequest(row) : tail(row), 4);
        return carried(row) / rivalCarries;
    }

    private double tail(JsonNode row) {
        return deadlines.stream()
                .mapToDouble(each ->
                        classOf(row, each.getKey()).at("/read_latency_ms/p999").asDouble() / each.getValue())
                .max()
                .orElseThrow();
    }

    /** Where each read draws its own deadline, only the log of a run has both figures. */
    private double tailByRequest(JsonNode row) throws IOException {
        Path log = Files.createTempFile(Path.of("target"), "requests", ".csv");
        json("simulate " + arguments + " " + options(row) + FRESH + " --requests " + FRESH_REQUESTS + " --read-rate "
                + carried(row) + " --log " + log);
        List<String> lines = Files.readAllLines(log);
        List<String> columns = List.of(lines.get(0).split(","));
        return Report.percentile(
                lines.stream()
                        .skip(1)
                        .map(line -> line.split(","))
                        .mapToDouble(cells -> Double.parseDouble(cells[columns.indexOf("latency_ms")])
                                / Double.parseDouble(cells[columns.indexOf("deadline_ms")])),
                99.9);
    }

    private List<String> grid() {
        boolean writes = advised.path("writes").asLong() > 0;
        long tightest = Math.round(deadlines.get(0).getValue());
        long loosest = Math.round(deadlines.get(deadlines.size() - 1).getValue());
        List<String> ageing = Stream.of(10_000L, loosest / 2, loosest, 3 * loosest)
                .map(ms -> " --prio-aging-expire " + ms + "ms")
                .toList();
        List<String> priorities = new ArrayList<>(List.of(""));
        priorities.addAll(product(priorities(), ageing));
        List<String> orders = List.of("", " --fifo-batch 1 --read-expire " + tightest / 4 + "ms", " --fifo-batch 64");
        List<String> schedulers = new ArrayList<>(List.of(" --policy none"));
        schedulers.addAll(product(
                product(List.of(" --policy mq-deadline"), priorities),
                product(orders, writes ? List.of("", " --writes-starved 100") : List.of(""))));
        // Turning a cache on is no rival: it would weaken durability.
        boolean cached = writes && !arguments.contains("sas-15k");
        return product(
                product(schedulers, cached ? List.of("", " --write-cache off") : List.of("")),
                Stream.of("1", "2", "3", "4", "6", "8", "16", "auto")
                        .map(depth -> " --queue-depth " + depth)
                        .toList());
    }

    /** Every way to rank the classes that keeps a tighter deadline no lower than a looser one. */
    private List<String> priorities() {
        List<String> names = elements(advised.path("classes"))
                .map(each -> " --priority " + each.path("name").asText())
                .toList();
        return switch (names.size()) {
            case 1 -> List.of();
            case 2 -> List.of(names.get(1) + "=idle");
            default ->
                List.of(names.get(0) + "=rt", names.get(2) + "=idle", names.get(0) + "=rt" + names.get(2) + "=idle");
        };
    }

    private static List<String> product(List<String> firsts, List<String> seconds) {
        return firsts.stream()
                .flatMap(first -> seconds.stream().map(second -> first + second))
                .toList();
    }

    private List<String> best(List<String> settings, int runs, int places) {
        return settings.parallelStream()
                .map(each ->
                        Map.entry(each, strain(simulate(each + " --seed 300000 --seeds " + runs + length(), ABOVE))))
                .sorted(comparingDouble(Map.Entry::getValue))
                .limit(places)
                .map(Map.Entry::getKey)
                .toList();
    }

    private double strain(JsonNode run) {
        double strain = missed(run);
        for (Map.Entry<String, Double> floor : floors.entrySet()) {
            double shortfall = floor.getValue()
                    / classOf(run, floor.getKey()).path("mb_per_s").asDouble();
            strain = Math.max(strain, shortfall * shortfall);
        }
        return strain;
    }

    private JsonNode simulate(String options, double multiple) {
        String load;
        if (!arguments.contains("--job")) {
            load = " --read-rate " + multiple * advised.path("read_rate").asDouble() + " --write-rate "
                    + multiple * advised.path("write_rate").asDouble();
        } else if (advised.path("count").isNull()) {
            load = " --scale " + multiple * advised.path("scale").asDouble();
        } else {
            load = " --numjobs "
                    + (long) Math.ceil(multiple * advised.path("count").asDouble());
        }
        String workload = arguments.replaceAll(" --(floor|by|read-rate|write-rate) \\S+", "");
        return json("simulate " + workload + load + " " + options.strip()).get(0);
    }

    private JsonNode capacity(String options) {
        return json("capacity " + arguments + " --seed 500000 " + options.strip())
                .get(0);
    }

    private static String describe(JsonNode settings) {
        return Stream.of(
                        "policy",
                        "queue-depth",
                        "write-cache",
                        "priority",
                        "prio-aging-expire",
                        "fifo-batch",
                        "writes-starved")
                .map(key -> settings.path(key).asText())
                .collect(joining(" "));
    }

    private static double carried(JsonNode row) {
        return row.path(row.path("count").isNull() ? "rate" : "count").asDouble();
    }

    private static double missed(JsonNode run) {
        return elements(run.path("classes"))
                .mapToDouble(each -> each.path("missed_pct").asDouble())
                .max()
                .orElseThrow();
    }

    static String options(JsonNode row) {
        return elements(row.path("options")).map(JsonNode::asText).collect(joining(" "));
    }

    static JsonNode tier(JsonNode rows, String tier) {
        return find(rows, "tier", tier);
    }

    private static JsonNode classOf(JsonNode row, String name) {
        return find(row.path("classes"), "name", name);
    }

    private static JsonNode find(JsonNode array, String field, String value) {
        return elements(array)
                .filter(each -> each.path(field).asText().equals(value))
                .findFirst()
                .orElseThrow();
    }

    private static Stream<JsonNode> elements(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false);
    }

    static JsonNode json(String line) {
        return Outcome.of(line + " --json").succeeded().json();
    }
}
