package io.duedisk.tools.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.duedisk.cli.BaseCommand;
import io.duedisk.cli.Cli;
import io.duedisk.cli.TokenOption;
import io.duedisk.client.DiskClient;
import io.duedisk.net.Endpoint;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Sizes;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.load.AdminAnswer;
import io.duedisk.tools.options.DaemonAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** {@code duedisk admin}. */
@Command(
        name = "admin",
        description = "Inspect a running daemon, or change its settings.",
        subcommands = {
            AdminCommand.ShowStatus.class,
            AdminCommand.ListPolicies.class,
            AdminCommand.Change.class,
            AdminCommand.FlushBuffer.class
        })
public final class AdminCommand extends BaseCommand {
    @Option(names = "--daemon", paramLabel = "HOST:PORT", scope = ScopeType.INHERIT, description = DaemonAddress.HELP)
    private @Nullable Endpoint daemon;

    @Option(names = "--token-file", paramLabel = "FILE", scope = ScopeType.INHERIT, description = TokenOption.HELP)
    private @Nullable Path tokenFile;

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() {
        throw new BadInputException("admin needs one of status, policies, set KEY=VALUE... or flush");
    }

    /** A subcommand: it asks the daemon something, and shows the answer. */
    abstract static class Question extends BaseCommand {
        abstract String ask(DiskClient client) throws IOException;

        abstract void show(JsonNode answer);

        @Override
        public final Integer call() throws IOException {
            AdminCommand admin = (AdminCommand) spec.parent().userObject();
            Endpoint daemon = DaemonAddress.orDefault(admin.daemon);
            try (DiskClient client = DiskClient.connectAsAdmin(
                    daemon.host(),
                    daemon.port(),
                    TokenOption.read(admin.tokenFile).reveal())) {
                String answer = ask(client);
                if (admin.json) {
                    out().println(answer);
                } else {
                    show(new ObjectMapper().readTree(answer));
                }
            }
            return Cli.OK;
        }

        final void showSettings(JsonNode status) {
            Table table = new Table(2);
            status.path("settings").forEachEntry((key, value) -> {
                boolean resolved = key.equals("buffer-policy") && !value.equals(status.path("buffer_policy"));
                table.row(
                        key,
                        value.asText()
                                + (resolved
                                        ? " (" + status.path("buffer_policy").asText() + ")"
                                        : ""));
            });
            table.print(out());
        }
    }

    @Command(name = "status", description = "Show the settings, the queues and the emulator link.")
    static final class ShowStatus extends Question {
        @Override
        String ask(DiskClient client) throws IOException {
            return AdminAnswer.await(client.admin("status"));
        }

        @Override
        void show(JsonNode status) {
            Table table = new Table(2).row("emulator", fill("{emulator}: {emulator_detail}", status));
            JsonNode disk = status.path("disk");
            if (disk.isObject()) {
                table.row(
                        "disk",
                        Sizes.format(disk.path("size_bytes").asLong())
                                + (disk.path("persistent").asBoolean() ? " in an image" : " in memory")
                                + fill(
                                        ", {tracks} tracks, access {disk_constant_ms}ms + {seek_factor_ms}ms * sqrt(seek)",
                                        disk));
            }
            if (status.hasNonNull("storage_error")) {
                table.row("storage error", fill("{storage_error}", status));
            }
            table.row(
                            "queues",
                            fill(
                                    "{queued_reads} reads, {buffered_writes} of {buffer_size} frames, {waiting_writes} writes waiting",
                                    status))
                    .row(
                            "missed",
                            fill(
                                    "{missed_reads} of {reads} reads, {missed_writes} of {writes} writes, in {uptime_s} s",
                                    status))
                    .print(out());
            out().println();
            showSettings(status);
        }

        private static String fill(String template, JsonNode fields) {
            return Pattern.compile("\\{(\\w+)}")
                    .matcher(template)
                    .replaceAll(name ->
                            Matcher.quoteReplacement(fields.path(name.group(1)).asText()));
        }
    }

    @Command(name = "policies", description = "List the policies, and when to use each.")
    static final class ListPolicies extends Question {
        @Override
        String ask(DiskClient client) throws IOException {
            return AdminAnswer.await(client.admin("policies"));
        }

        @Override
        void show(JsonNode policies) {
            Table table = new Table(2);
            policies.forEach(policy -> table.row(
                    (policy.path("active").asBoolean() ? "* " : "  ")
                            + policy.path("name").asText(),
                    policy.path("use").asText()));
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
        void show(JsonNode status) {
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
        void show(JsonNode answer) {
            out().println("flushed");
        }
    }
}
