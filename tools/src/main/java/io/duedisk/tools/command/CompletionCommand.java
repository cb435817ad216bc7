package io.duedisk.tools.command;

import io.duedisk.cli.BaseCommand;
import io.duedisk.cli.Cli;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code duedisk completion}. */
@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh: source <(duedisk completion)")
public final class CompletionCommand extends BaseCommand {
    @Override
    public Integer call() {
        out().println(AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
        return Cli.OK;
    }
}
