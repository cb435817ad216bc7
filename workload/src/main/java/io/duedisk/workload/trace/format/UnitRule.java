package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.source.Remarks;
import java.util.Optional;

/** A layout's units. Most are fixed, but a format that does not state them has to go by the values in the file. */
interface UnitRule {
    /** Those that the format has unless the values say otherwise. */
    Units usual();

    /** Whether a table could be in these units at all, where another format has the same columns. */
    default boolean suits(DetectedTable table) {
        return true;
    }

    /** The units of this table. Whatever is assumed goes into the remarks. */
    default Units choose(DetectedTable table, TimeSample times, ReadOptions options, Remarks remarks) {
        return usual();
    }

    /** The error, if a later row contradicts the units that were chosen. */
    default Optional<String> contradiction(TraceRow row, Units chosen, ReadOptions options) {
        return Optional.empty();
    }
}
