package io.duedisk.emulator;

import io.duedisk.platform.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file's holes, which Java can neither find nor make. Where the system will not either, the file is all data. */
final class Holes implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Holes.class);

    static final Holes UNKNOWN = new Holes(null);

    private final @Nullable Descriptor file;

    private Holes(@Nullable Descriptor file) {
        this.file = file;
    }

    /** Closing this ends the process's lock on the file, so it must last as long as the channel. */
    static Holes of(Path file) {
        try {
            if (SystemCall.isAvailable()) {
                return new Holes(Descriptor.open(file, Descriptor.READ_WRITE));
            }
        } catch (LinkageError | IOException e) {
            LOG.warn("cannot find or make holes in {}, so a trim will free nothing: {}", file, Printable.cause(e));
        }
        return UNKNOWN;
    }

    /** {@link Long#MAX_VALUE} if there is none. */
    long nextData(long position) throws IOException {
        return file == null ? position : file.next(true, position);
    }

    long nextHole(long position) throws IOException {
        return file == null ? Long.MAX_VALUE : file.next(false, position);
    }

    /** Returns false if the file system cannot. */
    boolean punch(long position, long length) throws IOException {
        return file != null && file.punch(position, length);
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
