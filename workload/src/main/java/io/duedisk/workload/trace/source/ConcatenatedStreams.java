package io.duedisk.workload.trace.source;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.CloseShieldInputStream;

/** Decompresses one stream after another. Tapes and block copies pad a file with zeroes, which gzip ignores too. */
final class ConcatenatedStreams extends InputStream {
    private final InputStream packed;
    private final IOFunction<InputStream, InputStream> decompressor;
    private InputStream current;

    /** {@code packed} must support marks, and the decompressor must stop at the end of its stream. */
    ConcatenatedStreams(InputStream packed, IOFunction<InputStream, InputStream> decompressor) throws IOException {
        this.packed = packed;
        this.decompressor = decompressor;
        current = decompressor.apply(CloseShieldInputStream.wrap(packed));
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] out, int offset, int length) throws IOException {
        int count = current.read(out, offset, length);
        while (count < 0 && skipPadding()) {
            current.close();
            current = decompressor.apply(CloseShieldInputStream.wrap(packed));
            count = current.read(out, offset, length);
        }
        return count;
    }

    /** Returns whether anything follows it. */
    private boolean skipPadding() throws IOException {
        int next;
        do {
            packed.mark(1);
            next = packed.read();
        } while (next == 0);
        packed.reset();
        return next > 0;
    }

    @Override
    public void close() throws IOException {
        current.close();
    }
}
