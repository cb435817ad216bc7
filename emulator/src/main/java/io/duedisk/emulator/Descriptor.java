package io.duedisk.emulator;

import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * An open file of 64-bit Linux, for what Java cannot do: holes, {@code O_EXCL}, and reads on many threads that an interrupt
 * of one does not end. Any thread may use it.
 */
final class Descriptor implements Closeable {
    static final int READ_ONLY = 0;
    static final int READ_WRITE = 2;
    static final int EXCLUSIVE = 0x80;
    static final int DIRECT = Platform.isARM() ? 0x10000 : Platform.isPPC() ? 0x20000 : 0x4000;

    private static final int SEEK_END = 2;
    private static final int SEEK_DATA = 3;
    private static final int SEEK_HOLE = 4;
    private static final int PUNCH_HOLE_KEEP_SIZE = 3;
    private static final int F_OFD_SETLK = 37;
    private static final short F_WRLCK = 1;
    private static final short F_UNLCK = 2;
    private static final int FLOCK_BYTES = 32;

    private final Path file;
    private final int number;

    private Descriptor(Path file, int number) {
        this.file = file;
        this.number = number;
    }

    static Descriptor open(Path file, int flags) throws IOException {
        return new Descriptor(file, (int) SystemCall.make("open", file, c -> c.open(file.toString(), flags)));
    }

    /** Returns how many bytes it read, which at the file's end are fewer than {@code count}. */
    long read(Pointer buffer, long count, long position) throws IOException {
        return SystemCall.make("read", file, c -> c.pread(number, buffer, count, position));
    }

    void write(Pointer buffer, long count, long position) throws IOException {
        for (long done = 0; done < count; ) {
            long from = done;
            done += SystemCall.make(
                    "write", file, c -> c.pwrite(number, buffer.share(from), count - from, position + from));
        }
    }

    /** Linux also has the drive empty its write cache. */
    void sync() throws IOException {
        SystemCall.make("flush", file, c -> c.fdatasync(number));
    }

    long size() throws IOException {
        return SystemCall.make("find the size of", file, c -> c.lseek(number, 0, SEEK_END));
    }

    /** Where the next data or hole starts; {@link Long#MAX_VALUE} if there is none. */
    long next(boolean data, long position) throws IOException {
        try {
            return SystemCall.make(
                    "look for holes in", file, c -> c.lseek(number, position, data ? SEEK_DATA : SEEK_HOLE));
        } catch (SystemCall.Failure e) {
            e.allow(SystemCall.ENXIO);
            return Long.MAX_VALUE;
        }
    }

    /** Makes a range read as zeroes without writing them. Returns false if the file system or the device cannot. */
    boolean punch(long position, long length) throws IOException {
        try {
            SystemCall.make("punch a hole in", file, c -> c.fallocate(number, PUNCH_HOLE_KEEP_SIZE, position, length));
            return true;
        } catch (SystemCall.Failure e) {
            e.allow(SystemCall.EOPNOTSUPP);
            return false;
        }
    }

    /**
     * Returns false if any program has any of the file locked, as QEMU and an emulator do. It keeps only the first byte, so
     * that {@code qemu-img} can still read the file.
     */
    boolean tryLock() throws IOException {
        try {
            setLock(F_WRLCK, 0);
        } catch (SystemCall.Failure e) {
            e.allow(SystemCall.EAGAIN);
            return false;
        }
        setLock(F_UNLCK, 1);
        return true;
    }

    private void setLock(short type, long from) throws IOException {
        byte[] flock = ByteBuffer.allocate(FLOCK_BYTES)
                .order(ByteOrder.nativeOrder())
                .putShort(0, type)
                .putLong(Long.BYTES, from)
                .array();
        SystemCall.make("lock", file, c -> c.fcntl(number, F_OFD_SETLK, flock));
    }

    @Override
    public void close() throws IOException {
        SystemCall.make("close", file, c -> c.close(number));
    }
}
