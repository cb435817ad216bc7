package io.duedisk.platform.net;

import io.netty.channel.Channel;

/** Flushes a channel at most once in a turn of its event loop while it is busy, which saves a system call for each message. */
public final class Flusher {
    private final Channel channel;
    private boolean scheduled;

    public Flusher(Channel channel) {
        this.channel = channel;
    }

    /** Flushes at once if the message is {@code alone}, with no other call in flight to wait for, and else after this turn. */
    public void flush(boolean alone) {
        if (alone) {
            channel.flush();
        } else if (!scheduled) {
            scheduled = true;
            channel.eventLoop().execute(() -> {
                scheduled = false;
                channel.flush();
            });
        }
    }
}
