package io.duedisk.daemon.policy;

import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.core.BufferPolicy;
import io.duedisk.daemon.core.Policy;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
            Family.LINUX,
            MqDeadline::new,
            MqDeadline.TUNABLES,
            "To see what Linux does as most distributions ship it."),
    LOOKAHEAD(
            Family.SELF_MANAGING,
            Lookahead::new,
            List.of(BackgroundShare.MISSES),
            "For the fewest misses, if those may be very late: it plans ahead."),
    SATF(
            Family.TRADITIONAL,
            Satf::new,
            Satf.TUNABLES,
            "For throughput on a rotating drive, as its own queue (NCQ) gives."),
    SCAN_EDF(Family.REAL_TIME, ScanEdf::new, ScanEdf.TUNABLES, "For periodic streams, whose deadlines fall together."),
    NONE(Family.LINUX, tuning -> new Fcfs(), "To see Linux with no scheduler, which leaves the order to the drive."),
    PACED_EDF(
            Family.PACING,
            PacedEdf::new,
            List.of(BackgroundShare.MISSES),
            "For the fewest misses on a real drive: it paces the drive's queue.");

    /** How a policy treats the k-buffer. */
    private enum Family {
        /** Can order writes as it does reads, and is paired with the Space Threshold by default. */
        TRADITIONAL,
        /** Goes by deadlines, which writes lack, so it needs a buffer policy: the Time Threshold by default. */
        REAL_TIME,
        SELF_MANAGING,
        /** Manages writes too. By default it has the drive's queue and write cache, and on a rotating drive no k-buffer. */
        LINUX,
        /** Manages writes too, and by default has the drive's queue and write cache. It is never shown the angle. */
        PACING
    }

    /** Linux's other schedulers, past and present. */
    private static final Map<String, String> ABSENT = Map.of(
            "bfq",
                    "is not modelled, as we found no measurements to hold a model of it to; the nearest is mq-deadline with --priority",
            "kyber",
                    "is not modelled, as it is meant for fast flash devices; it limits the drive's queue to meet a latency, so the nearest is none with --queue-depth 2,4,8",
            "cfq", "left Linux in 5.0; the nearest is mq-deadline with --priority",
            "deadline", "is now called mq-deadline",
            "noop", "is now called none");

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
        String linuxName = letters.toLowerCase(Locale.ROOT);
        if (ABSENT.containsKey(linuxName)) {
            throw new BadInputException("Linux's " + linuxName + " " + ABSENT.get(linuxName));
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

    /** The settings that this policy has, and others lack. */
    public List<Tunable> tunables() {
        return tunables;
    }

    /** The names of the policies that have this setting, as in "lookahead and paced-edf". */
    public static String having(Tunable tunable) {
        return Stream.of(values())
                .filter(kind -> kind.tunables.contains(tunable))
                .map(PolicyKind::label)
                .collect(joining(" and "));
    }

    public Policy create(Tuning tuning) {
        return factory.apply(tuning);
    }

    public boolean managesWrites() {
        return family == Family.SELF_MANAGING || usesDriveQueue();
    }

    /** Whether it is meant to run over the drive's queue and write cache, and so has them by default. */
    public boolean usesDriveQueue() {
        return family == Family.LINUX || family == Family.PACING;
    }

    public boolean isLinux() {
        return family == Family.LINUX;
    }

    /** Whether its choices depend on what an access costs, and so on the angle where it can see that. */
    public boolean usesCosts() {
        return this == FD_SCAN || this == LOOKAHEAD || this == SATF;
    }

    /** Whether a user may ask for this pairing. */
    public boolean accepts(BufferPolicy bufferPolicy) {
        return family == Family.TRADITIONAL || (family == Family.REAL_TIME && bufferPolicy != BufferPolicy.NONE);
    }

    public BufferPolicy defaultBufferPolicy() {
        return switch (family) {
            case TRADITIONAL -> BufferPolicy.SPACE;
            case REAL_TIME -> BufferPolicy.TIME;
            case SELF_MANAGING, LINUX, PACING -> BufferPolicy.NONE;
        };
    }
}
