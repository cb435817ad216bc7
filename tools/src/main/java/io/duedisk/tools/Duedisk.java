package io.duedisk.tools;

import io.duedisk.daemon.DaemonCommand;
import io.duedisk.emulator.EmulatorCommand;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.tools.command.AdminCommand;
import io.duedisk.tools.command.AdviseCommand;
import io.duedisk.tools.command.CapacityCommand;
import io.duedisk.tools.command.CompletionCommand;
import io.duedisk.tools.command.DemoCommand;
import io.duedisk.tools.command.DiskCommand;
import io.duedisk.tools.command.LoadCommand;
import io.duedisk.tools.command.PaperCommand;
import io.duedisk.tools.command.SimulateCommand;
import io.duedisk.tools.command.UpCommand;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageEncoder;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code duedisk}. */
@Command(
        name = "duedisk",
        description = "A deadline-aware disk I/O scheduler, after Abbott and Garcia-Molina (1990).",
        synopsisSubcommandLabel = "COMMAND")
public final class Duedisk extends BaseCommand {
    private static final List<Class<?>> COMMANDS = List.of(
            AdviseCommand.class,
            CapacityCommand.class,
            DemoCommand.class,
            UpCommand.class,
            EmulatorCommand.class,
            DaemonCommand.class,
            LoadCommand.class,
            AdminCommand.class,
            SimulateCommand.class,
            DiskCommand.class,
            PaperCommand.class,
            CompletionCommand.class,
            CommandLine.HelpCommand.class);

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("admin")) {
            Thread loader = new Thread(Duedisk::loadNetty, "loader");
            loader.setDaemon(true);
            loader.start();
        }
        Cli.exit(commandLine(args), args);
    }

    /** Loading Netty takes as long as parsing the arguments, and another core can do it meanwhile. */
    private static void loadNetty() {
        MessageEncoder.encode(ByteBufAllocator.DEFAULT, new Message.Ping(0)).release();
        new EmbeddedChannel().close();
    }

    /** If the arguments name a command, only that one is set up: reflecting on them all takes a tenth of a second. */
    public static CommandLine commandLine(String... args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .filter(command -> command != CompletionCommand.class && command != CommandLine.HelpCommand.class)
                .toList();
        CommandLine duedisk = new CommandLine(new Duedisk());
        (named.isEmpty() ? COMMANDS : named).forEach(duedisk::addSubcommand);
        return duedisk;
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(err());
        return Cli.BAD_INPUT;
    }
}
