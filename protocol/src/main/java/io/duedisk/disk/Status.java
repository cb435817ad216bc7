package io.duedisk.disk;

import java.util.List;

/** How a request or a handshake ended. Later versions may add constants. */
public enum Status {
    /** The request was carried out, in time or not. */
    OK(0),
    /** A fail-fast read could no longer meet its deadline, and was given up. */
    DROPPED(1),
    /** The request makes no sense: a zero or oversized length, an unknown command, a refused setting. */
    INVALID(2),
    /** The range does not lie within the disk. */
    OUT_OF_RANGE(3),
    /** A limit on connections or outstanding requests was reached; try again later. */
    BUSY(4),
    /** The daemon, or its emulator, cannot be reached. */
    UNAVAILABLE(5),
    /** The storage under the disk failed. */
    IO_ERROR(6),
    /** The daemon is stopping and takes no new work. */
    STOPPING(7),
    /** The shared secret is missing or wrong. */
    UNAUTHORIZED(8),
    /** The peer sent bytes that break the protocol. */
    PROTOCOL_ERROR(9),
    /** Another daemon has taken over the disk. Only the device link carries this. */
    REPLACED(10),
    /** The storage under the disk is full. */
    NO_SPACE(11),
    /** The request would change a real disk that is served without {@code --writable}. */
    READ_ONLY(12);

    private static final List<Status> ALL = List.of(values());

    private final int code;

    Status(int code) {
        this.code = code;
    }

    /** {@return the number that stands for this status on the wire} */
    public int code() {
        return code;
    }

    /** {@return this status, as a peer that speaks that version of the protocol knows it} */
    public Status inVersion(int version) {
        return switch (this) {
            case NO_SPACE -> version < 2 ? IO_ERROR : this;
            case READ_ONLY -> version < 4 ? INVALID : this;
            default -> this;
        };
    }

    /** {@return the status with this number; one from a later version reads as {@link #IO_ERROR}} */
    public static Status of(int code) {
        for (Status status : ALL) {
            if (status.code == code) {
                return status;
            }
        }
        return IO_ERROR;
    }
}
