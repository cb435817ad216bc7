package io.duedisk.tools.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
    /** As a JVM warms up, the pace doubles every two seconds, from 3 units of work a second to 100. */
    @Test
    void theFirstEstimateWaitsUntilThePaceHasSettled() {
        TimeLeft timeLeft = new TimeLeft();
        List<String> lines = new ArrayList<>();
        double done = 0;
        for (int second = 1; second <= 40; second++) {
            done += Math.min(100, 3 * Math.pow(2, second / 2.0));
            lines.add(timeLeft.estimate(second, done, 6000 - done));
        }

        assertThat(lines).containsSubsequence("", "estimating the time left", "roughly 30 s left");
        assertThat(lines).as("it takes 67 s in all").noneMatch(line -> line.matches(".*(min|[7-9]. s) left"));
    }
}
