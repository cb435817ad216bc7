package io.duedisk.workload.trace.source;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdIOException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.UnsupportedZipFeatureException;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdUtils;

/** The compressors and archives that traces are published in. Each is known by its first bytes. */
enum PackedFormat {
    TAR(TarArchiveInputStream::matches),
    ZIP(ZipArchiveInputStream::matches),
    GZIP(GzipCompressorInputStream::matches),
    BZIP2(BZip2CompressorInputStream::matches),
    XZ(XZCompressorInputStream::matches),
    ZSTD(ZstdUtils::matches);

    /** A tar header, the longest signature. */
    static final int SIGNATURE_BYTES = 512;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final BiPredicate<byte[], Integer> signature;

    PackedFormat(BiPredicate<byte[], Integer> signature) {
        this.signature = signature;
    }

    static Optional<PackedFormat> of(byte[] start) {
        return Stream.of(values())
                .filter(packing -> packing.signature.test(start, start.length))
                .findFirst();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Parallel compressors write many streams into one file, so each reader is told to go on past the first. */
    InputStream open(InputStream in) throws IOException {
        return switch (this) {
            case TAR -> new TarArchiveInputStream(in);
            case ZIP -> new ZipArchiveInputStream(in, "UTF-8", true, true);
            case GZIP -> new ConcatenatedStreams(in, GzipCompressorInputStream::new);
            case BZIP2 -> new ConcatenatedStreams(in, BZip2CompressorInputStream::new);
            case XZ ->
                XZCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .setMemoryLimitKiB(mostDictionaryKib())
                        .get();
            case ZSTD -> new ZstdCompressorInputStream(in);
        };
    }

    /** Whether the data may be intact despite this failure: too large a window, a password, or no native library for this host. */
    static boolean isUnsupported(Throwable failure) {
        return failure instanceof MemoryLimitException
                || failure instanceof UnsupportedZipFeatureException
                || failure instanceof LinkageError
                || (failure instanceof ZstdIOException zstd
                        && zstd.getErrorCode() == Zstd.errFrameParameterWindowTooLarge());
    }

    /** An xz file names the size of its dictionary, which comes out of the heap. */
    private static int mostDictionaryKib() {
        return (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 1024 * 3 / 5);
    }
}
