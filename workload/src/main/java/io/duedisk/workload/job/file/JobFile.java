package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.file.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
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

    /** A file named {@code -} is standard input. */
    public static JobFile read(Path file) {
        InputFile input = new InputFile("--job", file);
        try (InputStream in = input.open()) {
            return read(input.name(), in, System::getenv);
        } catch (IOException e) {
            throw new BadInputException("--job: cannot read " + input.name() + ": " + Printable.cause(e));
        }
    }

    public static JobFile read(String name, InputStream source, UnaryOperator<@Nullable String> environment)
            throws IOException {
        Set<String> warnings = new LinkedHashSet<>();
        List<Job> jobs = new ArrayList<>();
        Set<String> classes = new LinkedHashSet<>();
        long copies = 0;
        long inFlight = 0;
        List<Section> sections = IniReader.read(name, source, environment);
        for (Section section : sections) {
            Job job = Job.of(section, warnings::add);
            copies += job.copies();
            inFlight += (long) job.copies() * job.pacing().depth();
            classes.addAll(job.classes());
            if (copies > MOST_JOBS) {
                throw section.lineOf("numjobs").refusal("a file has at most " + MOST_JOBS + " jobs, copies included");
            } else if (inFlight > MOST_IN_FLIGHT) {
                throw section.lineOf("iodepth").refusal("the jobs' depths add up to over " + MOST_IN_FLIGHT);
            } else if (classes.size() > ClassNames.MOST_CLASSES) {
                throw job.heading()
                        .refusal("a file has at most " + ClassNames.MOST_CLASSES + " classes; jobs with one"
                                + " name=, or one class in their uri, share one");
            }
            Setting waitFor = job.lifetime().waitFor().orElse(null);
            if (waitFor != null && jobs.stream().map(Job::name).noneMatch(waitFor.text()::equals)) {
                throw waitFor.refusal("no job above has that name");
            }
            jobs.add(job);
        }
        Optional<String> scheduler = ioScheduler(sections, warnings::add);
        return new JobFile(name, List.copyOf(jobs), scheduler, List.copyOf(warnings));
    }

    /** The first that a job names. */
    private static Optional<String> ioScheduler(List<Section> sections, Consumer<String> warnings) {
        List<Setting> named = sections.stream()
                .flatMap(section -> section.find("ioscheduler").stream())
                .toList();
        for (Setting line : named) {
            String scheduler = presentName(line);
            String advice = switch (scheduler) {
                case "none", "mq-deadline" -> "--policy " + scheduler + " models it";
                default -> "this one is not modelled, and the nearest is --policy mq-deadline";
            };
            warnings.accept(line.remark("all jobs run under the policy that the results name; " + advice));
        }
        return named.stream().findFirst().map(JobFile::presentName);
    }

    private static String presentName(Setting scheduler) {
        return switch (scheduler.keyword()) {
            case "noop" -> "none";
            case "deadline" -> "mq-deadline";
            default -> scheduler.keyword();
        };
    }

    public List<String> classes() {
        return jobs.stream().flatMap(job -> job.classes().stream()).distinct().toList();
    }
}
