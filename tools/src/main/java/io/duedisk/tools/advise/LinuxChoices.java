package io.duedisk.tools.advise;

import io.duedisk.daemon.core.Hints;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Priority;
import io.duedisk.drive.Firmware;
import io.duedisk.drive.Mechanics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Linux settings that are worth trying for a workload. None of them turns a write cache on. */
final class LinuxChoices {
    static final Settings SHIPPED = Settings.DEFAULT.with(Map.of("policy", PolicyKind.MQ_DEADLINE.label()));

    private static final List<Integer> FIRST_DEPTHS = List.of(1, 2, 4, 8);
    private static final List<Integer> DEPTHS = List.of(1, 2, 3, 4, 6, 8, 12, 16, 32, 64);

    /** The most places at which the classes are split into an urgent group and the rest. */
    private static final int MOST_SPLITS = 3;

    final Mechanics disk;
    final List<ClassProfile> classes;
    private final Firmware firmware;
    private final List<Long> deadlines;
    private final boolean hasWrites;

    LinuxChoices(Mechanics disk, List<ClassProfile> classes) {
        this.disk = disk;
        this.classes = classes;
        firmware = disk.firmware();
        deadlines = classes.stream()
                .filter(each -> !each.isBackground())
                .map(ClassProfile::deadlineNanos)
                .distinct()
                .toList();
        hasWrites = classes.stream().anyMatch(each -> each.writes().getCount() > 0);
    }

    /** Where a search without hints starts: each scheduler and way to give priorities, at a few depths. */
    List<Settings> withoutHints() {
        List<Settings> kinds = new ArrayList<>(List.of(SHIPPED, with(SHIPPED, "policy", "none")));
        kinds.add(prioritized(each -> Priority.BE));
        kinds.add(prioritized(each -> each.isBackground() ? Priority.IDLE : Priority.BE));
        splits().limit(deadlines.size() - 1L).forEach(split -> {
            kinds.add(urgentUpTo(split, Priority.BE));
            kinds.add(urgentUpTo(split, Priority.IDLE));
        });
        return atFirstDepths(kinds.stream());
    }

    /** The same with the drive's hints. Empty if it takes none that could tell these requests apart. */
    List<Settings> withHints() {
        List<Settings> kinds = new ArrayList<>();
        if (firmware.ncqPriority()) {
            splits().filter(split -> classes.stream().anyMatch(each -> each.deadlineNanos() > split))
                    .flatMap(split -> Stream.of(
                            with(urgentUpTo(split, Priority.BE), "policy", "none"),
                            urgentUpTo(split, Priority.BE),
                            urgentUpTo(split, Priority.IDLE)))
                    .forEach(each -> kinds.add(with(each, "hints", "ncq-priority")));
        }
        if (firmware.durationLimits()) {
            Stream.of(SHIPPED, prioritized(each -> each.isBackground() ? Priority.IDLE : Priority.BE))
                    .forEach(each -> kinds.add(with(each, "hints", "cdl")));
        }
        return atFirstDepths(kinds.stream()).stream().filter(this::makesSense).toList();
    }

    private Stream<Long> splits() {
        return deadlines.stream().limit(MOST_SPLITS);
    }

    private Settings urgentUpTo(long deadlineNanos, Priority background) {
        return prioritized(each ->
                each.deadlineNanos() <= deadlineNanos ? Priority.RT : each.isBackground() ? background : Priority.BE);
    }

    /** Names only the classes whose priority changes. */
    private Settings prioritized(Function<ClassProfile, Priority> priority) {
        Settings settings = SHIPPED;
        for (ClassProfile each : classes) {
            if (priority.apply(each) != each.priority()) {
                settings = with(settings, Settings.PRIORITY, each.name() + "=" + label(priority.apply(each)));
            }
        }
        return settings;
    }

    private List<Settings> atFirstDepths(Stream<Settings> kinds) {
        return kinds.flatMap(kind -> Stream.concat(Stream.of(kind), vary(kind, "write-cache", caches())))
                .flatMap(kind -> vary(kind, "queue-depth", depths(FIRST_DEPTHS)))
                .distinct()
                .sorted(Comparator.comparingInt(this::cost))
                .toList();
    }

