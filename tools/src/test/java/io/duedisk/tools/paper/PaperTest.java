package io.duedisk.tools.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.duedisk.tools.score.Measure;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.Sweep;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Single points of the experiments. {@link WholePaperTest} runs them all. */
class PaperTest {

    /** The figures are an independent simulation's, with their standard errors. */
    @ParameterizedTest
    @CsvSource({
        "FIXED_SLACK,      FCFS,    36, 61.72, 0.74,  0,     0",
        "FIXED_SLACK,      FD_SCAN, 40, 28.31, 0.22,  0,     0",
        "VARIED_SLACK,     ED,      22,  9.81, 0.16,  0,     0",
        "VARIED_SLACK,     SSTF,    36, 26.90, 0.24,  0,     0",
        "VARIED_SLACK,     SCAN,    36, 29.53, 0.25,  0,     0",
        "VARIED_SLACK,     D_SCAN,  36, 31.37, 0.25,  0,     0",
        "VARIED_SLACK,     FD_SCAN, 36, 22.78, 0.19,  0,     0",
        "VARY_READ_RATE,   SCAN,    22, 21.73, 0.19,  0,     0",
        "VARY_READ_RATE,   SSTF_B,  30, 23.02, 0.30,  2.11,  0.16",
        "VARY_READ_RATE,   FD_SCAN, 30, 19.12, 0.21, 12.96,  0.95",
        "VARY_WRITE_RATE,  SSTF,    28, 36.08, 0.29,  0.67,  0.11",
        "VARY_WRITE_RATE,  D_SCAN,  28, 10.39, 0.28,  6.16,  0.42",
        "VARY_BUFFER_SIZE, ED,       5, 18.86, 0.46, 15.69,  0.59",
        "VARY_BUFFER_SIZE, FCFS_B,  14, 15.28, 0.24,  0.36,  0.07",
        "VARY_THRESHOLD,   SCAN_B,   3, 11.53, 0.20,  0.27,  0.05"
    })
    void meetsTheReferenceFigures(
            Experiment experiment,
            Contender contender,
            int x,
            double reads,
            double readError,
            double writes,
            double writeError) {
        Result result = run(experiment, contender, x);
        assertThat(result.mean(Measure.MISSED_READS)).isCloseTo(reads, within(0.3 + 4.5 * readError));
        assertThat(result.mean(Measure.MISSED_WRITES)).isCloseTo(writes, within(0.3 + 4.5 * writeError));
    }

    @ParameterizedTest
    @CsvSource({"22, 10.2", "30, 21.6", "36, 35.7", "40, 47.2"})
    void theModelOfLinuxMeetsItsReferenceFigures(int rate, double missed) {
        assertThat(run(Experiment.VARIED_SLACK, Contender.MQ_DEADLINE, rate).mean(Measure.MISSED))
                .isCloseTo(missed, within(1.5));
    }

    private static Result run(Experiment experiment, Contender contender, int x) {
        return new Sweep(1, Experiment.SEEDS)
                .run(List.of(experiment.scenario(contender, x)))
                .get(0);
    }
}
