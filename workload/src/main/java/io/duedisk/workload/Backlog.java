package io.duedisk.workload;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.ClassNames;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Follows the requests of open loops, to tell whose rate was more than the disk could keep. */
public final class Backlog {
    /** A queue that is merely busy stays short, while one that is overloaded holds a fixed share of all that was sent. */
    private static final int LEAST_OUTSTANDING = 32;

    private static final double LEAST_SHARE = 0.05;

    private static final class Counts {
        long sent;
        long outstanding;
        long outstandingAtLastSend;
    }

    private final Map<String, Counts> byClass = new LinkedHashMap<>();

    public void sent(Arrival request) {
        if (request.sender().paced()) {
            Counts counts = byClass.computeIfAbsent(request.className(), name -> new Counts());
            counts.sent++;
            counts.outstandingAtLastSend = counts.outstanding++;
        }
    }

    public void finished(Arrival request) {
        if (request.sender().paced()) {
            requireNonNull(byClass.get(request.className())).outstanding--;
        }
    }

    /** One for each class that fell behind. */
    public Stream<String> notes() {
        return byClass.entrySet().stream()
                .filter(entry -> entry.getValue().outstandingAtLastSend
                        > Math.max(LEAST_OUTSTANDING, LEAST_SHARE * entry.getValue().sent))
                .map(
                        entry -> (entry.getKey().equals(ClassNames.DEFAULT) ? "" : entry.getKey() + ": ")
                                + "the rate was more than the disk could keep, so the queue and the latencies grew with the length of the run");
    }
}
