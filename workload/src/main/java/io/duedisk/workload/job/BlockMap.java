package io.duedisk.workload.job;

import java.util.BitSet;
import java.util.SplittableRandom;

/** fio's random map: a draw that hits a used block moves on to the next free one, and a request ends at a used one. */
final class BlockMap implements RandomBlocks {
    /** 128 KiB of bits. In a larger region requests seldom meet, and {@link BlockShuffle} needs no memory. */
    static final int MOST_BLOCKS = 1 << 20;

    private final int blocks;
    private final SplittableRandom random;
    private final BitSet used = new BitSet();
    private int usedCount;

    BlockMap(int blocks, SplittableRandom random) {
        this.blocks = blocks;
        this.random = random;
    }

    @Override
    public long next() {
        if (isExhausted()) {
            used.clear();
            usedCount = 0;
        }
        int free = used.nextClearBit(random.nextInt(blocks));
        return free < blocks ? free : used.nextClearBit(0);
    }

    @Override
    public boolean isExhausted() {
        return usedCount == blocks;
    }

    @Override
    public int claim(long first, int wanted) {
        int claimed = 0;
        for (int block = (int) first; claimed < wanted && block < blocks && !used.get(block); block++) {
            used.set(block);
            claimed++;
        }
        usedCount += claimed;
        return claimed;
    }
}
