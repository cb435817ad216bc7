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
import io.duedisk.tools.command.MeasureCommand;
import io.duedisk.tools.command.PaperCommand;
import io.duedisk.tools.command.SimulateCommand;
import io.duedisk.tools.command.UpCommand;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageEncoder;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** {@code duedisk}. */
@Command(
        name = "duedisk",
        description = "Finds how much load a disk can take with its deadlines met, and what to set on Linux for that.",
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "",
        footer = "%nStart with docs/guide.md. 'duedisk COMMAND --help' gives a command's options, with examples.")
public final class Duedisk extends BaseCommand implements Cli.Hints {
    private record Group(String heading, List<Class<?>> commands) {}

    private static final List<Group> GROUPS = List.of(
            new Group(
                    "Your drive: measure it, get advice, check that with fio, and watch it live",
                    List.of(
                            MeasureCommand.class,
                            DiskCommand.class,
                            AdviseCommand.class,
                            CapacityCommand.class,
                            UpCommand.class,
                            LoadCommand.class,
                            AdminCommand.class)),
            new Group(
                    "Research: the paper by Abbott and Garcia-Molina (1990), and the policies",
                    List.of(PaperCommand.class, SimulateCommand.class, DemoCommand.class)),
            new Group(
                    "Other commands",
                    List.of(
                            EmulatorCommand.class,
                            DaemonCommand.class,
                            CompletionCommand.class,
                            CommandLine.HelpCommand.class)));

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
        List<Class<?>> all =
                GROUPS.stream().flatMap(group -> group.commands().stream()).toList();
        List<Class<?>> named = all.stream()
                .filter(command -> args.length > 0 && nameOf(command).equals(args[0]))
                .filter(command -> command != CompletionCommand.class && command != CommandLine.HelpCommand.class)
                .toList();
        CommandLine duedisk = new CommandLine(new Duedisk());
        (named.isEmpty() ? all : named).forEach(duedisk::addSubcommand);
        duedisk.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Duedisk::listCommands);
        return duedisk;
    }

    private static String nameOf(Class<?> command) {
        return command.getAnnotation(Command.class).name();
    }

    private static String listCommands(Help help) {
        // One table for all groups lines their columns up.
        String list = help.commandList();
        for (Group group : GROUPS) {
            String first = nameOf(group.commands().get(0));
            list = list.replaceFirst("(?m)^(?=  " + first + " )", "%n%s:%n".formatted(group.heading()));
        }
        return list;
    }

    @Override
    public Optional<String> hint(CommandSpec command, String word) {
        return WrongGuesses.hint(command, word, commandLine().getCommandSpec());
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(err());
        return Cli.BAD_INPUT;
    }
}
