package io.duedisk.workload.trace.source;

import java.io.IOException;

/** A compressed file or an archive cannot be read further. Unlike a fault in one of its files, this stops all reading. */
public final class UnpackException extends IOException {
    private static final long serialVersionUID = 1L;

    UnpackException(String message) {
        super(message);
    }
}
