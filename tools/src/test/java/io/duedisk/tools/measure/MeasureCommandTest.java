package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.FioReports.RANDOM;
import static io.duedisk.tools.measure.FioReports.job;
import static io.duedisk.tools.measure.FioReports.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.duedisk.drive.Profile;
import io.duedisk.drive.Profiles;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasureCommandTest {
    @TempDir
    private Path folder;

    private Path out;
    private Path sparse;

    @BeforeEach
    void makeFiles() throws IOException {
        out = folder.resolve("mine.disk");
        sparse = folder.resolve("a:b.img");
        try (RandomAccessFile file = new RandomAccessFile(sparse.toFile(), "rw")) {
            file.setLength(1L << 30);
        }
    }

    @Test
    void takesWhatTheResultsLeaveOpenFromTheDiskAndSaysSo() throws IOException {
        Path results = Files.writeString(folder.resolve("a.json"), report(RANDOM, job(0, "", 1, 70)));
        Outcome outcome = Outcome.of("measure --disk nearline-22tb --rpm 7200 --from " + results + " --out " + out)
                .succeeded();
        assertThat(outcome.out()).contains("measured / modelled", "70.0 / ", "assumed");
        assertThat(outcome.err()).contains("how the drive reorders is a guess");
        String text = Files.readString(out);
        assertThat(text)
                .containsPattern("average-seek-ms = \\S+ +# fitted")
                .containsPattern("outer-mb-per-s = 285 +# assumed: as on nearline-22tb")
                .containsPattern("least-duration-limit-ms = 20 +# assumed")
                .containsPattern("# write-cache = on +# assumed");
        Profile profile = Profiles.read("mine", text);
        assertThat(1e9 / (double) profile.mechanics().averageNanos()).isCloseTo(70, withinPercentage(2));
        assertThat(profile.firmwareDefaults()).contains("write-cache = on");
    }

    @Test
    void refusesASparseFile() {
        Child.require("fio");
        refused("measure " + sparse + " --out " + out, "sparse");
    }

    @Test
    void saysWhyFioDidNotRun() throws IOException {
        refused("measure " + sparse + " --out " + out + " --fio " + folder.resolve("absent"), "install fio");
        Path failing = Files.writeString(folder.resolve("failing"), "#!/bin/sh\necho \"given $*\"; exit 3\n");
        assertThat(failing.toFile().setExecutable(true)).isTrue();
        refused("measure " + sparse + " --out " + out + " --fio " + failing, "exit status 3; given --readonly");
    }

    @Test
    void neverWritesToWhatItMeasures() throws IOException {
        refused("measure " + sparse + " --out " + sparse, "would overwrite the drive");
        refused("measure " + sparse + " --out " + out + " --save /dev/null", "ordinary file");
        assertThat(Files.size(sparse)).isEqualTo(1L << 30);
    }

    @Test
    void theJobOnlyReadsAndTakesUnderFourMinutes() {
        assertThat(Outcome.of("measure --print-job").succeeded().out().lines().filter(line -> line.startsWith("rw=")))
                .containsOnly("rw=read", "rw=randread");
        assertThat(new MeasuringJob(true, 256)
                        .sections().stream()
                                .mapToInt(MeasuringJob.Section::seconds)
                                .sum())
                .isLessThan(200);
    }

    private void refused(String line, String cause) {
        Outcome outcome = Outcome.of(line);
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.err()).contains(cause);
        assertThat(out).doesNotExist();
    }
}
