package io.duedisk.daemon.core;

import java.util.List;
import java.util.function.Consumer;

/** Asks which parts of a range hold data, on the disk or in the k-buffer. */
public final class MapQuery extends Request {
    byte[] diskMap = NO_BYTES;
    List<Range> buffered = List.of();

    public MapQuery(long offset, long length, Consumer<Request> replyTo) {
        super(offset, length, NEVER, replyTo);
    }

    /** The disk's answer, as the driver gave it. */
    @Override
    public byte[] data() {
        return diskMap;
    }

    /** The writes that were in the k-buffer when the disk was asked. */
    public List<Range> buffered() {
        return buffered;
    }
}
