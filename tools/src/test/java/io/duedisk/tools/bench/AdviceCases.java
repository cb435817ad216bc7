package io.duedisk.tools.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Workloads to judge {@code advise} and our policies by. Nothing is tuned on them. */
final class AdviceCases {
    /** @param jobs the lines of its job file, with spaces between them; empty for a generated load */
    record Case(String name, String options, String jobs) {
        /** The arguments for {@code advise} or {@code capacity}. Any job file is written to {@code folder}. */
        String arguments(Path folder) throws IOException {
            if (jobs.isEmpty()) {
                return options;
            }
            Path file = Files.writeString(folder.resolve(name + ".fio"), (GLOBAL + jobs).replace(' ', '\n') + "\n");
            return options + " --job " + file;
        }
    }

    private static final String GLOBAL = "[global] ioengine=libaio direct=1 filename=disk time_based runtime=120 ";

    static final List<Case> ALL = List.of(
            new Case("tight", "--disk nearline-24tb --deadline 45ms --request-size 32KiB", ""),
            new Case("loose", "--disk nearline-22tb --deadline 280ms --request-size 256KiB", ""),
            new Case("ranged", "--disk sas-15k --deadline 25ms..120ms --request-size 16KiB", ""),
            new Case(
                    "read-write",
                    "--disk sas-15k --deadline 70ms --write-deadline 200ms --read-rate 30 --write-rate 10",
                    ""),
            new Case(
                    "mixed",
                    "--disk nearline-8tb --deadline index=75ms --deadline blob=450ms",
                    clients("index", "16k") + clients("blob", "64k")),
            new Case(
                    "mixed-wide",
                    "--disk nearline-22tb --deadline index=55ms --deadline blob=900ms",
                    clients("index", "8k") + clients("blob", "1m")),
            new Case(
                    "tight-scan",
                    "--disk nearline-24tb --deadline get=80ms --floor scan=20MB/s",
                    clients("get", "16k") + "[scan] rw=read bs=512k iodepth=8"),
            new Case(
                    "loose-scan",
                    "--disk nearline-22tb --deadline get=330ms --floor scan=40MB/s",
                    clients("get", "32k") + "[scan] rw=read bs=1m iodepth=6"),
            new Case(
                    "tight-crawl",
                    "--disk nearline-8tb --deadline get=65ms --floor crawl=0.5MB/s",
                    clients("get", "4k") + "[crawl] rw=randread bs=32k iodepth=8"),
            new Case(
                    "loose-crawl",
                    "--disk sas-15k --deadline get=150ms --floor crawl=1MB/s",
                    clients("get", "16k") + "[crawl] rw=randread bs=16k iodepth=16"),
            new Case(
                    "ingest",
                    "--disk nearline-24tb --deadline get=140ms --floor ingest=20MB/s",
                    clients("get", "16k") + "[ingest] rw=write bs=1m iodepth=8"),
            new Case(
                    "updates",
                    "--disk nearline-22tb --deadline get=170ms --floor update=1MB/s",
                    clients("get", "32k") + "[update] rw=randwrite bs=32k iodepth=8"),
            new Case(
                    "mixed-rebuild",
                    "--disk nearline-24tb --deadline index=100ms --deadline blob=800ms --floor rebuild=15MB/s",
                    clients("index", "16k") + clients("blob", "256k") + "[rebuild] rw=read bs=1m iodepth=4"),
            new Case(
                    "streams",
                    "--disk nearline-8tb --deadline stream=300ms --by jobs --floor copy=12MB/s",
                    "[stream] rw=read bs=1m rate=2m rate_process=poisson iodepth=8 numjobs=16 size=5%"
                            + " offset_increment=5% startdelay=0ms-1000ms [copy] rw=write bs=1m iodepth=4 offset=85%"));

    private AdviceCases() {}

    /** Many slow jobs, which together are close to a Poisson load. */
    private static String clients(String name, String size) {
        return "[" + name + "] rw=randread bs=" + size
                + " numjobs=24 rate_iops=1 rate_process=poisson startdelay=0ms-1000ms ";
    }
}
