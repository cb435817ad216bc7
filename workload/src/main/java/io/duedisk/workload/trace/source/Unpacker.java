package io.duedisk.workload.trace.source;

import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Streams each file out of any nest of compressors and archives, in one pass. Nothing is written anywhere, so the names
 * in an archive are only labels.
 */
public final class Unpacker {
    /** A tar of gzipped files, itself compressed, has three. */
    private static final int MOST_LAYERS = 5;

    /** Real traces shrink 4 to 30 times. Made-up ones can shrink far more, so the first 32 MiB are not checked. */
    private static final int MOST_EXPANSION = 200;

    private static final long UNQUESTIONED_BYTES = 32 << 20;
    private static final int BUFFER_BYTES = 64 * 1024;

    /** Takes one file. It need not read all of it. */
    public interface Visitor {
        /** The {@code member} is its path in the archive, or null if it is in none. */
        void visit(@Nullable String member, InputStream content) throws IOException;
    }

    private final BoundedInputStream packed;
    private final Visitor visitor;

    private final long[] bytesOutOfLayer = new long[MOST_LAYERS];

    private Unpacker(InputStream source, Visitor visitor) throws IOException {
        packed = BoundedInputStream.builder().setInputStream(source).get();

        this.visitor = visitor;
    }

    public static void forEachFile(InputStream source, Visitor visitor) throws IOException {
        Unpacker unpacker = new Unpacker(source, visitor);
        unpacker.unpack(unpacker.packed, null, 0);
    }

    private void unpack(InputStream source, @Nullable String member, int depth) throws IOException {
        InputStream in = new BufferedInputStream(CloseShieldInputStream.wrap(source), BUFFER_BYTES);
        Optional<PackedFormat> packing = PackedFormat.of(peek(in, PackedFormat.SIGNATURE_BYTES));
        if (packing.isEmpty()) {
            visitor.visit(member, in);
            return;
        }
        if (depth == MOST_LAYERS) {
            throw new UnpackException("it is packed over " + MOST_LAYERS + " layers deep; unpack it first");
        }
        try (Layer layer = new Layer(packing.get(), in, depth)) {
            if (layer.unpacked instanceof ArchiveInputStream<?> archive) {
                unpackMembers(archive, layer, member == null ? "" : member + "/");
            } else {
                unpack(layer, member, depth + 1);
                readToChecksum(layer);
            }
        }
    }

    private void unpackMembers(ArchiveInputStream<?> archive, Layer layer, String folder) throws IOException {
        Optional<ArchiveEntry> next = layer.nextEntry(archive);
        while (next.isPresent()) {
            ArchiveEntry entry = next.get();
            CheckedInputStream content = new CheckedInputStream(layer, new CRC32());
            if (!entry.isDirectory()) {
                unpack(content, folder + entry.getName().replaceFirst("^\\./", ""), layer.depth + 1);
            }
            readToChecksum(content);
            // A zip may state a checksum only after the data, and its reader compares none.
            next = layer.nextEntry(archive);
            if (entry instanceof ZipArchiveEntry zipped
                    && zipped.getCrc() != content.getChecksum().getValue()) {
                throw layer.damaged("wrong checksum of " + Printable.quote(entry.getName()));
            }
        }
    }

    private static void readToChecksum(InputStream in) throws IOException {
        in.transferTo(OutputStream.nullOutputStream());
    }

    static byte[] peek(InputStream in, int bytes) throws IOException {
        in.mark(bytes);
        byte[] start = in.readNBytes(bytes);
        in.reset();
        return start;
    }

    /** The output of one compressor or archive. It enforces the limit on expansion, and explains failures to the user. */
    private final class Layer extends InputStream {
        private final PackedFormat packing;
        private final int depth;
        private final InputStream unpacked;

        Layer(PackedFormat packing, InputStream in, int depth) throws IOException {
            this.packing = packing;
            this.depth = depth;
            unpacked = explained(() -> packing.open(in));
        }

        Optional<ArchiveEntry> nextEntry(ArchiveInputStream<?> archive) throws IOException {
            return explained(() -> Optional.ofNullable(archive.getNextEntry()));
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] out, int offset, int length) throws IOException {
            int count = explained(() -> unpacked.read(out, offset, length));
            bytesOutOfLayer[depth] += Math.max(0, count);
            if (bytesOutOfLayer[depth] > Math.max(UNQUESTIONED_BYTES, MOST_EXPANSION * packed.getCount())) {
                throw new UnpackException("it expands beyond " + Sizes.format(UNQUESTIONED_BYTES) + " and "
                        + MOST_EXPANSION + " times its size; if you trust it, unpack it into a pipe to --trace -");
            }
            return count;
        }

        /** The decoders also throw unchecked exceptions on malformed data. */
        private <T> T explained(IOSupplier<T> step) throws IOException {
            try {
                return step.get();
            } catch (UnpackException e) {
                throw e;
            } catch (IOException | RuntimeException | LinkageError e) {
                if (PackedFormat.isUnsupported(e)) {
                    throw new UnpackException("this " + packing.label() + " data cannot be unpacked here ("
                            + Printable.cause(e) + "); unpack it into a pipe to --trace -");
                }
                throw damaged(Printable.cause(e));
            }
        }

        UnpackException damaged(String detail) {
            return new UnpackException(
                    "the " + packing.label() + " data is damaged or cut short (" + detail + "); fetch the file again");
        }

        @Override
        public void close() throws IOException {
            unpacked.close();
        }
    }
}
