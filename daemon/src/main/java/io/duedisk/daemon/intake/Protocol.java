package io.duedisk.daemon.intake;

import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.engine.RequestClass;
import java.util.function.Consumer;
import java.util.function.Function;

/** What differs between the duedisk protocol and NBD once a connection is open: what its messages mean. */
public interface Protocol {
    /** One decoded message. Exactly one of these methods must be called for it. */
    interface Call {
        void reply(Object reply);

        /** Builds a request around its callback, hands it to the scheduler, and replies when it has finished. */
        <R extends Request> void schedule(Function<Consumer<Request>, R> build, Function<R, Object> toReply);
    }

    void handle(Object message, Call call);

    /** Of the request that is being scheduled. */
    RequestClass requestClass();
}
