package io.duedisk.daemon.system;

import io.duedisk.emulator.SimulatedEmulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The guarantees, as clients see them, with no knowledge of the daemon. A write fills its blocks with its number. It is
 * over when it is answered or its client has gone, and must then never land on, or be read in place of, one sent later.
 * Once it is flushed or durable, that holds through a loss of power too.
 */
final class History implements SimulatedEmulator.Watcher {
    static final int BLOCK_BYTES = 1024;

    private static final int MOST_WRITES = 250;
    private static final long NOT_YET = Long.MAX_VALUE;

    final class Write {
        final int number = writes.size();
        final int firstBlock;
        final int blocks;
        private final long sent = tick++;
        private long over = NOT_YET;

        private Write(int firstBlock, int blocks) {
            this.firstBlock = firstBlock;
            this.blocks = blocks;
        }

        byte[] data() {
            byte[] data = new byte[blocks * BLOCK_BYTES];
            Arrays.fill(data, (byte) number);
            return data;
        }

        void end() {
            over = Math.min(over, tick++);
        }

        void acknowledged(boolean durable) {
            end();
            for (int block = firstBlock; block < firstBlock + blocks; block++) {
                owed[block] = Math.max(owed[block], sent);
                if (durable) {
                    promiseStable(block, sent);
                }
            }
        }
    }

    private final List<Write> writes = new ArrayList<>();
    private final Write[] onDisk;

    /** For each block, when the last-sent of its acknowledged writes was sent. */
    private final long[] owed;

    /** For each block, the write that a sync has covered. Later ones may still be in a cache. */
    private final Write[] onPlatters;

    /** Like {@link #owed}, of the writes that were flushed or durable. */
    private final long[] owedStable;

    /** For each block, a write that was over by this time may no longer land. */
    private final long[] overwrittenBefore;

    private long writesLanded;
    private long writesSynced;
    private long tick;
    private AssertionError violation;

    History(int blocks) {
        onDisk = new Write[blocks];
        owed = new long[blocks];
        Write zeroes = send(0, blocks);
        zeroes.end();
        Arrays.fill(onDisk, zeroes);
        onPlatters = onDisk.clone();
        owedStable = new long[blocks];
        overwrittenBefore = new long[blocks];
    }

    boolean hasNumbersLeft() {
        return writes.size() <= MOST_WRITES;
    }

    Write send(int firstBlock, int blocks) {
        writes.add(new Write(firstBlock, blocks));
        return writes.get(writes.size() - 1);
    }

    /** Returns the check of a read that is sent now. */
    Consumer<byte[]> read(int firstBlock) {
        long[] owedThen = owed.clone();
        return data -> eachBlock(
                firstBlock,
                data,
                (block, found) -> check(
                        found.over > owedThen[block],
                        "stale read: block %d holds write %d, which is overwritten",
                        block,
                        found.number));
    }

    /** Returns the check of a flush that is sent now. */
    Runnable flush() {
        long[] owedThen = owed.clone();
        return () -> IntStream.range(0, owed.length).forEach(block -> promiseStable(block, owedThen[block]));
    }

    private void promiseStable(int block, long sent) {
        check(
                onPlatters[block].over > sent,
                "not stable: a loss of power would leave write %d in block %d",
                onPlatters[block].number,
                block);
        owedStable[block] = Math.max(owedStable[block], sent);
    }

    @Override
    public Runnable syncBegins() {
        Write[] covered = onDisk.clone();
        long landedThen = writesLanded;
        return () -> {
            System.arraycopy(covered, 0, onPlatters, 0, covered.length);
            writesSynced = landedThen;
        };
    }

    long writesLanded() {
        return writesLanded;
    }

    boolean isSyncedSince(long landed) {
        return writesLanded == Math.max(landed, writesSynced);
    }

    /** Each block that no sync has covered keeps its write or loses it. Returns the disk's bytes afterwards. */
    byte[] losePower(Random random) {
        byte[] disk = new byte[onDisk.length * BLOCK_BYTES];
        for (int block = 0; block < onDisk.length; block++) {
            onDisk[block] = random.nextBoolean() ? onDisk[block] : onPlatters[block];
            onPlatters[block] = onDisk[block];
            owed[block] = owedStable[block];
            overwrittenBefore[block] = owedStable[block];
            Arrays.fill(disk, block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES, (byte) onDisk[block].number);
        }
        writesSynced = writesLanded;
        return disk;
    }

    @Override
    public void written(long offset, byte[] data) {
        writesLanded++;
        eachBlock((int) (offset / BLOCK_BYTES), data, (block, landing) -> {
            check(
                    landing.over > overwrittenBefore[block],
                    "write order: %d reached block %d after %d",
                    landing.number,
                    block,
                    onDisk[block].number);
            onDisk[block] = landing;
            overwrittenBefore[block] = Math.max(owedStable[block], landing.sent);
        });
    }

    /** The writes that only a daemon held are rightly given up. */
    void forgiveUnlanded() {
        Arrays.setAll(owed, block -> Math.min(owed[block], onDisk[block].sent));
    }

    private void eachBlock(int firstBlock, byte[] data, BiConsumer<Integer, Write> action) {
        for (int i = 0; i < data.length / BLOCK_BYTES; i++) {
            Write write = writes.get(Byte.toUnsignedInt(data[i * BLOCK_BYTES]));
            int block = firstBlock + i;
            check(
                    write.firstBlock <= block && block < write.firstBlock + write.blocks,
                    "block %d holds write %d, which never went there",
                    block,
                    write.number);
            action.accept(block, write);
        }
    }

    /** It keeps a failure for {@link #rethrow}, as Netty would turn one inside a handler into a closed connection. */
    void check(boolean condition, String format, Object... values) {
        if (!condition && violation == null) {
            violation = new AssertionError(format.formatted(values));
        }
    }

    void rethrow() {
        if (violation != null) {
            throw violation;
        }
    }
}
