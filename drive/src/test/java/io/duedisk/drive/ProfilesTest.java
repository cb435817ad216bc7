package io.duedisk.drive;

import static io.duedisk.drive.RotatingMechanicsTest.MADE_UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfilesTest {
    private static final String SHEET = """
            capacity = 2 TB
            rpm = 5400
            outer-mb-per-s = 150
            inner-mb-per-s = 75
            average-seek-ms = 12
            """;

    @Test
    void everyDiskReadsBackFromItsCanonicalText() {
        Stream<Mechanics> others =
                Stream.of(Profiles.parse("a b.disk", MADE_UP), new PaperMechanics(new DiskModel(4, 12_288, 1, 0)));
        assertThat(Stream.concat(Profiles.PRESETS.stream().map(Profiles::load), others))
                .doesNotHaveDuplicates()
                .allSatisfy(disk -> {
                    Mechanics again = Profiles.parse("elsewhere", disk.profile());
                    assertThat(again).isEqualTo(disk).hasSameHashCodeAs(disk);
                    assertThat(again.description()).isEqualTo(disk.description());
                });
        assertThat(Profiles.load("Paper")).isEqualTo(PaperMechanics.DEFAULT);
    }

    @Test
    void aDataSheetsFiguresHold() {
        RotatingMechanics drive = (RotatingMechanics) Profiles.parse("mine.disk", SHEET + "full-seek-ms = 25");
        assertThat(drive.layout().sizeBytes()).isBetween(2_000_000_000_000L, 2_000_020_000_000L);
        assertThat(drive.averageSeekNanos()).isCloseTo(12_000_000, withinPercentage(0.01));
        assertThat(drive.fullSeekNanos()).isEqualTo(25_000_000);
        // 0.2 ms of overhead, the seek, half of 11.1 ms, and 4 KiB.
        assertThat(drive.description()).isEqualTo("mine, 2 TB at 5400 rpm, 150 to 75.0 MB/s, average access 17.8ms");
    }

    @Test
    void theMiddleRateBendsTheZonesAndKeepsTheEnds() {
        RotatingMechanics drive = (RotatingMechanics) Profiles.parse("mine.disk", SHEET + "middle-mb-per-s = 125");
        assertThat(drive.layout().sizeBytes()).isBetween(2_000_000_000_000L, 2_000_020_000_000L);
        assertThat(drive.description()).contains("150 to 75.0 MB/s");
        assertThat(Double.parseDouble(Profiles.dataSheetOf(drive).get("middle-mb-per-s")))
                .isCloseTo(125, withinPercentage(0.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/dev/sdzz", "/dev/disk/by-id/absent", "/dev/nvme99n1"})
    void aDeviceIsNotOpenedAsAProfile(String device) {
        assertThatThrownBy(() -> Profiles.load(device)).hasMessageContaining("duedisk measure " + device);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyEncodingLoads(Charset charset, @TempDir Path folder) throws IOException {
        String text = ("# Größe\n" + MADE_UP).toUpperCase(Locale.ROOT).replace("\n", "\r\n");
        for (String mark : new String[] {"", "\uFEFF"}) {
            Path file = Files.writeString(folder.resolve("mine.disk"), mark + text, charset);
            assertThat(Profiles.load(file.toString())).isEqualTo(Profiles.parse("", MADE_UP));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rpm = 6000     | rpm=6,000 RPM # quoted
            100x100 100x50 | 100 × 100, 100x50
            1:2 11:3       | 0:0 1 : 2,0;11:3
            bus-mb-per-s   | bus_mb_per_s
            rpm = 6000     | RPM: 6K
            rpm = 6000     | rpm : 6.000 RPM Class
            seek-ms =      | seek-ms:
            51.2           | 51,2 MB/s
            """)
    void otherSpellingsMeanTheSame(String usual, String other) {
        assertThat(Profiles.parse("", MADE_UP.replace(usual, other))).isEqualTo(Profiles.parse("", MADE_UP));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            6000            | 0                        | f:1: rpm: '0' is not a whole number from 60
            heads = 2       | heads 2                  | f:2: 'heads 2' is not key = value
            heads = 2       | rpm = 2                  | f:2: 'rpm' was given already, on line 1
            heads = 2       | haeds = 2                | f:2: 'haeds' is not a key of a measured profile
            heads = 2       | ""                       | f: heads is missing
            100x50          | 100x0                    | f:3: zones: in '100x0': '0' is not
            100x50          | 100                      | f:3: zones: '100' is not cylinders x sectors
            100x50          | 99999999x50              | f:3: zones: these make 200000198 tracks
            11:3            | 1:3                      | f:4: seek-ms: distances must rise
            12.4            | 1.24                     | f:4: seek-ms: a longer seek cannot be much quicker
            = 0.5           | = -0.5                   | f:7: min-position-ms: '-0.5' is not a time
            51.2            | NaN                      | f:8: bus-mb-per-s: 'nan' is not a rate
            51.2            | 4,952                    | f:8: bus-mb-per-s: '4,952' could mean 4.952 or 4952
            2 TB            | 2                        | f:1: capacity: '2' is not a capacity
            2 TB            | 2 MB                     | f:1: capacity: at these rates it makes 2 tracks
            150             | 1500                     | f:3: outer-mb-per-s: it cannot be above bus-mb-per-s
            75              | 175                      | f:4: inner-mb-per-s: it cannot be above the outer rate
            seek-ms = 12    | seek-ms = 0.1            | f:5: average-seek-ms: this drive cannot do that
            average-seek-ms = 12 | random-reads-per-s = 170 | f:5: random-reads-per-s: this drive cannot do that
            average-seek-ms = 12 | ""                  | f: average-seek-ms or random-reads-per-s is missing
            2 TB            | 2.000 GB                 | f:1: capacity: '2.000' could mean 2 or 2000
            2 TB            | 2,000 GB                 | f:1: capacity: '2,000' could mean 2 or 2000
            5400            | 5.4                      | f:2: rpm: '5.4' is not a whole number
            average-seek-ms = 12 | random-reads-per-s = 99 @ QD64 | f:5: random-reads-per-s: the depth: '64' is not
            seek-ms = 12    | "seek-ms = 12\nwrite-cache = maybe" | f:6: write-cache: 'maybe' is neither on nor off
            tracks = 1000   | queue-depth = 4          | f:1: 'queue-depth' is not a key of the paper's kind of disk
            tracks = 1000   | tracks = 0               | f:1: tracks: '0' is not a whole number from 1 to 10000000
            262144          | 1000                     | f:2: track-size: '1000' is not a multiple of 4KiB
            """)
    void aWrongProfileIsRefusedWithItsLine(String right, String wrong, String complaint) {
        String text = Stream.of(MADE_UP, SHEET, PaperMechanics.DEFAULT.profile())
                .filter(form -> form.contains(right))
                .findFirst()
                .orElseThrow()
                .replace(right, wrong);
        assertThatThrownBy(() -> Profiles.parse("f", text))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(complaint);
    }
}
