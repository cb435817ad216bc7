package io.duedisk.workload.trace.source;

import java.io.IOException;

/** A compressed file or an archive cannot be read on. Unlike a fault in one of its files, this ends the whole. */
public final class UnpackException extends IOException {
    private static final long serialVersionUID = 1L;

    UnpackException(String message) {
        super(message);
    }
}
