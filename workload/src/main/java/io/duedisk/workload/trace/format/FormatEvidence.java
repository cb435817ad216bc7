package io.duedisk.workload.trace.format;

import java.util.function.Supplier;

/**
 * One way to read a file, and the evidence for it.
 *
 * @param declared whether the file names the format, in a header
 * @param lines how many of the {@link FirstLines} it explains
 */
record FormatEvidence(boolean declared, int lines, Supplier<TraceReader> reader) {}
