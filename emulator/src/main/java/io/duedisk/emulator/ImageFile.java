package io.duedisk.emulator;

import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** One sparse, raw file of an image. Its size is checked before each use. */
final class ImageFile implements Closeable {
    private static final int BLOCK_BYTES = 64 * 1024;
    private static final Pattern FULL = Pattern.compile("No space left|quota exceeded", Pattern.CASE_INSENSITIVE);

    private final Path file;
    private final FileChannel channel;
    private final Holes holes;
    private final long sizeBytes;

    ImageFile(Path file, FileChannel channel, Holes holes, long sizeBytes) {
        this.file = file;
        this.channel = channel;
        this.holes = holes;
        this.sizeBytes = sizeBytes;
    }

    /** Takes the channel over. With {@code mayBeNew}, an empty file is given its size. */
    static ImageFile adopt(Path file, FileChannel channel, long sizeBytes, boolean mayBeNew) throws IOException {
        if (mayBeNew && channel.size() == 0) {
            // A channel cannot extend a file without writing, and a byte within the disk would allocate a block.
            DataFiles.writeFully(channel, ByteBuffer.allocate(1), sizeBytes);
            channel.truncate(sizeBytes).force(true);
        }
        if (channel.size() != sizeBytes) {
            throw new BadInputException(file + " has " + channel.size() + " bytes, but the disk needs " + sizeBytes
                    + "; restore the image, match the disk options to it, or choose another --data");
        }
        return new ImageFile(file, channel, Holes.of(file), sizeBytes);
    }

    byte[] read(long position, int length) throws IOException {
        checkSize();
        return DataFiles.readFully(channel, position, length);
    }

    void write(long position, ByteBuffer bytes) throws IOException {
        checkSize();
        try {
            DataFiles.writeFully(channel, bytes, position);
        } catch (IOException e) {
            // Java gives no error number, and the words depend on the locale.
            if (FULL.matcher(Printable.cause(e)).find() || file.toFile().getUsableSpace() < bytes.remaining()) {
                throw new Storage.FullException("no space is left for " + file + "; free some, or trim the disk");
            }
            throw e;
        }
    }

    void punch(long position, long length) throws IOException {
        checkSize();
        if (holes.punch(position, length)) {
            return;
        }
        // Overwriting only what is not zero already allocates nothing.
        long end = position + length;
        for (long at = holes.nextData(position); at < end; at = holes.nextData(at + BLOCK_BYTES)) {
            byte[] block = read(at, (int) Math.min(BLOCK_BYTES, end - at));
            for (int from = 0; from < block.length; from += Sizes.PAGE_BYTES) {
                int count = Math.min(Sizes.PAGE_BYTES, block.length - from);
                if (!ByteBuffer.wrap(block, from, count).equals(ByteBuffer.allocate(count))) {
                    write(at + from, ByteBuffer.allocate(count));
                }
            }
        }
    }

    /** The file's size if there is none. */
    long next(boolean data, long position) throws IOException {
        checkSize();
        return Math.min(sizeBytes, data ? holes.nextData(position) : holes.nextHole(position));
    }

    void sync() throws IOException {
        channel.force(false);
    }

    void check() throws IOException {
        DataFiles.checkPresent(file);
        checkSize();
    }

    private void checkSize() throws IOException {
        DataFiles.checkSize(file, channel, sizeBytes);
    }

    @Override
    public void close() throws IOException {
        holes.close();
        channel.close();
    }
}
