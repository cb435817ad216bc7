package io.duedisk.workload.trace.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class UnpackerTest {
    private static final int MEBIBYTE = 1 << 20;

    @Test
    void onlyWhatIsBothLargeAndImplausiblyCompressedIsRefused() throws IOException {
        byte[] noise = new byte[2 * MEBIBYTE];
        new Random(1).nextBytes(noise);
        assertThat(roundTrip(noise)).isEqualTo(noise);
        assertThat(roundTrip(new byte[MEBIBYTE])).hasSize(MEBIBYTE);
        assertThatThrownBy(() -> roundTrip(new byte[2 * MEBIBYTE]))
                .isInstanceOf(UnpackException.class)
                .hasMessageContaining("expands beyond 1MiB and 200 times its size");
    }

    private static byte[] roundTrip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        ByteArrayOutputStream unpacked = new ByteArrayOutputStream();
        Unpacker.forEachFile(
                new ByteArrayInputStream(packed.toByteArray()), MEBIBYTE, (member, in) -> in.transferTo(unpacked));
        return unpacked.toByteArray();
    }
}
