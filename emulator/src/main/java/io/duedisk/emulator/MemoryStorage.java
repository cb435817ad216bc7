package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** A disk that lasts as long as the process. Only pages that were written take memory. */
final class MemoryStorage implements Storage {
    private static final int PAGE_BYTES = 4096;

    private final Disk disk;
    private final long mostPages;
    private final Map<Long, byte[]> pages = new HashMap<>();

    /** Writes fail beyond {@code capacityBytes}, which is better than running out of heap and losing everything. */
    MemoryStorage(DiskModel model, long capacityBytes) {
        disk = new Disk(UUID.randomUUID(), model, false);
        mostPages = capacityBytes / PAGE_BYTES;
    }

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public byte[] read(long offset, int length) {
        byte[] data = new byte[length];
        for (int done = 0; done < length; ) {
            int inPage = (int) ((offset + done) % PAGE_BYTES);
            int count = Math.min(length - done, PAGE_BYTES - inPage);
            byte[] page = pages.get((offset + done) / PAGE_BYTES);
            if (page != null) {
                System.arraycopy(page, inPage, data, done, count);
            }
            done += count;
        }
        return data;
    }

    @Override
    public void write(long offset, byte[] data) throws IOException {
        for (int done = 0; done < data.length; ) {
            int inPage = (int) ((offset + done) % PAGE_BYTES);
            int count = Math.min(data.length - done, PAGE_BYTES - inPage);
            System.arraycopy(data, done, writablePage((offset + done) / PAGE_BYTES), inPage, count);
            done += count;
        }
    }

    private byte[] writablePage(long number) throws IOException {
        if (pages.size() >= mostPages && !pages.containsKey(number)) {
            throw new IOException("the in-memory disk has filled the emulator's heap; use --data, or a larger -Xmx");
        }
        return pages.computeIfAbsent(number, absent -> new byte[PAGE_BYTES]);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
}
