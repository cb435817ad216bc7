package io.duedisk.daemon.core;

/** The bytes of the disk from {@code start} up to, and without, {@code end}. */
public record Range(long start, long end) {
    public static final Range NONE = new Range(0, 0);

    /** Empty if that is no range at all, as a client may ask for anything. */
    public static Range of(long offset, long length) {
        return offset < 0 || length < 1 || length > Long.MAX_VALUE - offset ? NONE : new Range(offset, offset + length);
    }

    public boolean isEmpty() {
        return start == end;
    }

    public boolean overlaps(Range other) {
        return start < other.end && other.start < end;
    }

    boolean contains(Range other) {
        return start <= other.start && other.end <= end;
    }

    /** The least range that holds both. */
    public Range span(Range other) {
        return isEmpty() ? other : new Range(Math.min(start, other.start), Math.max(end, other.end));
    }
}
