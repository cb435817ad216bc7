package io.duedisk.tools.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.JobWorkload;
import io.duedisk.workload.job.file.JobFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Job files for tests, and their simulated runs. */
final class Runs {
    /** 1,000 KiB, with 10 ms for every access. */
    static final Mechanics DISK = new PaperMechanics(new DiskModel(1, 1000 * 1024, 0, 10_000_000));

    private Runs() {}

    /** The lines are separated by spaces, and come after a global section that picks the NBD engine. */
    static JobWorkload workload(String lines, Mechanics disk) {
        return workload(("[global] ioengine=nbd " + lines).replace(' ', '\n').getBytes(UTF_8), disk);
    }

    static JobWorkload workload(byte[] file, Mechanics disk) {
        try {
            JobFile jobs =
                    JobFile.read("f", new ByteArrayInputStream(file), Map.of("SIZE", "8k", "SECRET", "hunter2")::get);
            return JobWorkload.fit(jobs, disk, Deadlines.NONE_GIVEN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Arrival> sent(String lines) {
        return sent(workload(lines, DISK));
    }

    static List<Arrival> sent(Workload workload) {
        List<Arrival> sent = new ArrayList<>();
        run(workload, new Observer() {
            @Override
            public void sent(Arrival request) {
                sent.add(request);
            }
        });
        return sent;
    }

    static Result run(Workload workload, Observer observer) {
        Settings fcfs = Settings.DEFAULT.with(Map.of("policy", "fcfs", "max-wait", "off"));
        return new Sweep(1, 1, 1)
                .run(List.of(new Scenario(fcfs, workload, false)), observer)
                .get(0);
    }
}
