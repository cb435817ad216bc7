package io.duedisk.tools.capacity;

import java.util.OptionalInt;

/**
 * What every search is asked.
 *
 * @param seeds the runs behind each answer; without it, as many as make it precise
 * @param plots whether to trace each policy's whole curve too, which changes no answer
 */
public record SearchOptions(
        MissTarget target, boolean dropLateReads, long firstSeed, OptionalInt seeds, boolean plots) {}
