package io.duedisk.workload.trace;

import org.jspecify.annotations.Nullable;

/**
 * What the user wants out of a file; each is null if left to the default.
 *
 * @param member the path of one file in an archive
 * @param device the only one to replay
 * @param spread whether times in whole seconds are spread over their second
 */
public record TraceSelection(
        @Nullable String member,
        @Nullable String device,
        @Nullable Boolean spread) {}
