package io.duedisk.tools.advise;

import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.capacity.Capacity;
import java.util.ArrayList;
import java.util.List;

/** What a reader must know before acting on the advice. */
public record Caveats(Advice advice) {
    List<String> all() {
        List<String> lines = new ArrayList<>();
        lines.add("Simulated on " + advice.disk().name() + ": " + advice.settingsTried()
                + " Linux settings were tried, and each row was then measured on fresh seeds.");
        lines.add(
                "The model is of a bare drive, with no page cache, file system or RAID; docs/trust.md says how far it holds.");
        lines.add("\"As shipped\" is mq-deadline; some distributions ship BFQ, which is not modelled.");
        lines.add(
                "The daemon schedules only the I/O that is sent to it, as over NBD; 'duedisk up --real-disk' runs it on a drive.");
        if (advice.tiers().containsKey(Tier.FIRMWARE)) {
            lines.add("The last row needs the platter's angle, so only a drive's maker could build it.");
        }
        if (!advice.tuned().backgroundClasses().isEmpty()
                && advice.ranking().target().floors().isEmpty()) {
            lines.add("The background gets only what is left; --floor CLASS=20MB/s keeps it a bandwidth.");
        }
        lines.addAll(warnings());
        return lines;
    }

    /** Those that are particular to this load, which a script's user must see too. */
    public List<String> warnings() {
        Capacity tuned = advice.tuned();
        if (!tuned.exists()) {
            return List.of();
        }
        boolean cacheIsOn = tuned.settings().modeOn(advice.disk()).writeCache();
        List<String> lines = new ArrayList<>(tuned.result().warnings());
        for (ClassProfile each : advice.choices().classes) {
            String name = Printable.line(each.name());
            if (each.syncs() && each.isBackground()) {
                lines.add("warning: " + name + " syncs its writes but has no deadline, so it was treated as background"
                        + " work, and its p99 is " + Numbers.format(advice.p99Of(each.name()), 0)
                        + " ms; if anyone waits for it, give --deadline " + name + "=50ms");
            } else if (cacheIsOn
                    && !each.syncs()
                    && !each.isBackground()
                    && each.writes().getCount() > 0) {
                lines.add("note: the writes of " + name
                        + " count as done once they are in the drive's cache, which a power cut loses");
            }
        }
        return lines;
    }
}
