package io.duedisk.tools.load;

import io.duedisk.platform.text.Sizes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Self-describing pages: each says which run wrote it, where, and as which version, and the rest follows from that. */
final class Pages {
    static final int BYTES = Sizes.PAGE_BYTES;

    /** The version of a page that this run did not write, whatever it holds. */
    static final long FOREIGN = 0;

    /** The version of a page that claims to be this run's, but is misplaced, torn or altered. */
    static final long DAMAGED = -1;

    private final long runId;

    Pages(long runId) {
        this.runId = runId;
    }

    void fill(byte[] data, int start, long page, long version) {
        ByteBuffer out =
                ByteBuffer.wrap(data, start, BYTES).putLong(runId).putLong(page).putLong(version);
        SplittableRandom filler = new SplittableRandom(runId ^ Long.rotateLeft(page, Integer.SIZE) ^ version);
        while (out.hasRemaining()) {
            out.putLong(filler.nextLong());
        }
    }

    long versionOf(byte[] data, int start, long page) {
        ByteBuffer in = ByteBuffer.wrap(data, start, BYTES);
        if (in.getLong() != runId) {
            return FOREIGN;
        }
        long version = in.getLong(start + 2 * Long.BYTES);
        byte[] expected = new byte[BYTES];
        fill(expected, 0, page, version);
        return Arrays.equals(expected, 0, BYTES, data, start, start + BYTES) ? version : DAMAGED;
    }
}
