package io.duedisk.workload.job.file;

import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.ExportName;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One job of a job file.
 *
 * @param className its export's class, or else its name
 * @param copies fio's {@code numjobs}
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
        LatencyGoal goal) {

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
                LatencyGoal.of(section, warnings));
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
                extent,
                otherPacing,
                otherLifetime,
                priorities,
                goal);
    }
}
