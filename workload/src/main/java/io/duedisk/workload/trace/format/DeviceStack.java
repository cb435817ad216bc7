package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.BlockEvent.Action;
import io.duedisk.workload.trace.source.TraceText;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Learns from a capture's events which devices lie on which, as a logical volume or a RAID lies on its disks. */
final class DeviceStack {
    /** Of devices, and of remaps between them: far above any host's. */
    private static final int MOST_FACTS = 100_000;

    private final TraceText text;
    private final Map<String, Set<String>> below = new HashMap<>();
    private final Set<String> traced = new HashSet<>();
    private final Set<String> issuing = new HashSet<>();
    private int facts;

    DeviceStack(TraceText text) {
        this.text = text;
    }

    void saw(BlockEvent event) {
        count(traced.add(event.range().device()));
        if (event.action() == Action.ISSUE) {
            issuing.add(event.range().device());
        }
    }

    void sawRemap(String from, String to) {
        count(below.computeIfAbsent(from, device -> new HashSet<>()).add(to));
    }

    private void count(boolean isNew) {
        if (isNew && ++facts > MOST_FACTS) {
            throw text.error("there are too many devices for a capture of one host");
        }
    }

    /**
     * A device is an upper layer if its requests are remapped to one that was traced too. A capture may lack the
     * remaps, but then the layer shows by never issuing a request, beside another driver's devices that do.
     */
    Set<String> upperLayers() {
        Set<String> issuingDrivers = new HashSet<>();
        issuing.forEach(device -> issuingDrivers.add(driver(device)));
        Set<String> upper = new TreeSet<>();
        for (String device : traced) {
            if (liesOnTraced(device) || (!issuing.isEmpty() && !issuingDrivers.contains(driver(device)))) {
                upper.add(device);
            }
        }
        return upper.equals(traced) ? Set.of() : upper;
    }

    /** The way down may lead through partitions, which have no events of their own. */
    private boolean liesOnTraced(String device) {
        Set<String> seen = new HashSet<>(Set.of(device));
        ArrayDeque<String> open = new ArrayDeque<>(seen);
        while (!open.isEmpty()) {
            for (String lower : below.getOrDefault(open.remove(), Set.of())) {
                if (seen.add(lower)) {
                    if (traced.contains(lower)) {
                        return true;
                    }
                    open.add(lower);
                }
            }
        }
        return false;
    }

    private static String driver(String device) {
        return device.substring(0, device.indexOf(','));
    }
}
