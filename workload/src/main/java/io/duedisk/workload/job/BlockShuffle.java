package io.duedisk.workload.job;

import java.util.SplittableRandom;

/**
 * Every block once, in a random order, in constant memory: a count is put through a Feistel network, which is one to one,
 * again and again until the result is in range.
 */
final class BlockShuffle implements RandomBlocks {
    private static final int ROUNDS = 4;

    private final long blocks;
    private final int halfBits;
    private final SplittableRandom random;
    private long key;
    private long drawn;

    BlockShuffle(long blocks, SplittableRandom random) {
        this.blocks = blocks;
        this.random = random;
        halfBits = (Long.SIZE - Long.numberOfLeadingZeros(blocks) + 1) / 2;
        key = random.nextLong();
    }

    @Override
    public long next() {
        if (isExhausted()) {
            key = random.nextLong();
            drawn = 0;
        }
        long block = drawn++;
        do {
            block = permute(block);
        } while (block >= blocks);
        return block;
    }

    @Override
    public boolean isExhausted() {
        return drawn == blocks;
    }

    private long permute(long value) {
        long mask = (1L << halfBits) - 1;
        long left = value >>> halfBits;
        long right = value & mask;
        for (int round = 0; round < ROUNDS; round++) {
            long mixed = left ^ (mix(key + right * ROUNDS + round) & mask);
            left = right;
            right = mixed;
        }
        return (left << halfBits) | right;
    }

    /** SplitMix64's finaliser. It keeps zero at zero. */
    static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
