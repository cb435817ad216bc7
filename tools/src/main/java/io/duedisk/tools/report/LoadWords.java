package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;
import java.util.List;
import java.util.Optional;

/** Says an amount of load in the user's own unit: requests a second, jobs, or IOPS at a depth. */
public record LoadWords(ScalableLoad load) {
    public static String threeDigits(double figure) {
        return Numbers.format(Numbers.round(figure, 3));
    }

    /** The heading of a column of amounts. */
    public String heading() {
        return load.isCounted() ? by().label() : load.unit() + "/s";
    }

    String axis() {
        return switch (by()) {
            case RATE -> "Load (" + load.unit() + " a second" + ofRaised() + ")";
            case JOBS -> "Jobs" + ofRaised();
            case DEPTH -> "Depth (iodepth" + ofRaised() + ")";
        };
    }

    public String amount(double amount) {
        String figure = Numbers.format(amount);
        return switch (by()) {
            case RATE -> figure + " " + load.unit() + " a second" + ofRaised();
            case JOBS ->
                figure + (raised().size() == 1 ? " " + raised().get(0) : "") + (amount == 1 ? " job" : " jobs");
            case DEPTH -> "depth " + figure;
        };
    }

    public String carried(Capacity capacity) {
        String least = capacity.limit() == Limit.NONE ? "at least " : "";
        return least
                + (by() == By.DEPTH ? threeDigits(capacity.rate()) + " IOPS" + ofRaised() + " at " : "")
                + amount(capacity.amount());
    }

    /** What the amount comes to in the workload that the user gave. */
    Optional<String> meaningOf(Capacity capacity) {
        Workload found = capacity.result().workload();
        if (load.source() == Source.GENERATED) {
            return Optional.of("That is " + threeDigits(found.readRate()) + " reads and "
                            + threeDigits(found.writeRate()) + " writes.")
                    .filter(any -> found.readRate() > 0 && found.writeRate() > 0);
        }
        String file = load.workload().label();
        String times = threeDigits(capacity.amount() / load.variation().base()) + " times as fast";
        if (load.source() == Source.TRACE) {
            return Optional.of("That is " + file + ", replayed " + times + ".");
        }
        String jobs = "each "
                + (raised().size() == 1 ? raised().get(0) + " job" : "job of " + String.join(" and ", raised()));
        String base = Numbers.format(load.variation().base());
        String bandwidth = threeDigits(capacity.result().all().of(raised()).megabytesPerSecond()) + " MB/s";
        return Optional.of(
                switch (by()) {
                    case RATE ->
                        "That is " + bandwidth + ", with " + jobs + " " + times + " as in " + file + held()
                                + ". More jobs would seek more than that; --by jobs counts them.";
                    case JOBS ->
                        "That is " + threeDigits(capacity.rate()) + " IOPS and " + bandwidth
                                + ", over the same span of the disk as the " + base + " in " + file + held() + ".";
                    case DEPTH ->
                        "That is " + bandwidth + ", with " + jobs + " at that depth, in place of " + base + " in "
                                + file + held() + ".";
                });
    }

    /** Says whose the misses are, unless they are of every read and write. */
    String ofClass(Capacity capacity) {
        return (capacity.point().ofFlushes() ? " among the flushes" : "")
                + (load.workload().hasClasses()
                        ? " in the class " + capacity.point().className()
                        : "");
    }

    private String held() {
        List<String> held = load.workload().classes().stream()
                .filter(name -> !raised().contains(name))
                .toList();
        return held.isEmpty()
                ? ""
                : "; " + String.join(" and ", held) + (held.size() == 1 ? " is" : " are") + " unchanged";
    }

    private String ofRaised() {
        return raised().size() == 1 && load.workload().classes().size() > 1 ? " of " + raised().get(0) : "";
    }

    private List<String> raised() {
        return load.variation().classes();
    }

    private By by() {
        return load.variation().by();
    }
}
