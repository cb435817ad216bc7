package io.duedisk.tools.bench;

import static org.awaitility.Awaitility.await;

import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Fio;
import io.duedisk.tools.support.Peer;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** duedisk beside nbdkit, under the same fio job. They take turns for several rounds, each started afresh. */
final class NbdPeers {
    private static final int ROUNDS = 5;

    /** The launcher of a build to compare with, such as the last release. */
    private static final String OTHER_BUILD = System.getProperty("duedisk.other");

    private enum Server {
        DUEDISK("duedisk"),
        QUEUED("duedisk under none at queue-depth 32"),
        OTHER_BUILD("the other build"),
        ONE_HOP("nbdkit"),
        TWO_HOPS("nbdkit behind its proxy");

        final String label;

        Server(String label) {
            this.label = label;
        }
    }

    private interface Job {
        void run(Server server, String uri) throws IOException;
    }

    private NbdPeers() {}

    static void overhead(Report report) throws IOException {
        Map<Server, DoubleStream.Builder> samples = new EnumMap<>(Server.class);
        Path log = Path.of("target/bench_lat.1.log");
        List<Server> servers = new ArrayList<>(List.of(Server.DUEDISK, Server.ONE_HOP, Server.TWO_HOPS));
        if (OTHER_BUILD != null) {
            servers.add(Server.OTHER_BUILD);
        }
        takeTurns(servers, "20ms", (server, uri) -> {
            Fio.run(uri, "--rw=randread", "--bs=4k", "--iodepth=1", "--number_ios=250", "--write_lat_log=target/bench");
            Files.readAllLines(log)
                    .forEach(line -> samples.computeIfAbsent(server, any -> DoubleStream.builder())
                            .add(Double.parseDouble(line.split(",")[1]) / 1e3 - 20_000));
        });
        Map<Server, Double> medians = new EnumMap<>(Server.class);
        Map<Server, Double> means = new EnumMap<>(Server.class);
        samples.forEach((server, builder) -> {
            double[] added = builder.build().toArray();
            medians.put(server, Report.percentile(DoubleStream.of(added), 50));
            means.put(server, DoubleStream.of(added).average().orElseThrow());
            report.figure(server.label + ": us added to a 20 ms access, median", medians.get(server));
            report.figure(server.label + ": mean", means.get(server));
        });
        report.atMost("duedisk / nbdkit, medians", medians.get(Server.DUEDISK) / medians.get(Server.ONE_HOP), 1);
        report.atMost("duedisk / nbdkit, means", means.get(Server.DUEDISK) / means.get(Server.ONE_HOP), 1);
        if (OTHER_BUILD != null) {
            report.atMost(
                    "duedisk / the other build, medians",
                    medians.get(Server.DUEDISK) / medians.get(Server.OTHER_BUILD),
                    1);
        }
    }

    static void throughput(Report report) throws IOException {
        Map<String, List<Double>> rates = new LinkedHashMap<>();
        Map<Server, List<Integer>> depths = new EnumMap<>(Map.of(
                Server.DUEDISK,
                List.of(1, 32),
                Server.QUEUED,
                List.of(32),
                Server.ONE_HOP,
                List.of(1, 32),
                Server.TWO_HOPS,
                List.of(1)));
        takeTurns(depths.keySet(), "0ms", (server, uri) -> {
            for (int depth : depths.get(server)) {
                double rate = Fio.run(
                                uri, "--rw=randread", "--bs=4k", "--iodepth=" + depth, "--time_based", "--runtime=3")
                        .at("/read/iops")
                        .asDouble();
                rates.computeIfAbsent(server.label + ", depth " + depth, any -> new ArrayList<>())
                        .add(rate);
            }
        });
        ToDoubleFunction<String> median =
                name -> Report.percentile(rates.get(name).stream().mapToDouble(rate -> rate), 50);
        rates.keySet().forEach(name -> report.figure(name + ": reads a second", median.applyAsDouble(name)));
        report.atLeast(
                "duedisk / the proxy, depth 1",
                median.applyAsDouble("duedisk, depth 1") / median.applyAsDouble("nbdkit behind its proxy, depth 1"),
                1);
        report.atLeast(
                "duedisk at depth 32 / nbdkit at depth 1",
                median.applyAsDouble("duedisk, depth 32") / median.applyAsDouble("nbdkit, depth 1"),
                0.8);
        double queued = median.applyAsDouble(Server.QUEUED.label + ", depth 32");
        report.atLeast("none at depth 32 / nbdkit at depth 1", queued / median.applyAsDouble("nbdkit, depth 1"), 1.2);
        report.figure("none at depth 32 / nbdkit at depth 32", queued / median.applyAsDouble("nbdkit, depth 32"));
    }

    private static void takeTurns(Collection<Server> servers, String access, Job job) throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            for (Server server : servers) {
                if (server == Server.ONE_HOP || server == Server.TWO_HOPS) {
                    runNbdkit(server, access, job);
                } else {
                    runDuedisk(server, access, job);
                }
            }
        }
    }

    private static void runDuedisk(Server server, String access, Job job) throws IOException {
        String options = "--nbd-port 0 --seek-factor 0 --disk-constant " + access
                + (server == Server.QUEUED ? " --policy none --queue-depth 32" : "");
        try (Child up = Packaged.up(server == Server.OTHER_BUILD ? OTHER_BUILD : Packaged.LAUNCHER, options)) {
            job.run(server, "nbd://" + up.nbd());
        }
    }

    private static void runNbdkit(Server server, String access, Job job) throws IOException {
        int port = Web.freePort();
        int proxyPort = Web.freePort();
        try (Child nbdkit = nbdkit(
                        port, access.equals("0ms") ? "memory 250M" : "--filter=delay memory 250M rdelay=" + access);
                Child proxy = nbdkit(proxyPort, "nbd hostname=127.0.0.1 port=" + port)) {
            job.run(server, "nbd://127.0.0.1:" + (server == Server.ONE_HOP ? port : proxyPort));
        }
    }

    static Child nbdkit(int port, String arguments) throws IOException {
        Child nbdkit = new Child(
                Map.of(),
                List.of((Child.require("nbdkit") + " --foreground --ipaddr 127.0.0.1 --port " + port + " " + arguments)
                        .split(" ")));
        await().ignoreExceptions().until(() -> {
            new Peer(new Endpoint(Endpoint.LOOPBACK, port)).close();
            return true;
        });
        return nbdkit;
    }
}
