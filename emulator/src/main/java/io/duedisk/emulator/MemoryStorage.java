package io.duedisk.emulator;

import static io.duedisk.platform.text.Sizes.PAGE_BYTES;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Sizes;
import java.io.IOException;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;

/** A disk that lasts as long as the process. Only pages that were written take memory. */
final class MemoryStorage implements Storage {

    private final Disk disk;
    private final long mostPages;
    private final NavigableMap<Long, byte[]> pages = new TreeMap<>();
    private Owner owner = Owner.NOBODY;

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
            throw new FullException(
                    "no space is left for the in-memory disk, which can hold " + Sizes.format(mostPages * PAGE_BYTES)
                            + " of data; use --data, or a larger -Xmx in DUEDISK_JAVA_OPTS");
        }
        return pages.computeIfAbsent(number, absent -> new byte[PAGE_BYTES]);
    }

    @Override
    public void punch(long offset, long length) {
        long end = offset + length;
        pages.subMap(offset / PAGE_BYTES, true, (end - 1) / PAGE_BYTES, true)
                .entrySet()
                .removeIf(page -> {
                    long start = page.getKey() * PAGE_BYTES;
                    int from = (int) Math.max(0, offset - start);
                    int to = (int) Math.min(PAGE_BYTES, end - start);
                    Arrays.fill(page.getValue(), from, to, (byte) 0);
                    return to - from == PAGE_BYTES;
                });
    }

    @Override
    public long nextData(long offset, long end) {
        Long page = pages.ceilingKey(offset / PAGE_BYTES);
        return page == null ? end : Math.min(end, Math.max(offset, page * PAGE_BYTES));
    }

    @Override
    public long nextHole(long offset, long end) {
        long expected = offset / PAGE_BYTES;
        for (long page :
                pages.subMap(expected, true, (end - 1) / PAGE_BYTES, true).keySet()) {
            if (page != expected) {
                break;
            }
            expected++;
        }
        return Math.min(end, Math.max(offset, expected * PAGE_BYTES));
    }

    @Override
    public void sync() {}

    @Override
    public void check() {}

    @Override
    public Owner owner() {
        return owner;
    }

    @Override
    public void setOwner(Owner next) {
        owner = next;
    }

    @Override
    public void close() {}
}
