package io.duedisk.wire;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each frame's code, the size of its fixed fields, and the most bytes that may follow them. */
public enum FrameType {
    HELLO(1, 7, 1024),
    WELCOME(2, 51, 64 * 1024),
    GOODBYE(3, 1, 4096),
    READ(4, 29, 0),
    WRITE(5, 25, Message.MAX_TRANSFER_BYTES),
    FLUSH(6, 8, 0),
    PING(7, 8, 0),
    ADMIN(8, 8, 4096),
    ANSWER(9, 26, Message.MAX_TRANSFER_BYTES),
    DISK_READ(10, 28, 0),
    DISK_WRITE(11, 24, Message.MAX_TRANSFER_BYTES),
    TRANSFER(12, 8, Message.MAX_TRANSFER_BYTES),
    COMPLETION(13, 17, 4096),
    CLAIM(14, 35, 0),
    GRANT(15, 13, 0),
    DISK_ZERO(16, 25, 0),
    DISK_MAP(17, 24, 0),
    RELEASE(18, 8, 0),
    CLASS(19, 8, 4096),
    TIMED_FLUSH(20, 16, 0),
    PRIORITY(21, 9, 0),
    COMMAND(22, 41, Message.MAX_TRANSFER_BYTES),
    REPORT(23, 147, 4096),
    REAL_WELCOME(24, 59, 72 * 1024);

    /** "DUED". */
    static final int MAGIC = 0x44554544;

    static final int HAS_DISK = 1;
    static final int PERSISTENT = 2;
    static final int READ_ONLY = 4;
    static final int TRIMS = 8;
    static final int OWN_PROFILE = 16;

    private static final Map<Integer, FrameType> BY_CODE =
            Stream.of(values()).collect(Collectors.toUnmodifiableMap(type -> type.code, type -> type));

    final int code;
    final int fieldBytes;
    final int maxBodyBytes;

    FrameType(int code, int fieldBytes, int maxBodyBytes) {
        this.code = code;
        this.fieldBytes = fieldBytes;
        this.maxBodyBytes = maxBodyBytes;
    }

    /** The version of the protocol that introduced it. */
    public int firstVersion() {
        return code < CLAIM.code ? 1 : code < TIMED_FLUSH.code ? 2 : code < REAL_WELCOME.code ? 3 : 4;
    }

    static @Nullable FrameType of(int code) {
        return BY_CODE.get(code);
    }
}