    /** Those that differ from {@code settings} in one thing. */
    List<Settings> near(Settings settings) {
        List<Stream<Settings>> near = new ArrayList<>();
        near.add(vary(settings, "queue-depth", depths(DEPTHS)));
        near.add(vary(settings, "write-cache", caches()));
        if (settings.policy() == PolicyKind.MQ_DEADLINE) {
            // These order only what waits in Linux, so they may pay at a depth that lost without them.
            near.add(vary(settings, "fifo-batch", Stream.of("1", "4", "16", "64")));
            near.add(vary(settings, "read-expire", times("500ms", deadlines.get(0), 0.25, 0.5)));
            near.add(vary(
                    with(settings, "fifo-batch", "1"), "read-expire", times("500ms", deadlines.get(0), 0.25, 0.5)));
            if (hasWrites) {
                near.add(vary(settings, "writes-starved", Stream.of("0", "2", "16", "1000")));
                near.add(vary(settings, "write-expire", times("5s", deadlines.get(0), 0.5)));
            }
            if (usesPriorities(settings)) {
                long loosest = deadlines.get(deadlines.size() - 1);
                near.add(vary(settings, "prio-aging-expire", times("10s", loosest, 0.25, 0.5, 1, 2, 4, 8)));
            }
        }
        return near.stream().flatMap(each -> each).filter(this::makesSense).toList();
    }

    private boolean makesSense(Settings settings) {
        return settings.warningsOn(disk).isEmpty();
    }

    private Stream<String> depths(List<Integer> depths) {
        IntStream shallower = depths.stream().mapToInt(depth -> depth).filter(depth -> depth < firmware.queueDepth());
        return Stream.concat(Stream.of("auto"), shallower.mapToObj(Integer::toString));
    }

    private Stream<String> caches() {
        return hasWrites && firmware.writeCache() ? Stream.of("auto", "off") : Stream.empty();
    }

    /** The kernel counts in ticks of up to 10 ms. */
    private static Stream<String> times(String shipped, long deadlineNanos, double... multiples) {
        return Stream.concat(
                Stream.of(shipped),
                DoubleStream.of(multiples)
                        .mapToLong(multiple -> Math.max(1, Math.round(multiple * deadlineNanos / 1e7)))
                        .mapToObj(ticks -> 10 * Math.min(ticks, 100_000) + "ms"));
    }

    private static Stream<Settings> vary(Settings settings, String key, Stream<String> values) {
        return values.map(value -> with(settings, key, value));
    }

    private static Settings with(Settings settings, String key, String value) {
        return settings.with(Map.of(key, value));
    }

    static String label(Priority priority) {
        return priority.name().toLowerCase(Locale.ROOT);
    }

    /** Whether the classes come out with different priorities, of which something takes notice. */
    boolean usesPriorities(Settings settings) {
        boolean noticed =
                settings.policy() == PolicyKind.MQ_DEADLINE || settings.drive().hints() == Hints.NCQ_PRIORITY;
        return noticed
                && classes.stream()
                                .map(each -> settings.priorities().of(each.name(), each.priority()))
                                .distinct()
                                .count()
                        > 1;
    }

    /** For work that a priority does not reach. */
    Settings withoutPriorities(Settings settings) {
        return with(with(settings, Settings.PRIORITY, "auto"), "prio-aging-expire", "10s")
                .with(Map.of(
                        Settings.PRIORITY,
                        prioritized(each -> Priority.BE).toMap().get(Settings.PRIORITY)));
    }

    /** The settings that differ from Linux's as it is shipped, priorities aside. */
    Map<String, String> changes(Settings settings) {
        Map<String, String> changes = new LinkedHashMap<>(settings.on(disk).toMapInEffect());
        changes.entrySet().removeAll(SHIPPED.on(disk).toMap().entrySet());
        changes.remove(Settings.PRIORITY);
        return changes;
    }

    /** How many things must be changed. */
    int cost(Settings settings) {
        return changes(settings).size() + settings.priorities().byClass().size();
    }
}
