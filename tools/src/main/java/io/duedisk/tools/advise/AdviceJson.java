package io.duedisk.tools.advise;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.advise.Advice.Cap;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.report.CapacityJson;
import io.duedisk.tools.report.ShellCommands;
import io.duedisk.tools.score.ScoreJson;
import io.duedisk.tools.simulate.SettingsLists;
import java.util.List;

/**
 * The advice as {@code capacity}'s rows, one for each tier. Scripts rely on these names.
 *
 * @param drive its name in the kernel, such as {@code sdb}
 */
public record AdviceJson(Advice advice, String drive, ShellCommands commands) {
    public ArrayNode rows() {
        ArrayNode rows = JsonNodeFactory.instance.arrayNode();
        advice.tiers().forEach((tier, capacity) -> {
            ObjectNode row = rows.addObject().put("tier", tier.label());
            row.setAll(CapacityJson.of(advice.ranking(), capacity));
            boolean comparable = advice.shipped().exists() && capacity.limit() != Limit.TOO_FEW;
            row.put(
                    "ratio_to_mq_deadline",
                    comparable
                            ? ScoreJson.round(
                                    capacity.carried() / advice.shipped().carried())
                            : null);
            options(capacity.settings()).forEach(row.putArray("options")::add);
            shell(tier, capacity).forEach(row.putArray("commands")::add);
            LinuxCommands linux = new LinuxCommands(advice.choices(), capacity.settings(), drive);
            boolean applies = capacity.settings().policy().isLinux()
                    && !shell(tier, capacity).isEmpty();
            row.put("udev_rule", applies ? linux.udevRule() : null).put("kernel", applies ? linux.kernel() : null);
            row.set(
                    "cap",
                    advice.cap()
                            .filter(any -> tier == Tier.LINUX_TUNED)
                            .map(this::json)
                            .orElse(null));
        });
        return rows;
    }

    private ObjectNode json(Cap cap) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("amount", cap.outcome().amount());
        cap.megabytesPerSecond().forEach(json.putObject("mb_per_s")::put);
        ArrayNode options = json.putArray("options");
        options(cap.outcome().settings()).forEach(options::add);
        cap.megabytesPerSecond()
                .forEach((name, most) -> options.add("--cap").add(name + "=" + Numbers.format(most) + "MB/s"));
        return json;
    }

    private List<String> options(Settings settings) {
        return SettingsLists.asOptions(settings, advice.disk());
    }

    private List<String> shell(Tier tier, Capacity capacity) {
        if (!capacity.exists()) {
            return List.of();
        }
        Settings settings = capacity.settings();
        return switch (tier) {
            case LINUX_DEFAULT, LINUX_TUNED, LINUX_HINTS ->
                new LinuxCommands(advice.choices(), settings, drive).shell();
            case DAEMON -> List.of(commands.up(ShellCommands.AS_CALLED, options(settings)));
            case FIRMWARE -> List.of();
        };
    }
}
