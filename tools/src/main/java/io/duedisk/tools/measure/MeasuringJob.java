package io.duedisk.tools.measure;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The fio job that measures a drive. Its ranges are in percent, so that one job fits every drive. */
public final class MeasuringJob {
    /** Starts the job's description, which carries the drive's size: fio's results have no field for it. */
    static final String SIZE_LABEL = "bytes:";

    /** A SATA drive queues no more. Beyond it, reads may wait in the kernel's scheduler, which sorts them too. */
    static final int SATA_DEPTH = 32;

    private static final int SMALL = 4 << 10;
    private static final int LARGE = 1 << 20;

    record Section(ReadTest test, int seconds) {
        String name() {
            return test.toString()
                    .replace(" of the drive", "")
                    .replace("%", "pc")
                    .replace(' ', '-');
        }

        private String text() {
            return """

                    [%s]
                    rw=%s
                    bs=%sk
                    iodepth=%s
                    offset=%s%%
                    size=%s%%
                    runtime=%s
                    """.formatted(
                            name(),
                            test.random() ? "randread" : "read",
                            test.blockBytes() >> 10,
                            test.depth(),
                            Math.round(100 * test.start()),
                            Math.round(100 * test.span()),
                            seconds)
                    .replace("offset=0%\n", "")
                    .replace("size=100%\n", "");
        }
    }

    /** The first two show whether this is an idle hard drive. The rates are spread out, so one stall spoils few. */
    private static final List<Section> SECTIONS = List.of(
            queued(SMALL, 1, 18),
            seeks(0.01, 12),
            rate(0),
            seeks(0.1, 7),
            seeks(0.3, 7),
            queued(SMALL, 2, 16),
            rate(0.25),
            queued(SMALL, 4, 16),
            queued(SMALL, 8, 18),
            rate(0.5),
            queued(SMALL, 16, 18),
            rate(0.75),
            queued(SMALL, 32, 26),
            rate(0.99),
            queued(SMALL, 64, 9),
            queued(SMALL, 128, 8),
            queued(LARGE / 4, 8, 10),
            queued(LARGE, 2, 10));

    private static final String HEAD = """
            # Measures a hard drive for duedisk, in about three minutes. It only reads. With the drive idle, run:
            #
            #   export DISK=/dev/sdX
            #   BYTES=$(blockdev --getsize64 $DISK) fio --readonly --output-format=json --output=drive.json THIS_FILE
            #
            # Then, on a machine with duedisk:  duedisk measure --from drive.json --out mine.disk

            [global]
            %s
            description=%s${BYTES}
            direct=1
            allow_file_create=0
            stonewall
            norandommap
            randrepeat=0
            random_generator=tausworthe64
            # No hard drive gets this far. It ends each test at once on anything faster.
            number_ios=20000
            """;

    private final boolean overNbd;
    private final int deepest;

    MeasuringJob(boolean overNbd, int deepest) {
        this.overNbd = overNbd;
        this.deepest = deepest;
    }

    /** For a drive on another machine, of which nothing is known. */
    public static String portable(boolean overNbd) {
        return new MeasuringJob(overNbd, SATA_DEPTH).text();
    }

    List<Section> sections() {
        return SECTIONS.stream()
                .filter(section -> section.test.depth() <= deepest)
                .toList();
    }

    String text() {
        String source = overNbd ? "ioengine=nbd\nuri=${DISK}" : "ioengine=libaio\nfilename=${DISK}";
        return HEAD.formatted(source, SIZE_LABEL)
                + sections().stream().map(Section::text).collect(joining());
    }

    private static Section queued(int blockBytes, int depth, int seconds) {
        return new Section(new ReadTest(true, blockBytes, depth, 0, 1), seconds);
    }

    private static Section seeks(double span, int seconds) {
        return new Section(new ReadTest(true, SMALL, 1, 0.4, span), seconds);
    }

    private static Section rate(double start) {
        return new Section(new ReadTest(false, LARGE, 4, start, 0.01), 3);
    }
}
