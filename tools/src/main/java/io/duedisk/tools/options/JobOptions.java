package io.duedisk.tools.options;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.file.JobFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that name a job file, and that change its load without editing it. */
public final class JobOptions {
    @Spec(Spec.Target.SELF)
    private CommandSpec own;

    @Option(
            names = "--job",
            paramLabel = "FILE",
            description = "Run a fio job file, or a file that holds a fio command line; - is standard input.")
    private @Nullable Path file;

    @Option(
            names = "--job-device",
            paramLabel = "PATH",
            description = "Of a job file for several devices, the one to run (default: the first).")
    private @Nullable String device;

    @Option(
            names = "--scale",
            paramLabel = "[CLASS=]FACTOR",
            description = "Multiply the rates of its jobs, or of one class, by this.")
    private List<String> scales = new ArrayList<>();

    @Option(
            names = "--numjobs",
            paramLabel = "[CLASS=]N",
            description = "Run this many of its jobs with a deadline, or of one class, over the same span of the disk.")
    private List<String> jobCounts = new ArrayList<>();

    @Option(names = "--iodepth", paramLabel = "[CLASS=]N", description = "Run those jobs at this depth.")
    private List<String> depths = new ArrayList<>();

    @Option(
            names = "--cap",
            paramLabel = "CLASS=20MB/s",
            description = "Limit the bandwidth of a class, as a cgroup's io.max does; repeat it for each.")
    private List<String> caps = new ArrayList<>();

    /** The option that sets an amount of a {@link Variation}: for a rate, as a factor. */
    public static String nameOf(By by) {
        return switch (by) {
            case RATE -> "--scale";
            case JOBS -> "--numjobs";
            case DEPTH -> "--iodepth";
        };
    }

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    JobFile read() {
        return JobFile.read(file().orElseThrow(), Optional.ofNullable(device));
    }

    /** Checks the options, and gives what they do to a job file's workload. */
    Function<Workload, Workload> changes() {
        if (device != null && file == null) {
            throw new BadInputException("--job-device needs --job; a trace has --device");
        }
        Function<Workload, Workload> changes = Function.identity();
        for (Map.Entry<By, List<String>> option :
                List.of(Map.entry(By.JOBS, jobCounts), Map.entry(By.DEPTH, depths), Map.entry(By.RATE, scales))) {
            for (String value : option.getValue()) {
                changes = changes.andThen(change(option.getKey(), value));
            }
        }
        if (!caps.isEmpty() && file == null) {
            throw new BadInputException("--cap needs --job");
        }
        for (Map.Entry<String, Double> cap : Bandwidths.byClass("--cap", caps).entrySet()) {
            changes = changes.andThen(workload -> BadInputException.naming(
                    "--cap", cap.getKey(), name -> workload.capped(name, 1e6 * cap.getValue())));
        }
        return changes;
    }

    private UnaryOperator<Workload> change(By by, String value) {
        String option = nameOf(by);
        if (file == null) {
            boolean meansQueue =
                    by == By.DEPTH && own.commandLine().getCommandSpec().findOption("--queue-depth") != null;
            throw new BadInputException(option + " needs --job; "
                    + (meansQueue
                            ? "--queue-depth sets how many commands the drive holds, and a generated load has --read-rate"
                            : "other loads have --read-rate, --write-rate and --speed"));
        }
        PerClassValue given = PerClassValue.parse(value);
        double amount = BadInputException.naming(option, given.value(), Numbers::parseRate);
        if (amount == 0) {
            throw new BadInputException(option + " must be above zero");
        }
        return workload -> BadInputException.naming(option, value, any -> {
            Variation variation = workload.vary(given.className(), Optional.of(by));
            if (by != By.RATE && (amount != Math.floor(amount) || amount > variation.most())) {
                throw new BadInputException("write a whole number from 1 to " + (long) variation.most());
            }
            return variation.at(by == By.RATE ? amount * variation.base() : amount);
        });
    }
}
