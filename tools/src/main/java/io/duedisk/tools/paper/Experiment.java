package io.duedisk.tools.paper;

import io.duedisk.disk.DiskModel;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Workload;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One experiment: who takes part, and the one parameter that varies. */
enum Experiment {
    FIXED_SLACK("6.1", "slack 50 ms", Experiment.READ_RATE, 22, 40, 2),
    VARIED_SLACK("6.2", "slack 10 to 100 ms", Experiment.READ_RATE, 22, 40, 2),
    VARY_READ_RATE("7.1", "10 writes/s", Experiment.READ_RATE, 12, 30, 2),
    VARY_WRITE_RATE("7.2", "12 reads/s", "Write rate (requests/s)", 10, 28, 2),
    VARY_BUFFER_SIZE("7.3", "20 reads/s + 16 writes/s", "Buffer size k (frames)", 5, 14, 1),
    VARY_THRESHOLD("7.4", "16 reads/s + 20 writes/s", "Space threshold F (frames)", 1, 4, 1);

    static final int SEEDS = 40;
    static final int REQUESTS = 3000;

    private static final String READ_RATE = "Read rate (requests/s)";

    final String section;
    final String caption;
    final String axis;
    private final int first;
    private final int last;
    private final int step;

    Experiment(String section, String caption, String axis, int first, int last, int step) {
        this.section = section;
        this.caption = caption;
        this.axis = axis;
        this.first = first;
        this.last = last;
        this.step = step;
    }

    List<Integer> points() {
        return IntStream.iterate(first, x -> x <= last, x -> x + step).boxed().toList();
    }

    /** The paper's, and in one experiment the two newer policies beside them. */
    List<Contender> contenders() {
        return switch (this) {
            case FIXED_SLACK -> Contender.FOR_READS;
            case VARIED_SLACK ->
                Stream.concat(Contender.FOR_READS.stream(), Stream.of(Contender.MQ_DEADLINE, Contender.LOOKAHEAD))
                        .toList();
            case VARY_READ_RATE, VARY_WRITE_RATE, VARY_BUFFER_SIZE -> Contender.FOR_WRITES;
            case VARY_THRESHOLD -> List.of(Contender.FCFS_B, Contender.SSTF_B, Contender.SCAN_B, Contender.FD_SCAN);
        };
    }

    Scenario scenario(Contender contender, int x) {
        Workload workload = switch (this) {
            case FIXED_SLACK, VARIED_SLACK -> workload(x, 0);
            case VARY_READ_RATE -> workload(x, 10);
            case VARY_WRITE_RATE -> workload(12, x);
            case VARY_BUFFER_SIZE -> workload(20, 16);
            case VARY_THRESHOLD -> workload(16, 20);
        };
        return new Scenario(
                contender.settings(this == VARY_BUFFER_SIZE ? x : 10, this == VARY_THRESHOLD ? x : 1), workload, false);
    }

    Slack slack() {
        return this == FIXED_SLACK ? Slack.ofMillis(50, 50) : Slack.PAPER;
    }

    private Workload workload(int readRate, int writeRate) {
        return new PoissonWorkload(DiskModel.PAPER, readRate, writeRate, slack(), REQUESTS);
    }
}
