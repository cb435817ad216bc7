package io.duedisk.tools.fuzz;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quick version of bench/fuzz: the same targets, on seeded mutations of their good inputs. */
class SeededFuzzTest {
    private static final byte[] TELLING_BYTES = {
        0, 1, 2, 0x7f, (byte) 0x80, (byte) 0xff, '\n', '"', ',', ';', '-', '.', '9', 'e', ' '
    };

    @ParameterizedTest
    @CsvSource({
        "NATIVE, 3000",
        "NBD, 3000",
        "DEVICE_LINK, 3000",
        "BUFFER_FILE, 500",
        "JOB, 1000",
        "COMMAND_LINE, 1000",
        "PROFILE, 1000",
        "TRACE, 2000"
    })
    void refusesClearlyOrCarriesOn(Target target, int inputs) throws IOException {
        Random random = new Random(1990);
        List<byte[]> seeds = target.seeds();
        for (int i = 0; i < inputs; i++) {
            byte[] input = seeds.get(i % seeds.size());
            for (int changes = i < seeds.size() ? 0 : 1 + random.nextInt(3); changes > 0; changes--) {
                input = mutate(input, random);
            }
            try {
                target.run(input);
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(target + " failed on " + HexFormat.of().formatHex(input), e);
            }
        }
    }

    /** Replaces a byte, or else repeats or removes a stretch. */
    private static byte[] mutate(byte[] input, Random random) {
        int at = random.nextInt(input.length);
        if (random.nextInt(4) > 0) {
            byte[] changed = input.clone();
            changed[at] = random.nextBoolean()
                    ? TELLING_BYTES[random.nextInt(TELLING_BYTES.length)]
                    : (byte) random.nextInt();
            return changed;
        }
        int resume = random.nextInt(input.length);
        return ByteBuffer.allocate(at + input.length - resume)
                .put(input, 0, at)
                .put(input, resume, input.length - resume)
                .array();
    }
}
