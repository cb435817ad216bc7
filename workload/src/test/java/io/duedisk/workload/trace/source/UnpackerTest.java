package io.duedisk.workload.trace.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import org.apache.commons.io.output.ByteArrayOutputStream;
import org.apache.commons.io.output.CountingOutputStream;
import org.junit.jupiter.api.Test;

class UnpackerTest {
    private static final int MEBIBYTE = 1 << 20;

    @Test
    void onlyWhatIsBothLargeAndImplausiblyCompressedIsRefused() throws IOException {
        assertThat(unpackedBytes(33, Deflater.NO_COMPRESSION)).isEqualTo(33 * MEBIBYTE);
        assertThat(unpackedBytes(32, Deflater.BEST_SPEED)).isEqualTo(32 * MEBIBYTE);
        assertThatThrownBy(() -> unpackedBytes(33, Deflater.BEST_SPEED))
                .isInstanceOf(UnpackException.class)
                .hasMessageContaining("expands beyond 32MiB and 200 times its size");
    }

    /** Of a gzip file that holds a mebibyte of zeroes this many times. */
    private static long unpackedBytes(int mebibytes, int level) throws IOException {
        GzipParameters parameters = new GzipParameters();
        parameters.setCompressionLevel(level);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GzipCompressorOutputStream(packed, parameters)) {
            out.write(new byte[MEBIBYTE]);
        }
        List<InputStream> streams = Stream.<InputStream>generate(packed::toInputStream)
                .limit(mebibytes)
                .toList();
        CountingOutputStream unpacked = new CountingOutputStream(OutputStream.nullOutputStream());
        Unpacker.forEachFile(
                new SequenceInputStream(Collections.enumeration(streams)), (member, in) -> in.transferTo(unpacked));
        return unpacked.getByteCount();
    }
}
