package io.duedisk.tools.command;

import io.duedisk.client.DiskClient;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import io.duedisk.tools.console.JsonFields;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.load.AdminAnswer;
import io.duedisk.tools.options.DaemonAddress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** {@code duedisk admin}. */
@Command(
        name = "admin",
        description = "Inspect a running daemon, or change its settings.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  duedisk admin status",
            "  duedisk admin set policy=lookahead max-wait=2s",
            "  duedisk admin flush --daemon 127.0.0.1:7420"
        },
        subcommands = {
            AdminCommand.ShowStatus.class,
            AdminCommand.ListPolicies.class,
            AdminCommand.Change.class,
            AdminCommand.FlushBuffer.class
        })
public final class AdminCommand extends BaseCommand {
    @Mixin
    private DaemonAddress daemon;

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() {
        throw new BadInputException("admin needs one of status, policies, set KEY=VALUE... or flush");
    }

    /** A subcommand: it asks the daemon something, and shows the answer. */
    abstract static class Question extends BaseCommand {
        abstract String ask(DiskClient client) throws IOException;

        abstract void show(JsonFields answer);

        @Override
        public final Integer call() throws IOException {
            AdminCommand admin = (AdminCommand) spec.parent().userObject();
            admin.daemon.awaitUp();
            try (DiskClient client = admin.daemon.connectAsAdmin()) {
                String answer = ask(client);
                if (admin.json) {
                    out().println(answer);
                } else {
                    show(new JsonFields(answer));
                }
            }
            return Cli.OK;
        }

        final void showSettings(JsonFields status) {
            Table table = new Table(2);
            for (String key : status.namesIn("settings")) {
                String value = status.get("settings/" + key);
                String inEffect =
                        status.get(key.equals("buffer-policy") ? "buffer_policy" : "settings_in_effect/" + key);
                table.row(key, inEffect.isEmpty() || inEffect.equals(value) ? value : value + " (" + inEffect + ")");
            }
            table.print(out());
            for (int i = 0; status.has("warnings/" + i); i++) {
                err().println("warning: " + status.get("warnings/" + i));
            }
        }
    }

    @Command(name = "status", description = "Show the settings, the queues and the emulator link.")
    static final class ShowStatus extends Question {
        @Override
        String ask(DiskClient client) throws IOException {
            return AdminAnswer.await(client.admin("status"));
        }

        @Override
        void show(JsonFields status) {
            Table table = new Table(2)
                    .row("health", healthOf(status))
                    .row("emulator", status.fill("{emulator}: {emulator_detail}"));
            if (status.has("disk/id")) {
                String where = status.get("disk/persistent").equals("true") ? " in an image" : " in memory";
                String drive = status.has("disk/name") ? status.fill(", {disk/description}") : "";
                String emulated = Sizes.format(Long.parseLong(status.get("disk/size_bytes"))) + where + drive;
                table.row("disk", status.has("disk/real_path") ? status.get("disk/description") : emulated);
            }
            if (status.has("storage_error")) {
                table.row("storage error", status.get("storage_error"));
            }
            table.row(
                    "queues",
                    status.fill(
                            "{queued_reads} reads, {buffered_writes} of {buffer_size} frames, {waiting_writes} writes waiting"));
            if (status.has("drive_commands") && status.has("disk/id")) {
                table.row(
                        "drive",
                        status.fill("{drive_commands} of {settings_in_effect/queue-depth} commands") + cacheOf(status));
            }
            String flushes = status.get("flushes").matches("0?") ? "" : "{missed_flushes} of {flushes} flushes, ";
            table.row(
                            "missed",
                            status.fill("{missed_reads} of {reads} reads, {missed_writes} of {writes} writes, "
                                    + flushes + "in {uptime_s} s"))
                    .print(out());
            out().println();
            showSettings(status);
        }

        private static String cacheOf(JsonFields status) {
            if (status.has("disk/real_path")) {
                return "";
            }
            long capacity = Long.parseLong(status.get("drive_cache_capacity_bytes"));
            long used = Long.parseLong(status.get("drive_cache_bytes"));
            return capacity == 0
                    ? ", write cache off"
                    : ", write cache " + Numbers.format(100.0 * used / capacity, 0) + "% full";
        }

        private static String healthOf(JsonFields status) {
            return status.get("healthy").equals("true") ? "ok" : "FAILING";
        }
    }

    @Command(name = "policies", description = "List the policies, and when to use each.")
    static final class ListPolicies extends Question {
        @Override
        String ask(DiskClient client) throws IOException {
            return AdminAnswer.await(client.admin("policies"));
        }

        @Override
        void show(JsonFields policies) {
            Table table = new Table(2);
            for (int i = 0; policies.has(i + "/name"); i++) {
                String mark = policies.get(i + "/active").equals("true") ? "* " : "  ";
                table.row(mark + policies.get(i + "/name"), policies.get(i + "/use"));
            }
            table.print(out());
        }
    }

    @Command(name = "set", description = "Change settings while load runs: all of them, or none.")
    static final class Change extends Question {
        @Parameters(
                arity = "1..*",
                paramLabel = "KEY=VALUE",
                description = "The keys are the daemon's scheduler options, as in policy=sstf buffer-policy=space.")
        private List<String> changes = new ArrayList<>();

        @Override
        String ask(DiskClient client) throws IOException {
            return AdminAnswer.await(client.admin("set " + String.join(" ", changes)));
        }

        @Override
        void show(JsonFields status) {
            showSettings(status);
        }
    }

    @Command(name = "flush", description = "Wait until every acknowledged write is on stable storage.")
    static final class FlushBuffer extends Question {
        @Override
        String ask(DiskClient client) {
            client.flush().join();
            return "{\"flushed\":true}";
        }

        @Override
        void show(JsonFields answer) {
            out().println("flushed");
        }
    }
}
