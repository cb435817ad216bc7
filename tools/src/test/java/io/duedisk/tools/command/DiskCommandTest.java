package io.duedisk.tools.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.cli.Cli;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class DiskCommandTest {
    private static final String MADE_UP = "src/test/resources/drives/made-up";

    @TempDir
    private Path folder;

    @Test
    void aPrintedPresetIsThatDiskAndPrintsTheSame() throws IOException {
        assertThat(Outcome.of("disk").succeeded().out()).contains(Profiles.PRESETS);
        for (String preset : Profiles.PRESETS) {
            String printed = Outcome.of("disk " + preset).succeeded().out();
            Path copy = Files.writeString(folder.resolve("copy.disk"), printed);
            assertThat(options("--disk", copy.toString()).mechanics()).isEqualTo(Profiles.load(preset));
            assertThat(Outcome.of("disk " + copy).out()).isEqualTo(printed);
        }
        assertThat(Outcome.of("disk nearline-8tb").out()).contains("265 to 128 MB/s", "85.0 random");
    }

    @Test
    void theFirmwareIsShownWithWhatWasAssumed() {
        assertThat(Outcome.of("disk nearline-22tb").succeeded().out())
                .contains("with duration limits from 20ms", "at queue depth 32", "#>   write-cache-mb = 85")
                .doesNotContain("#>   ageing-ms");
        assertThat(Outcome.of("disk nearline-8tb").out()).doesNotContain("does not say");
    }

    @ParameterizedTest
    @CsvSource({"disk", "simulate --read-rate 9 --requests 9 --disk"})
    void anImplausibleDriveIsQuestionedOnce(String command) {
        Outcome outcome = Outcome.of(command + " ../drive/src/test/resources/sheet-iops.disk")
                .succeeded();
        assertThat(outcome.err()).containsOnlyOnce("warning: ").contains("168 at depth 16");
        assertThat(outcome.out()).doesNotContain("warning");
    }

    @Test
    void theOptionsHandADiskToAChild() {
        assertThat(options().given()).isFalse();
        for (DiskOptions parent :
                new DiskOptions[] {options("--disk=SAS-15k"), options("--disk=paper", "--tracks=7")}) {
            Mechanics disk = parent.mechanics();
            DiskOptions child = options(parent.arguments().toArray(String[]::new));
            assertThat(parent.given() && child.given()).isTrue();
            assertThat(child.mechanics()).isEqualTo(disk);
        }
        assertThat(options("--disk=paper", "--tracks=7").mechanics().layout().tracks())
                .isEqualTo(7);
    }

    /** The model's reads take 2.4, 0.24 and 6.4 ms. Sorted, the measured ones are 0, 0.3 and 0.4 ms from those. */
    @Test
    void theDemeritIsOfTheSortedReads() throws IOException {
        Path plot = folder.resolve("plot.png");
        Outcome outcome = Outcome.of("disk " + MADE_UP + ".disk --validate " + MADE_UP + ".trace --plot " + plot);
        assertThat(outcome.succeeded().out())
                .containsPattern("modelled +3.01ms +0.24ms +2.40ms +6.40ms")
                .contains("3 reads", "demerit 0.289ms, 9.7% of the measured mean");
        assertThat(ImageIO.read(plot.toFile()).getWidth()).isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            disk nearline                            | neither a file nor a preset; the presets are paper, nearline-8tb
            simulate --disk wd-red                   | write a profile from its data sheet
            disk pom.xml                             | pom.xml:
            disk src                                 | cannot read 'src'
            disk --validate pom.xml                  | needs the disk's name
            disk paper --plot a.png                  | --plot needs --validate
            disk paper --validate a --plot a         | does not end in .png
            disk paper --validate no-such-file       | no such file
            disk paper --validate pom.xml            | pom.xml:1: found '<?xml
            simulate --disk sas-15k --tracks 5       | --tracks describes the paper's kind of disk
            simulate --disk sas-15k --seek-factor 0  | --seek-factor describes
            """)
    void aMistakeIsNamed(String line, String complaint) {
        Outcome outcome = Outcome.of(line);
        assertThat(outcome.status()).isEqualTo(Cli.BAD_INPUT);
        assertThat(outcome.err()).contains(complaint);
    }

    @ParameterizedTest
    @CsvSource({
        "R x 40000 1 5 5, :1: this lies beyond",
        "R x 1 3000000 5 5, over 1 GiB",
        "R x 1 0 5 5, no read",
        "W x 1 1 5 5, no read"
    })
    void aWrongTraceIsRefused(String row, String complaint) throws IOException {
        Path trace = Files.writeString(folder.resolve("wrong.trace"), row);
        aMistakeIsNamed("disk " + MADE_UP + ".disk --validate " + trace, complaint);
    }

    private static DiskOptions options(String... arguments) {
        DiskOptions options = new DiskOptions();
        Cli.configure(new CommandLine(options)).parseArgs(arguments);
        return options;
    }
}
