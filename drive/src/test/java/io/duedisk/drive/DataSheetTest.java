package io.duedisk.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data sheets as people type them. */
class DataSheetTest {
    private static final String NAS = Profiles.text("src/test/resources/nas.disk");
    private static final String SHEET_IOPS = Profiles.text("src/test/resources/sheet-iops.disk");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5400 | 5.4K                   | 5400
            5400 | 5,400-RPM class        | 5400
            5400 | 5.400 rpm              | 5400
            4 TB | "4 TB"                 | 4 TB
            4 TB | 4.000 TB               | 4 TB
            4 TB | 4.000.000.000.000 bytes | 4 TB
            180  | up to 180MB/sec        | 180
            180  | 200 MiB/s              | 209.7152
            = 12 | : <12 msec             | = 12
            """)
    void otherSpellingsMeanTheSame(String old, String typed, String plain) {
        assertThat(Profiles.parse("", NAS.replace(old, typed))).isEqualTo(Profiles.parse("", NAS.replace(old, plain)));
    }

    @Test
    void anInterfacesGigabitsAreTenToTheByte() {
        assertThat(Profiles.parse("", NAS + "bus-mb-per-s = 3 Gb/s").profile()).contains("bus-mb-per-s = 300\n");
    }

    @Test
    void realDrivesRaiseNoDoubt() {
        String old = "capacity = 4.294 GB\nrpm = 7200\nouter-mb-per-s = 11\ninner-mb-per-s = 7\naverage-seek-ms = 8";
        assertThat(Profiles.read("", old).doubts()).isEmpty();
        assertThat(Profiles.read("", NAS).doubts()).isEmpty();
        assertThat(Profiles.PRESETS)
                .allSatisfy(name -> assertThat(
                                Profiles.read(name, Profiles.text(name)).doubts())
                        .isEmpty());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            168 | 168 | f:6: random-reads-per-s: | write '168 at depth 16'
            168 | 400 at depth 16 | f:6: random-reads-per-s: | figure for writes
            random-reads-per-s = 168 | average-seek-ms = 4.16 | f:6: average-seek-ms: | is half a revolution, here 4.17 ms
            285 | 600 | f:4: outer-mb-per-s: | the interface's rate
            20 TB | 20 GB | f:2: capacity: | check the unit
            """)
    void anImplausibleFigureIsQuestioned(String old, String typed, String place, String cause) {
        assertThat(Profiles.read("f", SHEET_IOPS.replace(old, typed)).doubts())
                .anySatisfy(doubt -> assertThat(doubt).startsWith(place).contains(cause));
    }

    @Test
    void anImpossibleFigureGetsTheSameAdvice() {
        assertThatThrownBy(() -> Profiles.parse("f", SHEET_IOPS.replace("168", "205")))
                .hasMessageContaining("write '205 at depth 16'");
    }

    /** Drives that do 168 at depth 16 were measured at 85 at depth 1. */
    @ParameterizedTest
    @CsvSource({"168 at depth 16", "168 IOPS (QD16)", "168 @ queue depth 16"})
    void iopsMayComeWithTheirDepth(String typed) {
        Profile profile = Profiles.read("", SHEET_IOPS.replace("168", typed));
        assertThat(profile.doubts()).isEmpty();
        assertThat(1e9 / profile.mechanics().averageNanos()).isCloseTo(85, withinPercentage(3));
    }

    @ParameterizedTest
    @CsvSource({"Мой диск, мой-диск", "東芝 N300, 東芝-n300", "WD Red (4TB), wd-red-4tb-", "???, file", "50%, 50-"})
    void aNameKeepsItsAlphabetOverTheWire(String typed, String name) {
        Mechanics drive = Profiles.parse("some/file.disk", NAS + "name = " + typed);
        assertThat(drive.name()).isEqualTo(name);
        assertThat(drive.profile()).isASCII();
        assertThat(Profiles.parse("", drive.profile()).name()).isEqualTo(name);
    }

    @Test
    void aVeryLongNameIsCut() {
        assertThat(Profiles.parse("", NAS + "name = " + "a%d0%b4".repeat(100_000))
                        .name())
                .isEqualTo("aд".repeat(20));
    }
}
