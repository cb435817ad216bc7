package io.duedisk.daemon.core;

/** Keeps a copy of the k-buffer's frames where it outlives the process. */
public interface Journal {
    /** For a buffer that is in memory alone. */
    Journal NONE = new Journal() {
        @Override
        public void add(Entry entry) {}

        @Override
        public void retire(long number) {}
    };

    /** A frame. Numbers rise in the order in which overlapping frames must reach the disk. */
    @SuppressWarnings("ArrayRecordComponent")
    record Entry(long number, long offset, byte[] data) {}

    /** Called before the write is acknowledged. */
    void add(Entry entry);

    /** Called once the frame's bytes are on the disk. */
    void retire(long number);
}
