package io.duedisk.daemon.core;

import java.util.function.Consumer;

/** A request to put every write acknowledged so far on stable storage. */
public final class Flush extends Request {
    /** Frames with this number or a higher one came later. */
    long firstLaterFrame;

    public Flush(long budgetNanos, Consumer<Request> replyTo) {
        super(0, 0, budgetNanos, replyTo);
    }
}
