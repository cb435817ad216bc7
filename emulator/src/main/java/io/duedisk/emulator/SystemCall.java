package io.duedisk.emulator;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.ToLongFunction;

/** Calls the C library of 64-bit Linux, and puts its errors into words. */
final class SystemCall {
    static final int ENXIO = 6;
    static final int EAGAIN = 11;
    static final int EBUSY = 16;
    static final int EINVAL = 22;
    static final int EOPNOTSUPP = 95;

    private static final int EINTR = 4;
    private static final int ENOSPC = 28;
    private static final int EDQUOT = 122;

    interface LibC extends Library {
        int open(String path, int flags) throws LastErrorException;

        long pread(int descriptor, Pointer buffer, long count, long offset) throws LastErrorException;

        long pwrite(int descriptor, Pointer buffer, long count, long offset) throws LastErrorException;

        int fdatasync(int descriptor) throws LastErrorException;

        long lseek(int descriptor, long offset, int whence) throws LastErrorException;

        int fallocate(int descriptor, int mode, long offset, long length) throws LastErrorException;

        int fcntl(int descriptor, int command, byte[] lock) throws LastErrorException;

        int statx(int folder, String path, int flags, int wanted, byte[] found) throws LastErrorException;

        int close(int descriptor);

        String strerror(int error);
    }

    static final class Failure extends IOException {
        private static final long serialVersionUID = 1L;

        final int error;

        Failure(String message, int error) {
            super(message);
            this.error = error;
        }

        /** Throws this again, unless it is the expected error. */
        void allow(int expected) throws Failure {
            if (error != expected) {
                throw this;
            }
        }
    }

    /** Loaded at its first use, which throws a {@link LinkageError} where it cannot be. */
    private static final class Loaded {
        static final LibC C = Native.load("c", LibC.class);
    }

    private SystemCall() {}

    static boolean isAvailable() {
        return Platform.isLinux() && Platform.is64Bit();
    }

    /** {@code verb} completes "cannot ... {@code file}". */
    static long make(String verb, Path file, ToLongFunction<LibC> call) throws IOException {
        while (true) {
            try {
                return call.applyAsLong(Loaded.C);
            } catch (LastErrorException e) {
                int error = e.getErrorCode();
                if (error != EINTR) {
                    String message = "cannot " + verb + " " + file + ": " + Loaded.C.strerror(error);
                    throw error == ENOSPC || error == EDQUOT
                            ? new Storage.FullException(message)
                            : new Failure(message, error);
                }
            }
        }
    }
}
