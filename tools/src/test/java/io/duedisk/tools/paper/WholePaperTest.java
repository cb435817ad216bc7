package io.duedisk.tools.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.simulate.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class WholePaperTest {
    private static Measurements measurements;

    /** It needs about a minute and a half of processor time, which is too near the usual limit on a busy machine. */
    @BeforeAll
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    static void runEveryExperiment() {
        measurements = new Measurements(new Sweep(1, Experiment.SEEDS));
    }

    @Test
    void everyClaimHoldsButTheFiveThatDoNotFollowFromTheRules() {
        assertThat(Claims.judge(measurements))
                .hasSize(25)
                .filteredOn(claim -> !claim.holds())
                .map(Claims.Claim::says)
                .containsExactly(
                        "At low load ED misses the fewest.",
                        "At low load D-SCAN beats SSTF and SCAN.",
                        "At high load D-SCAN does as well as they do.",
                        "At the highest rate ED is no better than FCFS(B).",
                        "No write is missed at any buffer size.");
    }

    @Test
    void writesEveryFigureWithItsData(@TempDir Path folder) throws IOException {
        assertThat(PaperFiles.write(measurements, folder)).isEqualTo("20 of 25 claims hold");
        for (String figure : "6-1 6-2 6-3 6-4 6-5 7-1 7-2 7-3 7-4 7-5 7-6 7-7".split(" ")) {
            assertThat(ImageIO.read(folder.resolve("figure-" + figure + ".png").toFile())
                            .getWidth())
                    .isEqualTo(1200);
            assertThat(Files.readAllLines(folder.resolve("figure-" + figure + ".csv")))
                    .hasSizeGreaterThan(16);
        }
        String lookahead = Numbers.format(
                measurements
                        .at(Experiment.VARIED_SLACK, Contender.LOOKAHEAD, 40)
                        .mean(Measure.MISSED_READS),
                3);
        assertThat(Files.readAllLines(folder.resolve("comparison-misses.csv"))).contains("lookahead,40," + lookahead);
        assertThat(Files.readString(folder.resolve("index.html"))).contains("does not hold", "Figure 7-7");
    }
}
