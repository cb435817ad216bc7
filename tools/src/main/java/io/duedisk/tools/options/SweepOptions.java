package io.duedisk.tools.options;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.console.JsonAsCsv;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How {@code simulate}, {@code capacity} and {@code advise} run their combinations, and what they print. */
public final class SweepOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Runs of each combination, from --seed upwards (default: 20; 1 for a file or with --log).")
    private @Nullable Integer seeds;

    @Option(names = "--json", description = "Print an array with one object a combination.")
    private boolean json;

    @Option(names = "--csv", description = "Print one row a combination.")
    private boolean csv;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a self-contained page with plots.")
    private @Nullable Path report;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "The results are the same on any number (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    /** Before any work is done. */
    public void check(OutputFiles outputs) throws IOException {
        if (json && csv) {
            throw new BadInputException("--json and --csv both go to standard output; give one of them");
        }
        Cli.count("--threads", threads, 1, 1024);
        outputs.claim("--report", report);
    }

    public OptionalInt seeds() {
        return seeds == null ? OptionalInt.empty() : OptionalInt.of(Cli.count("--seeds", seeds, 1, 100_000));
    }

    public int threads() {
        return threads;
    }

    public boolean wantsReport() {
        return report != null;
    }

    /** Prints the text; or else the data, with the remarks that the text would have held on standard error. */
    public void print(Consumer<PrintWriter> text, Supplier<ArrayNode> data, Supplier<List<String>> remarks)
            throws IOException {
        PrintWriter out = command.commandLine().getOut();
        if (!wantsData()) {
            text.accept(out);
            return;
        } else if (json) {
            out.println(data.get().toPrettyString());
        } else {
            JsonAsCsv.write(data.get(), out);
        }
        remarks.get().forEach(command.commandLine().getErr()::println);
    }

    /** If one was asked for. */
    public void writeReport(IOConsumer<Path> writer) throws IOException {
        if (report != null) {
            writer.accept(report);
            command.commandLine().getErr().println("wrote " + report);
        }
    }

    /** Whether the results are to be printed as JSON or CSV, and not as text. */
    public boolean wantsData() {
        return json || csv;
    }
}
