package io.duedisk.daemon.core;

/**
 * Where writes come from: one connection. Origins take turns at the k-buffer's frames. The core also learns here whether
 * one writes in a closed loop, sending its next write as soon as an earlier one is acknowledged.
 */
public final class Origin {
    /** Each write that looks closed-loop adds one to the evidence. Under half of random arrivals look so. */
    private static final int SURE = 8;

    private static final int MOST_EVIDENCE = 16;
    private static final int EVIDENCE_AGAINST = 4;

    private int evidence;
    private int waitingAtLastArrival;
    private long lastArrivalNanos;

    /** A closed loop has a fixed number outstanding, so each of its writes finds as many of its own ahead of it. */
    void foundBufferFull(int ownWritesWaiting, long now) {
        weigh(ownWritesWaiting == waitingAtLastArrival ? 1 : -EVIDENCE_AGAINST);
        waitingAtLastArrival = ownWritesWaiting;
        lastArrivalNanos = now;
    }

    /** A closed loop refills an emptied buffer at once, as after its own flush, so only a pause counts against it. */
    void foundRoom(long pauseNanos, long now) {
        weigh(now - lastArrivalNanos > pauseNanos ? -EVIDENCE_AGAINST : 0);
        lastArrivalNanos = now;
    }

    boolean isClosedLoop() {
        return evidence >= SURE;
    }

    private void weigh(int sign) {
        evidence = Math.max(0, Math.min(MOST_EVIDENCE, evidence + sign));
    }
}
