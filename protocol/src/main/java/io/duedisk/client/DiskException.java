package io.duedisk.client;

import io.duedisk.disk.Status;
import java.io.IOException;

/** A request or a connection failed. The message says why, and {@link #status} says it to a program. */
public final class DiskException extends IOException {
    private static final long serialVersionUID = 1L;

    private final Status status;

    DiskException(Status status, String message) {
        super(message);
        this.status = status;
    }

    /** {@return the kind of failure; never {@link Status#OK}} */
    public Status status() {
        return status;
    }
}
