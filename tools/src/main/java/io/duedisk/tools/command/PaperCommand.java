package io.duedisk.tools.command;

import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.paper.PaperFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code duedisk paper}. */
@Command(
        name = "paper",
        description = "Run all of the paper's experiments, draw its figures, and test its claims.",
        footerHeading = "%nExamples:%n",
        footer = {"  duedisk paper", "  duedisk paper --out paper --seed 41"})
public final class PaperCommand extends BaseCommand {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the figures, their data and index.html go (default: duedisk-paper).")
    private Path folder = Path.of("duedisk-paper");

    @Option(names = "--seed", paramLabel = "N", description = "The first of the 40 seeds (default: 1).")
    private long seed = 1;

    @Override
    public Integer call() throws IOException {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException("--out: " + Printable.cause(e));
        }
        out().println(PaperFiles.reproduce(seed, folder, err()) + "; see " + folder.resolve("index.html"));
        return Cli.OK;
    }
}
