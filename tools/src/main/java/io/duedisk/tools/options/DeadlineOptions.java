package io.duedisk.tools.options;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Slack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give requests their deadlines. */
final class DeadlineOptions {
    @Option(
            names = "--deadline",
            paramLabel = "[CLASS=]TIME",
            description =
                    "The time that a read may take: 50ms, 30ms..120ms or none. With CLASS=, that class's; repeat it"
                            + " for each. A class's or a job's deadline also covers its writes and flushes.")
    private List<String> deadlines = new ArrayList<>();

    @Option(
            names = "--write-deadline",
            paramLabel = "TIME",
            description =
                    "The time until a write is acknowledged (default: the paper's rule, that it must find a free frame at once; in a job file, the job's deadline).")
    private @Nullable String writeDeadline;

    @Option(
            names = "--min-slack",
            paramLabel = "TIME",
            description = "Or, as in the paper: the average access plus at least this (default: 10ms).")
    private @Nullable Duration minSlack;

    @Option(names = "--max-slack", paramLabel = "TIME", description = "And at most this (default: 100ms).")
    private @Nullable Duration maxSlack;

    /** Checks the options. A slack becomes a budget once the disk is known. */
    Function<Mechanics, Deadlines> prepare() {
        Map<String, Budget> byClass = new LinkedHashMap<>();
        List<Budget> general = new ArrayList<>();
        for (String deadline : deadlines) {
            PerClassValue given = PerClassValue.parse(deadline);
            Budget budget = BadInputException.naming("--deadline", given.value(), Budget::parse);
            if (given.className().isEmpty()) {
                general.add(budget);
            } else if (byClass.put(given.className().get(), budget) != null) {
                throw new BadInputException("--deadline is given twice for the class "
                        + Printable.quote(given.className().get()));
            }
        }
        if (general.size() > 1) {
            throw new BadInputException(
                    "--deadline is given twice; name each one's class, as in --deadline video=50ms");
        }
        boolean hasSlack = minSlack != null || maxSlack != null;
        if (!general.isEmpty() && hasSlack) {
            throw new BadInputException("--deadline takes the place of --min-slack and --max-slack; give one kind");
        }
        Slack slack = new Slack(
                minSlack == null ? Slack.PAPER.minNanos() : minSlack.toNanos(),
                maxSlack == null ? Slack.PAPER.maxNanos() : maxSlack.toNanos());
        Optional<Budget> writes = Optional.ofNullable(writeDeadline)
                .map(text -> BadInputException.naming("--write-deadline", text, Budget::parse));
        return disk -> new Deadlines(
                byClass,
                hasSlack ? Optional.of(slack.on(disk)) : general.stream().findFirst(),
                writes);
    }
}
