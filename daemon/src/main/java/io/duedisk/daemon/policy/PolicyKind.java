package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.BufferPolicy;
import io.duedisk.daemon.core.Policy;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** The registry of policies. */
@SuppressWarnings("ImmutableEnumChecker") // The factories hold no state, and the lists never change.
public enum PolicyKind {
    FCFS(Family.TRADITIONAL, tuning -> new Fcfs(), "The baseline: fair, in order, and the first to saturate."),
    SSTF(Family.TRADITIONAL, tuning -> new Sstf(), "For throughput, when deadlines are unknown."),
    SCAN(Family.TRADITIONAL, tuning -> new Scan(), "For throughput with a short tail, when deadlines are unknown."),
    ED(
            Family.REAL_TIME,
            tuning -> new EarliestDeadline(),
            "For light load: its misses are the smallest, until it saturates."),
    D_SCAN(Family.REAL_TIME, tuning -> new DeadlineScan(), "When misses must be small, and the load can be high."),
    FD_SCAN(
            Family.REAL_TIME,
            tuning -> new FeasibleDeadlineScan(),
            "The paper's best: few misses, but those are very late."),
    MQ_DEADLINE(
            Family.SELF_MANAGING,
            MqDeadline::new,
            MqDeadline.TUNABLES,
            "A model of Linux's default for disks, without the drive's queue."),
    LOOKAHEAD(
            Family.SELF_MANAGING,
            tuning -> new Lookahead(),
            "For the fewest misses, if those may be very late: it plans ahead."),
    SATF(
            Family.TRADITIONAL,
            Satf::new,
            Satf.TUNABLES,
            "For throughput on a rotating drive, as its own queue (NCQ) gives."),
    SCAN_EDF(Family.REAL_TIME, ScanEdf::new, ScanEdf.TUNABLES, "For periodic streams, whose deadlines fall together.");

    /** How a policy treats the k-buffer. */
    private enum Family {
        /** Can order writes as it does reads, and is paired with the Space Threshold by default. */
        TRADITIONAL,
        /** Goes by deadlines, which writes lack, so it needs a buffer policy: the Time Threshold by default. */
        REAL_TIME,
        SELF_MANAGING
    }

    private final Family family;
    private final Function<Tuning, Policy> factory;
    private final List<Tunable> tunables;
    private final String advice;

    PolicyKind(Family family, Function<Tuning, Policy> factory, String advice) {
        this(family, factory, List.of(), advice);
    }

    PolicyKind(Family family, Function<Tuning, Policy> factory, List<Tunable> tunables, String advice) {
        this.tunables = tunables;
        this.family = family;
        this.factory = factory;
        this.advice = advice;
    }

    /** Ignores case, hyphens and underscores. */
    public static PolicyKind parse(String name) {
        String letters = name.strip().replaceAll("[-_]", "");
        for (PolicyKind kind : values()) {
            if (kind.name().replace("_", "").equalsIgnoreCase(letters)
                    || (kind == ED && letters.equalsIgnoreCase("edf"))) {
                return kind;
            }
        }
        throw new BadInputException(
                "unknown policy " + Printable.quote(name) + "; choose one of " + String.join(", ", labels()));
    }

    public static List<String> labels() {
        return Stream.of(values()).map(PolicyKind::label).toList();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** When to use it, in a line. */
    public String advice() {
        return advice;
    }

    /** The settings that only this policy has. */
    public List<Tunable> tunables() {
        return tunables;
    }

    public Policy create(Tuning tuning) {
        return factory.apply(tuning);
    }

    public boolean managesWrites() {
        return family == Family.SELF_MANAGING;
    }

    /** Whether a user may ask for this pairing. */
    public boolean accepts(BufferPolicy bufferPolicy) {
        return family == Family.TRADITIONAL || (family == Family.REAL_TIME && bufferPolicy != BufferPolicy.NONE);
    }

    public BufferPolicy defaultBufferPolicy() {
        return switch (family) {
            case TRADITIONAL -> BufferPolicy.SPACE;
            case REAL_TIME -> BufferPolicy.TIME;
            case SELF_MANAGING -> BufferPolicy.NONE;
        };
    }
}
