package io.duedisk.workload.trace;

import java.nio.ByteBuffer;

/** A checked request, as the {@link RequestSpool} keeps it. Its device and its class are indexes. */
record TracedRequest(
        long timeNanos, int device, boolean write, long offset, int length, long budgetNanos, int classIndex) {
    static final int BYTES = 3 * Long.BYTES + 2 * Integer.BYTES + 2;

    TracedRequest at(long nanos) {
        return new TracedRequest(nanos, device, write, offset, length, budgetNanos, classIndex);
    }

    void writeTo(ByteBuffer out) {
        out.putLong(timeNanos).putInt(device).put((byte) (write ? 1 : 0));
        out.putLong(offset).putInt(length).putLong(budgetNanos).put((byte) classIndex);
    }

    static TracedRequest readFrom(ByteBuffer in, long originNanos) {
        long nanos = in.getLong() - originNanos;
        return new TracedRequest(nanos, in.getInt(), in.get() == 1, in.getLong(), in.getInt(), in.getLong(), in.get());
    }
}
