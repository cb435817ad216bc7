package io.duedisk.daemon.core;

/** Why an access goes when it does: the policy chose it, or one of the {@link Obligations} forced it. */
public enum Cause {
    POLICY,
    /** It has waited longer than {@code max-wait}. */
    MAX_WAIT,
    FLUSH,
    /** A write that is acknowledged only from the disk waits for this frame to reach the disk, or to become free. */
    DURABLE_WRITE,
    /** A zeroing overlaps this frame, and must follow it. */
    ZEROING,
    /** Its write has failed before. */
    RETRY
}
