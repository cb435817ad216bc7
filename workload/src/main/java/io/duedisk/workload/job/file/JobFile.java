package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.file.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A parsed fio job file, not yet placed on a disk.
 *
 * @param warnings where it will not do what its author may expect
 */
public record JobFile(String name, List<Job> jobs, Optional<String> ioScheduler, List<String> warnings) {
    /** Copies included. Each is a connection of its own, of which a daemon takes 2,048. */
    public static final int MOST_JOBS = 1024;

    public static final int MOST_IN_FLIGHT = 4 * Pacing.MOST_DEPTH;

    private static final Map<String, String> RENAMED_SCHEDULERS = Map.of("noop", "none", "deadline", "mq-deadline");

    /** A file named {@code -} is standard input. Of a file for several devices, the jobs of {@code device} are read. */
    public static JobFile read(Path file, Optional<String> device) {
        InputFile input = new InputFile("--job", file);
        Optional<Path> folder = Files.isRegularFile(file)
                ? Optional.of(requireNonNullElse(file.getParent(), Path.of("")))
                : Optional.empty();
        try (InputStream in = input.open()) {
            return read(JobText.read(input.name(), in), folder, device, System::getenv);
        } catch (IOException e) {
            throw new BadInputException("--job: cannot read " + input.name() + ": " + Printable.cause(e));
        }
    }

    /** From a stream, which can include no other file. */
    public static JobFile read(String name, InputStream source, UnaryOperator<@Nullable String> environment)
            throws IOException {
        return read(JobText.read(name, source), Optional.empty(), Optional.empty(), environment);
    }

    private static JobFile read(
            JobText text, Optional<Path> folder, Optional<String> device, UnaryOperator<@Nullable String> environment) {
        Set<String> warnings = new LinkedHashSet<>();
        SectionsBuilder builder = new SectionsBuilder(environment, warnings::add);
        CommandSyntax.find(text)
                .ifPresentOrElse(
                        line -> CommandSyntax.read(text, line, builder, warnings::add),
                        () -> IniSyntax.read(text, folder, builder));
        List<Section> sections = builder.finish();
        if (sections.isEmpty()) {
            throw new BadInputException(
                    text.name() + ": there is no job in it; start one with a line such as [reader]");
        }

        List<Job> jobs = List.copyOf(DeviceChoice.jobsOn(device, sections, warnings::add));
        checkClasses(jobs);
        warnOfEarlyStarts(jobs, warnings::add);
        Optional<String> scheduler = ioScheduler(sections);
        return new JobFile(text.name(), jobs, scheduler, List.copyOf(warnings));
    }

    private static void checkClasses(List<Job> jobs) {
        Set<String> classes = new HashSet<>();
        for (Job job : jobs) {
            classes.addAll(job.classes());
            if (classes.size() > ClassNames.MOST_CLASSES) {
                throw job.heading()
                        .refusal("a file has at most " + ClassNames.MOST_CLASSES
                                + " classes; jobs with one name=, or one class in their uri, share one");
            }
        }
    }

    private static void warnOfEarlyStarts(List<Job> jobs, Consumer<String> warnings) {
        long longestDelayNanos = 0;
        for (Job job : jobs) {
            if (job.lifetime().stonewall() && job.lifetime().delayNanos().min() < longestDelayNanos) {
                warnings.accept(
                        job.heading()
                                .remark(
                                        "as in fio, its stonewall does not wait for a job above that is still in its startdelay; wait_for would"));
            }
            longestDelayNanos =
                    Math.max(longestDelayNanos, job.lifetime().delayNanos().max());
        }
    }

    /** The first that a job names. */
    private static Optional<String> ioScheduler(List<Section> sections) {
        List<Section> naming =
                sections.stream().filter(job -> job.has("ioscheduler")).toList();
        for (Section job : naming) {
            job.warn(
                    "ioscheduler",
                    "this is the default for --policy in a simulation, for all the jobs; a live daemon keeps its own policy");
        }
        return naming.stream()
                .findFirst()
                .map(job -> job.lineOf("ioscheduler").keyword())
                .map(name -> RENAMED_SCHEDULERS.getOrDefault(name, name));
    }

    public List<String> classes() {
        return jobs.stream().flatMap(job -> job.classes().stream()).distinct().toList();
    }
}
