package io.duedisk.client;

import io.duedisk.platform.text.Durations;
import io.duedisk.wire.Message;
import java.time.Duration;

/** The daemon's reply to a request that it carried out, in time or not. */
public final class Reply {
    private final Message.Answer answer;

    Reply(Message.Answer answer) {
        this.answer = answer;
    }

    Reply judgedBy(Deadline deadline) {
        boolean late = answer.queuedNanos() + answer.serviceNanos() > deadline.budgetNanos;
        return new Reply(new Message.Answer(
                answer.id(), answer.status(), late, answer.queuedNanos(), answer.serviceNanos(), answer.body()));
    }

    /** {@return the bytes that were read, in an array that is the caller's to keep; empty for other requests} */
    public byte[] data() {
        return answer.body();
    }

    /** {@return whether the request missed its deadline} */
    public boolean missed() {
        return answer.missed();
    }

    /** {@return how long the request was in the daemon, apart from its {@link #service}} */
    public Duration queued() {
        return Duration.ofNanos(answer.queuedNanos());
    }

    /** {@return how long the disk worked on the request before this reply; zero if the k-buffer answered it} */
    public Duration service() {
        return Duration.ofNanos(answer.serviceNanos());
    }

    @Override
    public String toString() {
        return (missed() ? "missed" : "met") + " (queued " + Durations.format(answer.queuedNanos()) + ", in service "
                + Durations.format(answer.serviceNanos()) + ")";
    }
}
