package io.duedisk.tools.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What our two policies carry at 1% missed, by {@code capacity}, beside Linux as it ships and satf at its best. */
final class CapacityLead {
    private static final String TUNED_DISK = "--disk nearline-8tb --deadline ";
    private static final List<String> TUNED_DEADLINES = List.of("50ms", "30ms..120ms", "100ms", "200ms");

    /** None of these had a part in tuning either policy. */
    private static final List<String> HELD_OUT = List.of(
            "--disk nearline-24tb --deadline 70ms",
            "--disk sas-15k --deadline 25ms",
            "--disk sas-15k --deadline 20ms..150ms",
            "--disk nearline-8tb --deadline 35ms",
            "--disk nearline-8tb --deadline 600ms",
            "--disk nearline-8tb --deadline 150ms --request-size 128KiB",
            "--disk nearline-8tb --deadline 150ms --request-size 1MiB",
            "--disk nearline-8tb --deadline 400ms --request-size 4MiB",
            "--disk nearline-24tb --deadline 60ms --read-rate 30 --write-rate 30",
            "--disk sas-15k --deadline 120ms --read-rate 80 --write-rate 20 --request-size 64KiB",
            "--disk nearline-8tb --deadline 300ms --read-rate 10 --write-rate 40");

    private static final String SATF_SETTINGS = " --policy satf --ageing 0,10ms,25ms,50ms,100ms,200ms,400ms,800ms";

    private CapacityLead() {}

    static void tuned(Report report) throws IOException {
        compare(
                report,
                TUNED_DEADLINES.stream().map(deadline -> TUNED_DISK + deadline).toList());
    }

    static void heldOut(Report report) throws IOException {
        compare(report, HELD_OUT);
    }

    private static void compare(Report report, List<String> workloads) throws IOException {
        double[] logSums = new double[3];
        for (String workload : workloads) {
            Map<String, Double> rates = rates(workload + " --policy mq-deadline,paced-edf,lookahead");
            double linux = rates.get("mq-deadline");
            double paced = rates.get("paced-edf");
            double lookahead = rates.get("lookahead");
            double satf = rates(workload + SATF_SETTINGS).get("satf");
            report.figure(
                    "%s: mq-deadline %s, paced-edf %s, satf %s, lookahead %s; paced-edf / mq-deadline"
                            .formatted(workload, linux, paced, satf, lookahead),
                    paced / linux);
            double[] ratios = {paced / linux, lookahead / linux, lookahead / satf};
            Arrays.setAll(logSums, i -> logSums[i] + Math.log(ratios[i]) / workloads.size());
        }
        report.figure("paced-edf / mq-deadline, geometric mean", Math.exp(logSums[0]));
        report.figure("lookahead / mq-deadline, geometric mean", Math.exp(logSums[1]));
        report.figure("lookahead / satf at its best, geometric mean", Math.exp(logSums[2]));
    }

    /** Each policy's highest. */
    private static Map<String, Double> rates(String options) throws IOException {
        Map<String, Double> rates = new HashMap<>();
        for (JsonNode row :
                Packaged.run("capacity --json --miss 1% --seed 5000 " + options).json()) {
            rates.merge(row.path("policy").asText(), row.path("rate").asDouble(), Math::max);
        }
        return rates;
    }
}
