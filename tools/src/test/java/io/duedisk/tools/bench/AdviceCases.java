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
            new Case("tight", "--disk nearline-22tb --deadline 55ms --request-size 16KiB", ""),
            new Case("loose", "--disk sas-15k --deadline 180ms --request-size 32KiB", ""),
            new Case("ranged", "--disk nearline-8tb --deadline 60ms..400ms --request-size 64KiB", ""),
            new Case(
                    "read-write",
                    "--disk nearline-24tb --deadline 180ms --write-deadline 400ms --read-rate 30 --write-rate 10",
                    ""),
            new Case(
                    "mixed",
                    "--disk nearline-24tb --deadline index=80ms --deadline blob=500ms",
                    clients("index", "8k") + clients("blob", "128k")),
            new Case(
                    "mixed-wide",
                    "--disk nearline-8tb --deadline index=60ms --deadline blob=1000ms",
                    clients("index", "4k") + clients("blob", "512k")),
            new Case(
                    "tight-scan",
                    "--disk nearline-22tb --deadline get=90ms --floor scan=25MB/s",
                    clients("get", "32k") + "[scan] rw=read bs=1m iodepth=4"),
            new Case(
                    "loose-scan",
                    "--disk nearline-8tb --deadline get=400ms --floor scan=30MB/s",
                    clients("get", "64k") + "[scan] rw=read bs=512k iodepth=8"),
            new Case(
                    "tight-crawl",
                    "--disk sas-15k --deadline get=35ms --floor crawl=0.3MB/s",
                    clients("get", "8k") + "[crawl] rw=randread bs=8k iodepth=16"),
            new Case(
                    "loose-crawl",
                    "--disk nearline-24tb --deadline get=350ms --floor crawl=1MB/s",
                    clients("get", "32k") + "[crawl] rw=randread bs=32k iodepth=8"),
            new Case(
                    "ingest",
                    "--disk nearline-22tb --deadline get=200ms --floor ingest=15MB/s",
                    clients("get", "64k") + "[ingest] rw=write bs=512k iodepth=4"),
            new Case(
                    "updates",
                    "--disk nearline-8tb --deadline get=120ms --floor update=0.4MB/s",
                    clients("get", "16k") + "[update] rw=randwrite bs=8k iodepth=16"),
            new Case(
                    "mixed-rebuild",
                    "--disk sas-15k --deadline index=45ms --deadline blob=300ms --floor rebuild=10MB/s",
                    clients("index", "4k") + clients("blob", "64k") + "[rebuild] rw=read bs=256k iodepth=4"),
            new Case(
                    "streams",
                    "--disk nearline-24tb --deadline stream=400ms --by jobs --floor copy=15MB/s",
                    "[stream] rw=read bs=1m rate=1m rate_process=poisson iodepth=8 numjobs=16 size=5%"
                            + " offset_increment=5% startdelay=0ms-1000ms [copy] rw=write bs=512k iodepth=4 offset=85%"));

    private AdviceCases() {}

    /** Many slow jobs, which together are close to a Poisson load. */
    private static String clients(String name, String size) {
        return "[" + name + "] rw=randread bs=" + size
                + " numjobs=24 rate_iops=1 rate_process=poisson startdelay=0ms-1000ms ";
    }
}
