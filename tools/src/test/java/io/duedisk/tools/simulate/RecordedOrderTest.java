package io.duedisk.tools.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Pins the order in which each policy serves requests, and when, to the nanosecond. A row of the record holds the
 * numbers of the first requests to finish, for a reader, and a digest of every request's times. The drive's queue and
 * cache are off, so that its firmware has no part. Change a row only when that policy is meant to behave differently;
 * the failure prints the new row.
 */
class RecordedOrderTest {
    private static final Path RECORD = Path.of("src/test/resources/orders/orders.tsv");
    private static final int SHOWN = 24;
    private static final Map<String, String> RATES =
            Map.of("paper", "--read-rate 36 --write-rate 9", "nearline-8tb", "--read-rate 85 --write-rate 20");
    private static final Map<String, String> WORKLOADS = Map.of(
            "busy", "RATES --requests 1500",
            "starving", "RATES --requests 1500 --buffer-size 3 --max-wait 150ms",
            "dropping", "RATES --requests 1500 --on-miss drop",
            "mixed",
                    "--job src/test/resources/orders/mixed.fio --deadline long=300ms --deadline stream=100ms"
                            + " --deadline lookup=60ms --deadline hot=none --deadline log=none");

    static Stream<Arguments> runs() {
        return RATES.keySet().stream()
                .flatMap(disk -> WORKLOADS.keySet().stream()
                        .flatMap(workload ->
                                PolicyKind.labels().stream().map(policy -> Arguments.of(disk, workload, policy))));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void aPolicyServesRequestsAsRecorded(String disk, String workload, String policy, @TempDir Path folder)
            throws IOException {
        Path log = folder.resolve("log.csv");
        String options = WORKLOADS.get(workload).replace("RATES", RATES.get(disk));
        Outcome.of("simulate --seeds 1 --queue-depth 1 --write-cache off --disk " + disk + " --policy " + policy
                        + " --log " + log + " " + options)
                .succeeded();
        List<String[]> requests = Files.readAllLines(log).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .toList();

        String run = disk + "\t" + workload + "\t" + policy + "\t";
        assertThat(Files.readAllLines(RECORD).stream().filter(row -> row.startsWith(run)))
                .containsExactly(run + digest(requests) + "\t" + firstToFinish(requests));
    }

    private static String digest(List<String[]> requests) {
        String times = requests.stream()
                .map(cells -> String.join(",", cells[0], cells[2], cells[3], cells[4], cells[6], cells[7]))
                .collect(joining("\n"));
        return UUID.nameUUIDFromBytes(times.getBytes(UTF_8)).toString();
    }

    private static String firstToFinish(List<String[]> requests) {
        return IntStream.range(0, requests.size())
                .filter(i -> !requests.get(i)[6].isEmpty())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> Double.parseDouble(requests.get(i)[0]) + Double.parseDouble(requests.get(i)[6])))
                .limit(SHOWN)
                .map(String::valueOf)
                .collect(joining(" "));
    }
}
