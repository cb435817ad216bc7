package io.duedisk.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.metrics.RequestCounts;
import io.duedisk.daemon.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class SettingsComparisonTest {
    private final SettingsComparison comparison = new SettingsComparison();
    private Settings settings = with(Settings.DEFAULT, "policy=mq-deadline");
    private RequestCounts total = RequestCounts.ZERO;
    private long changes;

    @Test
    void eachCombinationOfSettingsHasItsOwnRow() {
        second(10, 5);
        set("read-expire=100ms");
        second(10, 1);
        set("policy=sstf");
        second(10, 2);
        set("read-expire=500ms");
        second(10, 2);
        set("policy=mq-deadline");
        second(20, 3);
        assertThat(rows())
                .containsExactly(
                        "mq-deadline [read-expire=100ms] 1/10",
                        "sstf [] 4/20",
                        "mq-deadline [read-expire=500ms] 8/30 active");
    }

    @Test
    void theOldestRowsMakeWay() {
        for (int size = 1; size <= 40; size++) {
            set("buffer-size=" + size);
            second(1, 0);
        }
        assertThat(rows()).hasSize(32).first().isEqualTo("mq-deadline [buffer-size=9] 0/1");
    }

    @Test
    void aChangeIsNamedByWhatChanged() {
        assertThat(SettingsComparison.changes(settings, with(settings, "read-expire=100ms")))
                .containsExactly("read-expire=100ms");
        assertThat(SettingsComparison.changes(settings, with(settings, "policy=sstf buffer-size=3 max-wait=5s")))
                .containsExactly("sstf", "buffer-size=3");
    }

    /** The second of the change has many misses, which must show in no row. */
    private void set(String words) {
        settings = with(settings, words);
        changes++;
        second(1000, 1000);
    }

    private void second(int reads, int missed) {
        total = total.plus(new RequestCounts(reads, reads, 0, missed, 0, 0, 0, missed, 0));
        comparison.sample(settings, changes, total);
    }

    private List<String> rows() {
        return comparison.rows(settings).stream()
                .map(row -> row.settings().policy().label() + " " + row.differences() + " "
                        + row.counts().missedReads() + "/" + row.counts().reads() + (row.active() ? " active" : ""))
                .toList();
    }

    private static Settings with(Settings settings, String words) {
        return settings.with(Settings.parseChanges(List.of(words.split(" "))));
    }
}
