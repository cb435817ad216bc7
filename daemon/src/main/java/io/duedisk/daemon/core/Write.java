package io.duedisk.daemon.core;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A write. Its pieces take frames in order, and it is judged by when it is acknowledged. A budget of 0 stands for the
 * paper's rule instead: it must find its frames free.
 */
public sealed class Write extends Request permits Zeroing {
    /** Supplies the bytes for each frame. */
    public interface Source {
        /** For simulations, in which only the timing matters. */
        Source NOTHING = (from, length) -> NO_BYTES;

        byte[] slice(long from, int length);

        /** The array must not change afterwards: a frame may share it. */
        static Source of(byte[] data) {
            return (from, length) ->
                    length == data.length ? data : Arrays.copyOfRange(data, (int) from, (int) from + length);
        }
    }

    final boolean durable;
    Source source;

    /** Null for the one that all writes without their own share. */
    @Nullable
    Origin origin;

    /** For {@link WaitingWrites}: the older waiting writes that it overlaps; null until that has been asked. */
    @Nullable
    List<Write> behind;

    long bytesBuffered;
    long bufferedNanos = NEVER;

    /** Its frames that must reach the disk before it is answered. */
    int framesAwaited;

    public Write(
            long offset, long length, Source source, long budgetNanos, boolean durable, Consumer<Request> replyTo) {
        super(offset, length, budgetNanos, replyTo);
        this.source = source;
        this.durable = durable;
    }

    /** Names its connection, before it is submitted. */
    public final Write sentBy(Origin connection) {
        origin = connection;
        return this;
    }

    /** The bytes that have yet to get a frame. */
    final Range remaining() {
        return new Range(offset + bytesBuffered, offset + length);
    }

    boolean isBuffered() {
        return bytesBuffered == length;
    }

    @Override
    long verdictNanos() {
        return budgetNanos == 0 ? Math.min(bufferedNanos, super.verdictNanos()) : super.verdictNanos();
    }
}
