package io.duedisk.tools.advise;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.advise.Advice.Cap;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Screening;
import io.duedisk.tools.capacity.Target;
import io.duedisk.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds how far the background must be slowed for the advised load to meet its target under {@code plain}, which gives no
 * priorities. If even the lowest cap is too much, it lowers the load.
 */
record CapSearch(Screening screening, Target target, Capacity advised, Settings plain) {
    private static final List<Double> LOADS = List.of(1.0, 0.95, 0.9, 0.8, 0.7, 0.6, 0.45, 0.3, 0.15);

    /** Without a floor, the lowest cap is this share of what the class gets under the advice. */
    private static final double LOWEST_SHARE = 1.0 / 8;

    private static final double LOWEST_MEGABYTES = 0.01;

    /** A class that is capped at its floor falls a little short of it. */
    private static final double ABOVE_FLOOR = 1.05;

    /** The cap is found to within this factor, and up to {@code MOST} times the lowest. */
    private static final double RESOLUTION = 1.2;

    private static final double MOST = 16;

    /** Only a job file's classes can be capped: those of a trace share one clock. */
    Optional<Cap> run() {
        if (advised.backgroundClasses().isEmpty()
                || advised.result().workload().fioJobs().isEmpty()) {
            return Optional.empty();
        }
        return LOADS.stream()
                .map(share -> share * advised.amount())
                .filter(amount -> amount >= 1 || amount == advised.amount())
                .map(amount -> tryCap(amount, 1))
                .filter(this::meetsDeadlines)
                .map(this::raise)
                .filter(cap -> cap.outcome().point().keepsFloors())
                .findFirst();
    }

    private Cap raise(Cap lowest) {
        Cap best = lowest;
        double multiple = 1;
        for (double step = Math.sqrt(MOST); step * step > RESOLUTION; step = Math.sqrt(step)) {
            Cap higher = tryCap(lowest.outcome().amount(), multiple * step);
            if (meetsDeadlines(higher)) {
                best = higher;
                multiple *= step;
            }
        }
        return best;
    }

    private boolean meetsDeadlines(Cap cap) {
        return cap.outcome().point().isUnder(target) && !cap.outcome().point().fallsBehind();
    }

    private Cap tryCap(double amount, double multiple) {
        Map<String, Double> caps = new LinkedHashMap<>();
        for (String name : advised.backgroundClasses()) {
            double lowest = target.floors().containsKey(name)
                    ? ABOVE_FLOOR * target.floors().get(name)
                    : Math.max(LOWEST_MEGABYTES, LOWEST_SHARE * advised.result().megabytesPerSecond(name));
            caps.put(name, Numbers.round(multiple * lowest, 3));
        }
        return new Cap(caps, screening.look(plain, amount, workload -> capped(workload, caps)));
    }

    private static Workload capped(Workload workload, Map<String, Double> caps) {
        Workload capped = workload;
        for (Map.Entry<String, Double> cap : caps.entrySet()) {
            capped = capped.capped(cap.getKey(), cap.getValue() * 1e6);
        }
        return capped;
    }
}
