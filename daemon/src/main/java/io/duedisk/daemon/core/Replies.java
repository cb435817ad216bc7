package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import java.util.ArrayDeque;
import java.util.function.Consumer;

/** Finished requests. They are held back until the core's state is whole again, so a reply may call into the core. */
final class Replies {
    private final ArrayDeque<Request> finished = new ArrayDeque<>();

    void succeed(Request request, long now) {
        finish(request, Status.OK, "", now);
    }

    void finish(Request request, Status status, String reason, long now) {
        request.finish(status, reason, now);
        finished.add(request);
    }

    void deliver(Consumer<Request> observer) {
        for (Request request = finished.poll(); request != null; request = finished.poll()) {
            request.replyTo.accept(request);
            observer.accept(request);
        }
    }
}
