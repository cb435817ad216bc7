package io.duedisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Traces as they are downloaded. */
class ArchivesTest {
    private static final byte[] README =
            "Files\nThe columns are:\nTimestamp,Response,IOType,LUN,Offset,Size\nTimes are Unix times.\n"
                    .getBytes(UTF_8);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"gz", "zstd", "xz", "bzip2"})
    void eachCompressorIsKnownByContent(String compressor) throws IOException {
        byte[] text = sample("msr.csv");
        ByteArrayOutputStream twoStreams = new ByteArrayOutputStream();
        twoStreams.write(compress(compressor, Arrays.copyOf(text, 60)));
        twoStreams.write(compress(compressor, Arrays.copyOfRange(text, 60, text.length)));
        assertThat(Replay.of(folder, twoStreams.toByteArray(), "").requests()).isEqualTo(Replay.THREE);

        byte[] archive = compress(compressor, tar(Map.of("a.csv", text)));
        assertThat(Replay.of(folder, archive, "").requests()).isEqualTo(Replay.THREE);
        assertThat(Replay.of(folder, Arrays.copyOf(archive, archive.length - 3), "")
                        .refusal())
                .contains("damaged or cut short");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "xz", "bzip2"})
    void paddingWithZeroesIsIgnoredButOtherBytesAreNot(String compressor) throws IOException {
        byte[] packed = compress(compressor, sample("msr.csv"));
        byte[] padded = Arrays.copyOf(packed, 102_400);
        assertThat(Replay.of(folder, padded, "").requests()).isEqualTo(Replay.THREE);
        padded[90_000] = 1;
        assertThat(Replay.of(folder, padded, "").refusal()).contains("damaged or cut short");
    }

    @Test
    void aNestThatExpandsWithoutReasonIsRefusedEarly() throws IOException {
        byte[] mebibyte = compress("gz", (" ".repeat(1023) + "\n").repeat(1024).getBytes(UTF_8));
        ByteArrayOutputStream streams = new ByteArrayOutputStream();
        streams.write(compress("gz", sample("msr.csv")));
        for (int i = 0; i < 40; i++) {
            streams.write(mebibyte);
        }
        assertThat(Replay.of(folder, compress("gz", streams.toByteArray()), "").refusal())
                .contains("expands beyond 32MiB and 200 times its size");
    }

    @Test
    void theOnlyTraceAmongOtherFilesIsTaken() throws IOException {
        byte[] archive = zip(Map.of(
                "README.txt", README, "../escaped.csv.gz", compress("gz", sample("systor.csv")), "logo", new byte[9]));
        Replay replay = Replay.of(folder, archive, "");
        assertThat(replay.requests()).isEqualTo(Replay.THREE);
        assertThat(replay.summary()).contains("trace:../escaped.csv.gz: systor format", "'README.txt'");
        assertThat(folder.resolveSibling("escaped.csv.gz")).doesNotExist();
    }

    @Test
    void severalTracesAreListedAndOneCanBeChosen() throws IOException {
        byte[] inner = compress("gz", tar(Map.of("b.csv", sample("msr.csv"))));
        byte[] archive = tar(Map.of("README", README, "./a.csv", sample("shapes/tencent.csv"), "day.tgz", inner));
        assertThat(Replay.of(folder, archive, "").refusal())
                .contains("holds 2 traces; choose with --member one of 'a.csv' 'day.tgz/b.csv'");
        assertThat(Replay.of(folder, archive, "--member day.tgz/b.csv").requests())
                .isEqualTo(Replay.THREE);
        assertThat(Replay.of(folder, archive, "--member c").refusal()).contains("holds no file 'c'", "'README'");
    }

    @Test
    void whatCannotBeUsedIsNamed() throws IOException {
        byte[] zipped = zip(Map.of("a.csv", sample("msr.csv")));
        zipped[new String(zipped, StandardCharsets.ISO_8859_1).indexOf("4096")] = '5';
        assertThat(Replay.of(folder, zipped, "").refusal()).contains("wrong checksum of 'a.csv'");
        assertThat(Replay.of(folder, tar(Map.of("lat.log", sample("shapes/fio-latency.log"))), "")
                        .refusal())
                .contains("trace:lat.log looks like a latency");
        assertThat(Replay.of(folder, new byte[] {7, 't', 'a', 'e', 0, 0}, "").refusal())
                .contains("give what blkparse prints");
        byte[] hugeWindow = {0x28, (byte) 0xb5, 0x2f, (byte) 0xfd, 0, (byte) 0xa8, 1, 0, 0};
        assertThat(Replay.of(folder, hugeWindow, "").refusal()).contains("zstd data cannot be unpacked here");
        byte[] onion = sample("msr.csv");
        for (int i = 0; i < 6; i++) {
            onion = compress("gz", onion);
        }
        assertThat(Replay.of(folder, onion, "").refusal()).contains("over 5 layers deep");
    }

    private static byte[] sample(String name) throws IOException {
        return Files.readAllBytes(Replay.SAMPLES.resolve(name));
    }

    private static byte[] compress(String compressor, byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(compressor, bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    private static byte[] tar(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
                entry.setSize(file.getValue().length);
                out.putArchiveEntry(entry);
                out.write(file.getValue());
                out.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    /** Not compressed, so that a test can find a byte to spoil. */
    private static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                out.putNextEntry(new ZipEntry(file.getKey()));
                out.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
