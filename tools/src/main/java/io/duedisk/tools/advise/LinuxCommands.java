package io.duedisk.tools.advise;

import io.duedisk.daemon.core.Hints;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Priority;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.report.ShellCommands;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Linux's settings as shell lines and as a udev rule. docs/advise.md gives the source of each.
 *
 * @param drive its name in the kernel, such as {@code sdb}
 */
record LinuxCommands(LinuxChoices choices, Settings settings, String drive) {
    /** A duration limit's descriptor counts in this unit. */
    private static final long LIMIT_UNIT_NANOS = 10_000_000;

    private static final int DESCRIPTORS = 7;

    /** None if nothing changes. */
    List<String> shell() {
        if (choices.cost(settings) == 0) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        attributes()
                .forEach((path, value) -> lines.add("echo " + ShellCommands.quote(value)
                        // A shell need not expand a pattern after ">".
                        + (path.contains("*") ? " | tee " : " > ") + "/sys/block/" + drive + "/" + path));
        settings.priorities()
                .byClass()
                .forEach((name, priority) -> lines.add("ionice -c " + number(priority)
                        + " COMMAND  # run " + Printable.line(name) + " this way"
                        + (priority == Priority.RT ? "; it needs root or CAP_SYS_NICE" : "")));
        if (settings.drive().hints() == Hints.CDL) {
            lines.addAll(durationLimits());
        }
        return lines;
    }

    /** Its assignments are made in order, so the scheduler's own files exist by their turn. */
    String udevRule() {
        StringBuilder rule =
                new StringBuilder("ACTION==\"add|change\", ENV{DEVTYPE}==\"disk\", ENV{ID_SERIAL}==\"SERIAL\"");
        attributes().forEach((path, value) -> rule.append(", ATTR{" + path + "}=\"" + value + "\""));
        return rule.toString();
    }

    /** The oldest kernel that does all that is modelled of these settings. */
    String kernel() {
        if (settings.drive().hints() == Hints.CDL) {
            return "6.5";
        }
        return choices.usesPriorities(settings) ? "6.0" : "5.0";
    }

    /** Files under the drive's folder in sysfs. The scheduler is always named, as some distributions ship another. */
    private Map<String, String> attributes() {
        Map<String, String> files =
                new LinkedHashMap<>(Map.of("queue/scheduler", settings.policy().label()));
        choices.changes(settings).forEach((key, value) -> {
            String ofScheduler = "queue/iosched/" + key.replace('-', '_');
            switch (key) {
                case "policy" -> {}
                case "queue-depth" -> files.put("device/queue_depth", value);
                // This tells the drive. queue/write_cache would only stop the kernel's flushes, and lose data.
                case "write-cache" -> files.put("device/scsi_disk/*/cache_type", cacheType(value));
                case "hints" -> files.put(value.equals("cdl") ? "device/cdl_enable" : "device/ncq_prio_enable", "1");
                case "fifo-batch", "writes-starved" -> files.put(ofScheduler, value);
                case "read-expire", "write-expire", "prio-aging-expire" ->
                    files.put(ofScheduler, Long.toString(Durations.parseNanos(value) / 1_000_000));
                default -> throw new IllegalStateException("Linux has no " + key);
            }
        });
        return files;
    }

    private static String cacheType(String value) {
        if (!value.equals("off")) {
            throw new IllegalStateException("turning a write cache on would weaken durability");
        }
        return "write through";
    }

    /** The limits live in the drive, and each request names one by its number. */
    private List<String> durationLimits() {
        List<ClassProfile> limited = choices.classes.stream()
                .filter(each -> !each.isBackground())
                .limit(DESCRIPTORS)
                .toList();
        List<String> lines = new ArrayList<>();
        boolean writes = limited.stream().anyMatch(each -> each.writes().getCount() > 0);
        for (String page : writes ? List.of("T2A", "T2B") : List.of("T2A")) {
            lines.add("cdladm save --page " + page + " --file " + page + ".cdl /dev/" + drive);
            for (ClassProfile each : limited) {
                long nanos =
                        Math.max(each.deadlineNanos(), choices.disk.firmware().leastLimitNanos());
                lines.add("# in that file, for " + Printable.line(each.name()) + ", give descriptor "
                        + (limited.indexOf(each) + 1) + " t2cdlunits: 0xa, duration-guideline: "
                        + Math.min(65_535, nanos / LIMIT_UNIT_NANOS) + " and duration-guideline-policy: 0x0");
            }
            lines.add("cdladm upload --file " + page + ".cdl /dev/" + drive);
        }
        lines.add("# each program must send its descriptor's number as the hint of its I/O priority (fio: priohint)");
        return lines;
    }

    /** As {@code ionice} and fio count them. */
    static int number(Priority priority) {
        return Stream.of(Priority.RT, Priority.BE, Priority.IDLE).toList().indexOf(priority) + 1;
    }
}
