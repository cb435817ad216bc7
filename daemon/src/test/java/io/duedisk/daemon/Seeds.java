package io.duedisk.daemon;

import java.io.IOException;
import java.util.stream.LongStream;

/** Runs a simulation on many seeds. {@code -Dchaos.seed=N} replays one, and {@code -Dchaos.seeds=N} runs more. */
public final class Seeds {
    private static final Long ONLY = Long.getLong("chaos.seed");

    public interface Simulation {
        void run(long seed) throws IOException;
    }

    private Seeds() {}

    public static boolean isReplay() {
        return ONLY != null;
    }

    public static void forEach(long usualCount, Simulation simulation) {
        LongStream seeds =
                isReplay() ? LongStream.of(ONLY) : LongStream.rangeClosed(1, Long.getLong("chaos.seeds", usualCount));
        seeds.forEach(seed -> {
            try {
                simulation.run(seed);
            } catch (AssertionError | IOException | RuntimeException e) {
                throw new AssertionError("replay with -Dchaos.seed=" + seed + ": " + e.getMessage(), e);
            }
        });
    }
}
