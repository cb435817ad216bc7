package io.duedisk.emulator;

import io.duedisk.disk.Status;

/** Why a daemon may not have the disk. Only {@link Status#UNAVAILABLE} is worth another try. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    final Status status;

    Refusal(Status status, String reason) {
        super(reason);
        this.status = status;
    }
}
