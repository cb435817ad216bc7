package io.duedisk.tools.command;

import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.tools.local.LocalSystem;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code duedisk up}. */
@Command(
        name = "up",
        description = "Start an emulator and a daemon, until Ctrl-C.",
        footer = {
            "  duedisk up",
            "  duedisk up --disk nearline-8tb --policy lookahead --nbd-port 10809",
            "  duedisk up --data disk0",
            "  duedisk up --real-disk /dev/sdX --disk mine.disk --policy paced-edf --nbd-port 10809"
        })
public final class UpCommand extends BaseCommand {
    @Mixin
    private LocalSystem system;

    @Mixin
    GroupedHelp groupedHelp;

    @Override
    public Integer call() throws IOException {
        system.run((daemon, secret, stop) -> {
            daemon.describe().forEach(out()::println);
            stop.join();
        });
        return Cli.OK;
    }
}
