package io.duedisk.daemon.core;

import java.util.List;

/** What a policy wants done now: send one {@link Piece}, send several as one command, or send nothing yet. */
public sealed interface Decision permits Piece, Decision.Merge, Decision.Hold {
    /** Two or more reads, or writes, that lie end to end on one track, in ascending order. */
    record Merge(List<Piece> pieces) implements Decision {}

    /**
     * The policy is asked again after the next arrival or completion, and at this time, which may be {@link
     * Request#NEVER}. {@link Obligations} override a hold.
     */
    record Hold(long untilNanos) implements Decision {}
}
