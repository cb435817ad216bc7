package io.duedisk.tools.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The time that serving a file adds to a read of it, beside nbdkit's file plugin. They take turns, each started afresh. */
final class RealDiskOverhead {
    private static final int ROUNDS = 5;
    private static final String READS = "--rw=randread --bs=4k --iodepth=1 --time_based --ramp_time=1 --runtime=3";

    private static final String DUEDISK = "duedisk";
    private static final String NBDKIT = "nbdkit";
    private static final String PROXIED = "nbdkit behind its proxy";

    private RealDiskOverhead() {}

    static void run(Report report) throws IOException {
        Path file = Files.createTempFile(Path.of("target"), "real-disk", ".img");
        Map<String, List<Double>> addedMicros = new LinkedHashMap<>();
        List<Double> directMicros = new ArrayList<>();
        try {
            fio("--filename=" + file + " --direct=1 --rw=write --bs=1m --size=1g --end_fsync=1");
            for (int round = 0; round < ROUNDS; round++) {
                double direct = medianMicros("--filename=" + file + " --direct=1 --readonly");
                directMicros.add(direct);
                served(file)
                        .forEach((server, micros) -> addedMicros
                                .computeIfAbsent(server, any -> new ArrayList<>())
                                .add(micros - direct));
            }
        } finally {
            Files.delete(file);
        }
        report.figure("fio on the file itself: us a read, median", median(directMicros));
        addedMicros.forEach((server, added) -> report.figure(server + ": us added", median(added)));
        for (String peer : List.of(NBDKIT, PROXIED)) {
            report.figure(
                    "duedisk / " + peer + ", time added",
                    median(addedMicros.get(DUEDISK)) / median(addedMicros.get(peer)));
        }
    }

    /** nbdkit has no direct I/O, so it is told to keep nothing in the page cache and to read nothing ahead. */
    private static Map<String, Double> served(Path file) throws IOException {
        Map<String, Double> micros = new LinkedHashMap<>();
        try (Child up = Packaged.up("--nbd-port 0 --policy paced-edf --real-disk " + file)) {
            micros.put(DUEDISK, overNbd(up.nbd().port()));
        }
        int port = Web.freePort();
        int proxyPort = Web.freePort();
        try (Child nbdkit = NbdPeers.nbdkit(port, "--readonly file " + file + " cache=none fadvise=random");
                Child proxy = NbdPeers.nbdkit(proxyPort, "nbd hostname=127.0.0.1 port=" + port)) {
            micros.put(NBDKIT, overNbd(port));
            micros.put(PROXIED, overNbd(proxyPort));
        }
        return micros;
    }

    private static double overNbd(int port) throws IOException {
        return medianMicros("--ioengine=nbd --uri=nbd://127.0.0.1:" + port);
    }

    private static double medianMicros(String target) throws IOException {
        return fio(target + " " + READS + " --lat_percentiles=1")
                        .requiredAt("/read/lat_ns/percentile/50.000000")
                        .asDouble()
                / 1e3;
    }

    private static JsonNode fio(String options) throws IOException {
        String out = Child.run("fio", ("--output-format=json --name=job " + options).split(" "))
                .out();
        return Web.parse(out.substring(out.indexOf('{'))).path("jobs").get(0);
    }

    private static double median(List<Double> values) {
        return Report.percentile(values.stream().mapToDouble(value -> value), 50);
    }
}
