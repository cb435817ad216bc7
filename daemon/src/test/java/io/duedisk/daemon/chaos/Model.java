package io.duedisk.daemon.chaos;

import io.duedisk.daemon.core.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The guarantees, over plain arrays and with no knowledge of the core. Writes are numbered from 1 as they are sent, and
 * fill their range with their number, so each byte says which write it came from.
 */
final class Model {
    static final int MOST_WRITES = 255;

    /** What the emulator holds, and what it would hold after a power loss. */
    final byte[] disk;

    private final byte[] synced;

    /** For each byte: the newest write that was acknowledged, that was promised as stable, and that reached the disk. */
    private final int[] acknowledged;

    private final int[] promised;
    private final int[] landed;
    private final List<int[]> ranges = new ArrayList<>();

    Model(int size) {
        disk = new byte[size];
        synced = new byte[size];
        acknowledged = new int[size];
        promised = new int[size];
        landed = new int[size];
        ranges.add(new int[] {0, size});
    }

    boolean hasNumbersLeft() {
        return ranges.size() <= MOST_WRITES;
    }

    byte[] newWrite(int offset, int length) {
        byte[] data = new byte[length];
        Arrays.fill(data, (byte) ranges.size());
        ranges.add(new int[] {offset, offset + length});
        return data;
    }

    /** What a read or a flush that is sent now is owed. */
    int[] owed() {
        return acknowledged.clone();
    }

    void writeAcknowledged(int offset, byte[] data, boolean durable) {
        int[] owed = new int[disk.length];
        Arrays.fill(owed, offset, offset + data.length, Byte.toUnsignedInt(data[0]));
        Arrays.setAll(acknowledged, i -> Math.max(acknowledged[i], owed[i]));
        if (durable) {
            flushAcknowledged(owed);
        }
    }

    /** Guarantee 2. */
    void checkRead(int offset, byte[] data, int[] owed) {
        for (int i = 0; i < data.length; i++) {
            int write = Byte.toUnsignedInt(data[i]);
            int at = offset + i;
            check(
                    write < ranges.size() && ranges.get(write)[0] <= at && at < ranges.get(write)[1],
                    "byte %d holds write %d, which never went there",
                    at,
                    write);
            check(
                    write >= owed[at],
                    "stale read: byte %d holds write %d, but %d was acknowledged",
                    at,
                    write,
                    owed[at]);
        }
    }

    /** A map must not take an acknowledged write for a hole. The disk's bytes stand for its map. */
    void checkMap(int offset, byte[] onDisk, List<Range> buffered, int[] owed) {
        for (int i = 0; i < onDisk.length; i++) {
            Range place = Range.of(offset + i, 1);
            check(
                    Byte.toUnsignedInt(onDisk[i]) >= owed[offset + i]
                            || buffered.stream().anyMatch(place::overlaps),
                    "stale read: the map of byte %d lacks write %d",
                    offset + i,
                    owed[offset + i]);
        }
    }

    /** Whether the newest of every byte in the range can only be in the buffer. */
    boolean isWhollyBuffered(int offset, int length) {
        return IntStream.range(offset, offset + length).allMatch(at -> Byte.toUnsignedInt(disk[at]) < acknowledged[at]);
    }

    /** Guarantee 3. A zeroing that passes failing writes is not acknowledged until it has followed them too. */
    void land(int offset, byte[] data, int count, boolean passesWrites) {
        for (int i = 0; i < count; i++) {
            int write = Byte.toUnsignedInt(data[i]);
            check(
                    write >= landed[offset + i],
                    "write order: %d reached byte %d after %d",
                    write,
                    offset + i,
                    landed[offset + i]);
            landed[offset + i] = passesWrites ? landed[offset + i] : write;
            disk[offset + i] = data[i];
        }
    }

    void sync(byte[] covered) {
        System.arraycopy(covered, 0, synced, 0, disk.length);
    }

    /** Guarantee 4. */
    void flushAcknowledged(int[] owed) {
        for (int at = 0; at < disk.length; at++) {
            check(Byte.toUnsignedInt(synced[at]) >= owed[at], "not stable: byte %d lacks write %d", at, owed[at]);
            promised[at] = Math.max(promised[at], owed[at]);
        }
    }

    /** Any byte that was not synced may go back. Only what was promised is still owed, and nothing may undo that. */
    void losePower(Random random) {
        for (int at = 0; at < disk.length; at++) {
            disk[at] = random.nextBoolean() ? disk[at] : synced[at];
            acknowledged[at] = promised[at];
            landed[at] = promised[at];
        }
        sync(disk);
    }

    static void check(boolean condition, String format, Object... values) {
        if (!condition) {
            throw new AssertionError(format.formatted(values));
        }
    }
}
