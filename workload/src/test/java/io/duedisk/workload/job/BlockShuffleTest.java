package io.duedisk.workload.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BlockShuffleTest {
    @Test
    void aShuffleHasEveryBlockOnceInEachPass() {
        BlockShuffle shuffle = new BlockShuffle(1000, new SplittableRandom(1));
        long[] first = LongStream.generate(shuffle::next).limit(1000).toArray();
        assertThat(shuffle.isExhausted()).isTrue();
        assertThat(LongStream.of(first).sorted().toArray())
                .isEqualTo(LongStream.range(0, 1000).toArray());
        assertThat(LongStream.generate(shuffle::next).limit(1000).toArray()).isNotEqualTo(first);
    }
}
