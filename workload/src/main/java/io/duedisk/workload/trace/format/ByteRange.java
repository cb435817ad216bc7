package io.duedisk.workload.trace.format;

/** The bytes of one device from {@code from} up to {@code to}, as reads or as writes. */
record ByteRange(String device, boolean write, long from, long to) {
    long bytes() {
        return to - from;
    }

    ByteRange joined(ByteRange neighbour) {
        return moved(Math.min(from, neighbour.from), Math.max(to, neighbour.to));
    }

    ByteRange moved(long otherFrom, long otherTo) {
        return new ByteRange(device, write, otherFrom, otherTo);
    }
}
