package io.duedisk.workload.job.file;

import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.ExportName;
import java.util.List;
import java.util.stream.Stream;

/**
 * One job of a job file.
 *
 * @param className its export's class, or else its name
 * @param copies fio's {@code numjobs}
 * @param settings as written, the global ones first
 */
public record Job(
        Setting heading,
        String name,
        String className,
        int copies,
        Target target,
        AccessPattern pattern,
        WorkArea area,
        Pacing pacing,
        Lifetime lifetime,
        Priorities priorities,
        LatencyGoal goal,
        List<Setting> settings) {

    static Job of(Section section, Target target) {
        KnownOptions.check(section);
        AccessPattern pattern = AccessPattern.of(section);
        if (target.sharedAmong() > 1) {
            section.warn(
                    target.source(),
                    "the job is spread over " + target.sharedAmong()
                            + " devices, so this one gets that share of its depth, rate and size");
        }
        Setting name = section.lineOf("name");
        Job job = new Job(
                section.heading(),
                name.text(),
                target.export().flatMap(ExportName::className).orElse(name.text()),
                (int) section.count("numjobs", 1, JobFile.MOST_JOBS, 1),
                target,
                pattern,
                WorkArea.of(section, pattern, target),
                Pacing.of(section, pattern, target),
                Lifetime.of(section),
                Priorities.of(section, pattern.directions().keySet()),
                LatencyGoal.of(section),
                section.settings());
        job.classes().forEach(each -> name.parse(any -> ClassNames.check(each)));
        return job;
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
                area,
                otherPacing,
                otherLifetime,
                priorities,
                goal,
                settings);
    }
}
