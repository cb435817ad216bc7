package io.duedisk.workload.job.file;

import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** duedisk models one disk, so of a file for several devices it runs the jobs of one. */
final class DeviceChoice {
    private DeviceChoice() {}

    /** The jobs on the device that is {@code wanted}, or else on the first that the file names. */
    static List<Job> jobsOn(Optional<String> wanted, List<Section> sections, Consumer<String> warnings) {
        List<Target> targets = sections.stream().map(Target::of).toList();
        List<String> devices = targets.stream()
                .flatMap(target -> target.files().devices().stream())
                .distinct()
                .toList();
        String file = sections.get(0).heading().file();
        String device = wanted.map(name -> name.equals("files") ? FileNames.NO_DEVICE : name)
                .orElse(devices.get(0));
        if (!devices.contains(device)) {
            throw new BadInputException(
                    file + ": no job runs on " + Printable.quote(device) + "; it has " + label(devices));
        } else if (devices.size() > 1) {
            warnings.accept(file + ": duedisk models one disk, so of " + label(devices) + " it runs only the jobs on "
                    + label(List.of(device)) + "; choose another with --job-device");
        }
        List<Job> jobs = new ArrayList<>();
        Optional<Setting> stonewall = Optional.empty();
        for (int i = 0; i < sections.size(); i++) {
            Section section = sections.get(i);
            // A stonewall also holds back the jobs after it, so it outlives a job that is left out.
            stonewall = section.isOn("stonewall") ? section.find("stonewall") : stonewall;
            Optional<Target> target = targets.get(i).on(device);
            if (target.isPresent()) {
                List<Setting> settings = Stream.concat(section.settings().stream(), stonewall.stream())
                        .toList();
                jobs.add(Job.of(new Section(section.heading(), settings, warnings), target.get()));
                stonewall = Optional.empty();
            }
        }
        return jobs;
    }

    private static String label(List<String> devices) {
        return devices.stream()
                .map(device -> device.equals(FileNames.NO_DEVICE) ? "files" : Printable.line(device))
                .collect(joining(", "));
    }
}
