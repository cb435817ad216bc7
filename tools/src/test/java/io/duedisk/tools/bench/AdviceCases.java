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
            new Case("tight", "--disk sas-15k --deadline 22ms", ""),
            new Case("loose", "--disk nearline-24tb --deadline 400ms --request-size 64KiB", ""),
            new Case("ranged", "--disk nearline-22tb --deadline 45ms..250ms --request-size 128KiB", ""),
            new Case(
                    "read-write",
                    "--disk nearline-8tb --deadline 130ms --write-deadline 300ms --read-rate 30 --write-rate 15",
                    ""),
            new Case(
                    "mixed",
                    "--disk nearline-22tb --deadline index=70ms --deadline blob=700ms",
                    clients("index", "16k") + clients("blob", "256k")),
            new Case(
                    "mixed-sas",
                    "--disk sas-15k --deadline index=30ms --deadline blob=250ms",
                    clients("index", "8k") + clients("blob", "64k")),
            new Case(
                    "tight-scan",
                    "--disk sas-15k --deadline get=40ms --floor scan=15MB/s",
                    clients("get", "8k") + "[scan] rw=read bs=512k iodepth=4"),
            new Case(
                    "loose-scan",
                    "--disk nearline-24tb --deadline get=300ms --floor scan=20MB/s",
                    clients("get", "128k") + "[scan] rw=read bs=1m iodepth=8"),
            new Case(
                    "tight-crawl",
                    "--disk nearline-24tb --deadline get=75ms",
                    clients("get", "16k") + "[crawl] rw=randread bs=16k iodepth=16"),
            new Case(
                    "loose-crawl",
                    "--disk nearline-22tb --deadline get=250ms --floor crawl=2MB/s",
                    clients("get", "64k") + "[crawl] rw=randread bs=64k iodepth=12"),
            new Case(
                    "ingest",
                    "--disk nearline-8tb --deadline get=160ms --floor ingest=10MB/s",
                    clients("get", "32k") + "[ingest] rw=write bs=1m iodepth=4"),
            new Case(
                    "updates",
                    "--disk sas-15k --deadline get=60ms --floor update=0.5MB/s",
                    clients("get", "16k") + "[update] rw=randwrite bs=16k iodepth=8"),
            new Case(
                    "mixed-rebuild",
                    "--disk nearline-8tb --deadline index=90ms --deadline blob=600ms --floor rebuild=8MB/s",
                    clients("index", "8k") + clients("blob", "128k") + "[rebuild] rw=read bs=512k iodepth=2"),
            new Case(
                    "streams",
                    "--disk nearline-22tb --deadline stream=350ms --by jobs --floor copy=10MB/s",
                    "[stream] rw=read bs=512k rate=512k rate_process=poisson iodepth=8 numjobs=16 size=5%"
                            + " offset_increment=5% startdelay=0ms-1000ms [copy] rw=write bs=1m iodepth=2 offset=85%"));

    private AdviceCases() {}

    /** Many slow jobs, which together are close to a Poisson load. */
    private static String clients(String name, String size) {
        return "[" + name + "] rw=randread bs=" + size
                + " numjobs=24 rate_iops=1 rate_process=poisson startdelay=0ms-1000ms ";
    }
}
