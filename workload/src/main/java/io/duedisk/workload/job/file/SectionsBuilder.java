package io.duedisk.workload.job.file;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects options into jobs, from either syntax. It gives each job the global options above it. */
final class SectionsBuilder {
    private static final int MOST_OPTIONS = 100_000;

    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w-]*");

    private final Variables variables;
    private final Consumer<String> warnings;
    private final List<Setting> globals = new ArrayList<>();
    private final List<Section> jobs = new ArrayList<>();
    private List<Setting> current = globals;
    private boolean inGlobal = true;
    private int options;

    SectionsBuilder(UnaryOperator<@Nullable String> environment, Consumer<String> warnings) {
        variables = new Variables(environment, warnings);
        this.warnings = warnings;
    }

    boolean hasJob() {
        return !jobs.isEmpty();
    }

    void open(Setting heading) {
        // As in fio, any name that starts so is global, and changes only the jobs after it.
        inGlobal = heading.text().startsWith("global");
        if (inGlobal) {
            current = globals;
            return;
        } else if (heading.keyword().equals("global")) {
            throw heading.refusal("fio would run this as a job; write [global], or another name");
        } else if (jobs.size() == JobFile.MOST_JOBS || globals.size() > JobFile.MOST_JOBS) {
            throw heading.refusal("a file has at most " + JobFile.MOST_JOBS + " jobs, and as many global options");
        }
        current = new ArrayList<>(globals);
        jobs.add(new Section(heading, current, warnings));
    }

    void add(Setting setting) {
        if (++options > MOST_OPTIONS) {
            throw setting.refusal("a file has at most " + MOST_OPTIONS + " options");
        } else if (inGlobal && setting.key().equals("name")) {
            warnings.accept(setting.remark("as in fio, a global name has no effect; each job has its section's"));
        } else {
            current.add(setting);
        }
    }

    /** The jobs, if together they are within the limits, and none waits for one that is not above it. */
    List<Section> finish() {
        Set<String> names = new HashSet<>();
        long copies = 0;
        long inFlight = 0;
        long files = 0;
        for (Section job : jobs) {
            long count = job.count("numjobs", 1, JobFile.MOST_JOBS, 1);
            copies += count;
            inFlight += count * job.count("iodepth", 1, Pacing.MOST_DEPTH, 1);
            files += count * job.count("nrfiles", 1, FileNames.MOST_FILES, 1);
            Setting waitFor = job.find("wait_for").orElse(null);
            if (copies > JobFile.MOST_JOBS) {
                throw job.refusal("numjobs", "a file has at most " + JobFile.MOST_JOBS + " jobs, copies included");
            } else if (inFlight > JobFile.MOST_IN_FLIGHT) {
                throw job.refusal("iodepth", "the jobs' depths add up to over " + JobFile.MOST_IN_FLIGHT);
            } else if (files > FileNames.MOST_FILES) {
                throw job.refusal("nrfiles", "the jobs have over " + FileNames.MOST_FILES + " files");
            } else if (waitFor != null && !names.contains(waitFor.text())) {
                throw waitFor.refusal("no job above has that name");
            }
            names.add(job.lineOf("name").text());
        }
        return jobs;
    }

    /** Reads {@code option}, which is {@code name=value} or a bare name; messages quote {@code written}. */
    Setting parse(JobText text, int line, String written, String option) {
        String[] parts = variables.replace(option).split("=", 2);
        String name = parts[0].strip().toLowerCase(Locale.ROOT);
        String value = parts.length == 1 ? null : variables.replaceKeywords(text.name(), parts[1].strip());
        Setting setting = new Setting(
                text.name(), line, written, KnownOptions.resolveAlias(name), value, variables.firstUnset(option));
        if (!NAME.matcher(name).matches()) {
            throw setting.refusal("this is not an option; write name=value, one to a line");
        }
        return setting;
    }
}
