package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.ExportName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One job of a job file.
 *
 * @param className its export's class, or else its name
 * @param copies fio's {@code numjobs}
 * @param loadOptions as written, those that shape its load and are never varied
 */
public record Job(
        Setting heading,
        String name,
        String className,
        int copies,
        Target target,
        AccessPattern pattern,
        Extent extent,
        Pacing pacing,
        Lifetime lifetime,
        Priorities priorities,
        LatencyGoal goal,
        Map<String, String> loadOptions) {

    private static final Set<String> LOAD_OPTIONS = KnownOptions.words("""
            kb_base rw rw_sequencer rwmixread rwmixwrite percentage_random bs bsrange bssplit ba random_distribution
            norandommap rate_process thinktime thinktime_blocks thinktime_blocks_type fsync fdatasync startdelay stonewall""");

    static Job of(Section section, Target target, Consumer<String> warnings) {
        KnownOptions.check(section, warnings);
        AccessPattern pattern = AccessPattern.of(section, warnings);
        if (target.sharedAmong() > 1) {
            warnings.accept(target.source()
                    .remark("the job is spread over " + target.sharedAmong()
                            + " devices, so this one gets that share of its depth, rate and size"));
        }
        Setting name = section.lineOf("name");
        Job job = new Job(
                section.heading(),
                name.text(),
                target.export().flatMap(ExportName::className).orElse(name.text()),
                (int) section.count("numjobs", 1, JobFile.MOST_JOBS, 1),
                target,
                pattern,
                Extent.of(section, pattern, target),
                Pacing.of(section, pattern, target, warnings),
                Lifetime.of(section, warnings),
                Priorities.of(section, pattern.directions().keySet(), warnings),
                LatencyGoal.of(section, warnings),
                loadOptions(section));
        job.classes().forEach(each -> name.parse(any -> ClassNames.check(each)));
        return job;
    }

    /** In the order of their last lines, which decides between rwmixread and rwmixwrite. */
    private static Map<String, String> loadOptions(Section section) {
        Map<String, String> options = new LinkedHashMap<>();
        for (Setting setting : section.settings()) {
            if (LOAD_OPTIONS.contains(setting.key())) {
                options.remove(setting.key());
                options.put(setting.key(), requireNonNullElse(setting.value(), "1"));
            }
        }
        return options;
    }

    /** Its own, and then those of the shares that have another priority. */
    public List<String> classes() {
        return Stream.concat(
                        Stream.of(className), priorities.shares().stream().map(share -> share.className(className)))
                .distinct()
                .toList();
    }

    public Job with(Pacing otherPacing, Lifetime otherLifetime) {
        return new Job(
                heading,
                name,
                className,
                copies,
                target,
                pattern,
                extent,
                otherPacing,
                otherLifetime,
                priorities,
                goal,
                loadOptions);
    }
}
