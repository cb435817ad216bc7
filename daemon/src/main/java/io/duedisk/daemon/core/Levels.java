package io.duedisk.daemon.core;

/**
 * How full the core is.
 *
 * @param framesUsed by writes that the buffer has acknowledged, or will
 * @param framesFailing those whose write has failed, and is being tried again
 * @param writersWaiting the writes that wait for frames, and the pieces of those that wait for the disk itself
 * @param head the track that the head is on or is moving to; over a drive's queue, that of the last command sent
 * @param writeRate the rate that the Time Threshold is using, in frames a second
 */
public record Levels(
        int readsQueued, int framesUsed, int framesFailing, int writersWaiting, int head, double writeRate) {
    public static final Levels EMPTY = new Levels(0, 0, 0, 0, 0, 0);
}
