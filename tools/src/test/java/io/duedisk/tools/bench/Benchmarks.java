package io.duedisk.tools.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The benchmarks behind docs/performance.md; bench/run starts this. They print figures, and fail only if they cannot run. */
public final class Benchmarks {
    interface Benchmark {
        void run(Report report) throws Exception;
    }

    private Benchmarks() {}

    public static void main(String[] args) throws Exception {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("overhead", NbdPeers::overhead);
        all.put("throughput", NbdPeers::throughput);
        all.put("real-overhead", RealDiskOverhead::run);
        all.put("black-box", BlackBox::run);
        all.put("timer", TimerLateness::run);
        all.put("decision", DecisionBenchmark::report);
        all.put("simulator", VirtualTime::simulator);
        all.put("lookahead", VirtualTime::lookahead);
        all.put("saturation", Saturation::run);
        all.put("rotating-decision", VirtualTime::decisionsOnARotatingDrive);
        all.put("capacity", CapacityLead::tuned);
        all.put("held-out", CapacityLead::heldOut);
        all.put("footprint", Footprint::atRest);
        all.put("overload", Footprint::overloaded);
        all.put("agreement", Agreement::run);
        all.put("drive", RealDrive::run);
        all.put("drive-agreement", Agreement::onARotatingDrive);
        all.put("queue-agreement", Agreement::overTheDrivesQueue);
        all.put("extremes", Agreement::extremes);
        all.put("advice", AdviceQuality::run);
        all.put("floors", AdviceQuality::floors);
        all.put("measure", BlindMeasurement::run);
        all.put("advice-live", AdviceLive::run);
        List<String> names = args.length == 0 ? List.copyOf(all.keySet()) : List.of(args);
        if (!all.keySet().containsAll(names)) {
            System.err.println("usage: bench/run [" + String.join(" | ", all.keySet()) + "]...");
            System.exit(2);
        }
        for (String name : names) {
            Report report = new Report();
            System.out.println("== " + name);
            all.get(name).run(report);
            report.print();
        }
    }
}
