package io.duedisk.workload.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.file.JobFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Job files for tests, run on a disk that serves requests in their order and takes 10 ms for each. */
final class Jobs {
    static final long MS = 1_000_000;

    /** 1,000 KiB. */
    static final Mechanics DISK = new PaperMechanics(new DiskModel(1, 1000 * 1024, 0, 10 * MS));

    /** 1,000 MiB, for several files. */
    static final Mechanics LARGE_DISK = new PaperMechanics(new DiskModel(1000, 1 << 20, 0, 10 * MS));

    private Jobs() {}

    /** The lines are separated by spaces, and come after a global section that picks the NBD engine. */
    static JobWorkload workload(String lines, Mechanics disk) {
        return JobWorkload.fit(file(lines), disk, Deadlines.NONE_GIVEN);
    }

    static JobWorkload workload(byte[] file, Mechanics disk) {
        return JobWorkload.fit(file(file), disk, Deadlines.NONE_GIVEN);
    }

    static JobFile file(String lines) {
        return file(("[global] ioengine=nbd " + lines).replace(' ', '\n').getBytes(UTF_8));
    }

    private static JobFile file(byte[] text) {
        try {
            return JobFile.read("f", new ByteArrayInputStream(text), Map.of("SIZE", "8k", "SECRET", "hunter2")::get);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Arrival> sent(String lines) {
        return sent(workload(lines, DISK));
    }

    static List<Arrival> sent(Workload workload) {
        return sent(workload.open(1));
    }

    static List<Arrival> sent(Traffic traffic) {
        List<Arrival> sent = new ArrayList<>();
        int finished = 0;
        long freeNanos = Durations.NEVER;
        for (long due = traffic.dueNanos(); Math.min(due, freeNanos) != Durations.NEVER; due = traffic.dueNanos()) {
            if (freeNanos <= due) {
                traffic.finished(sent.get(finished++), freeNanos);
                freeNanos = finished == sent.size() ? Durations.NEVER : freeNanos + 10 * MS;
            } else {
                sent.add(traffic.next());
                freeNanos = Math.min(freeNanos, due + 10 * MS);
            }
        }
        return sent;
    }
}
