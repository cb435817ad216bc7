package io.duedisk.tools.command;

import io.duedisk.cli.BaseCommand;
import io.duedisk.cli.Cli;
import io.duedisk.cli.StopSignal;
import io.duedisk.tools.local.LocalSystem;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code duedisk up}. */
@Command(name = "up", description = "Start an emulator and a daemon, until Ctrl-C.")
public final class UpCommand extends BaseCommand {
    @Mixin
    private LocalSystem system;

    @Override
    public Integer call() throws IOException {
        CompletableFuture<Boolean> stop = StopSignal.listen();
        system.run((daemon, secret) -> {
            daemon.describe().forEach(out()::println);
            stop.join();
        });
        return Cli.OK;
    }
}
