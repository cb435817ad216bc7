package io.duedisk.tools.load;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.client.DiskException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Waits for an answer that the daemon gives at once, unless it has hung. */
public final class AdminAnswer {
    private static final int PATIENCE_SECONDS = 30;

    private AdminAnswer() {}

    public static <T> T await(CompletableFuture<T> answer) throws IOException {
        try {
            return answer.orTimeout(PATIENCE_SECONDS, SECONDS).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof DiskException refusal
                    ? refusal
                    : new IOException(
                            "the daemon gave no answer in " + PATIENCE_SECONDS + " s; is it stopped or hung?", e);
        }
    }
}
