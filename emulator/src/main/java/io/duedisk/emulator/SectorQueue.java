package io.duedisk.emulator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The calls for a real disk, in their order of arrival. One starts when there is room, and no earlier one that shares a
 * sector with it is unfinished, unless both only read. It belongs to the event loop.
 */
final class SectorQueue {
    /** One call, over the sectors from {@code first} up to {@code end}. Each is equal only to itself. */
    static final class Entry {
        private final long first;
        private final long end;
        private final boolean writes;
        private final Consumer<Entry> start;
        private boolean started;

        private Entry(long first, long end, boolean writes, Consumer<Entry> start) {
            this.first = first;
            this.end = end;
            this.writes = writes;
            this.start = start;
        }

        private boolean conflictsWith(Entry other) {
            return (writes || other.writes) && first < other.end && other.first < end;
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final int sectorBytes;
    private final int mostRunning;
    private int running;

    SectorQueue(int sectorBytes, int mostRunning) {
        this.sectorBytes = sectorBytes;
        this.mostRunning = mostRunning;
    }

    /** Whoever {@code start} hands the entry to must later pass it to {@link #finished}. A flush has no length. */
    void add(long offset, long length, boolean writes, Consumer<Entry> start) {
        long end = length == 0 ? 0 : (offset + length - 1) / sectorBytes + 1;
        entries.add(new Entry(offset / sectorBytes, end, writes, start));
        startWhatCan();
    }

    void finished(Entry entry) {
        entries.remove(entry);
        running--;
        startWhatCan();
    }

    void dropWaiting() {
        entries.removeIf(entry -> !entry.started);
    }

    int running() {
        return running;
    }

    boolean holdsWrites() {
        return entries.stream().anyMatch(entry -> entry.writes);
    }

    private void startWhatCan() {
        for (int i = 0; i < entries.size() && running < mostRunning; i++) {
            Entry entry = entries.get(i);
            if (!entry.started && entries.subList(0, i).stream().noneMatch(entry::conflictsWith)) {
                entry.started = true;
                running++;
                entry.start.accept(entry);
            }
        }
    }
}
