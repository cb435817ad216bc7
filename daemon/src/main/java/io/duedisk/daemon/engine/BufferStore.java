package io.duedisk.daemon.engine;

import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.journal.BufferFile;
import io.duedisk.daemon.journal.Epoch;
import io.duedisk.disk.Disk;
import io.duedisk.platform.text.Sizes;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Where the k-buffer's frames live: on the heap and, with {@code --data}, in a file as well. */
public final class BufferStore implements Closeable {
    private final @Nullable BufferFile file;
    private final Executor syncThread;

    /** The file is synced on {@code syncThread}, which may block. */
    public BufferStore(@Nullable BufferFile file, Executor syncThread) {
        this.file = file;
        this.syncThread = syncThread;
    }

    public static BufferStore open(@Nullable Path folder) throws IOException {
        return new BufferStore(
                folder == null ? null : BufferFile.open(folder),
                Executors.newCachedThreadPool(new DefaultThreadFactory("buffer-sync", true)));
    }

    boolean hasFile() {
        return file != null;
    }

    Journal journal() {
        return file == null ? Journal.NONE : file;
    }

    /** How many frames an earlier run left, until {@link #begin}. */
    int recoveredWrites() {
        return file == null ? 0 : file.recoveredFrames();
    }

    /** Makes room for the frames of this disk, and returns the claim to make, which is {@code claimId} unless one is open. */
    Epoch prepare(Disk disk, int frames, long claimId) throws IOException {
        checkFitsHeap(disk, frames);
        return file == null ? new Epoch(0, claimId) : file.prepare(disk, frames, claimId);
    }

    /** Returns the frames that an earlier run left, unless they are to be discarded. */
    List<Journal.Entry> begin(long epoch, boolean discard) throws IOException {
        return file == null ? List.of() : file.begin(epoch, discard);
    }

    void reserve(Disk disk, int frames) throws IOException {
        checkFitsHeap(disk, frames);
        if (file != null) {
            file.reserve(frames);
        }
    }

    private static void checkFitsHeap(Disk disk, int frames) throws IOException {
        long bytes = (long) frames * disk.model().trackBytes();
        if (bytes > Runtime.getRuntime().maxMemory() / 4) {
            throw new IOException("buffer-size " + frames + " could hold " + Sizes.format(bytes)
                    + ", over a quarter of the heap; lower it, or raise -Xmx in DUEDISK_JAVA_OPTS");
        }
    }

    /** Syncs the file, so that no frame retired so far can be replayed, without blocking {@code loop}, and then runs {@code done} on it. */
    void sync(Executor loop, Runnable done) {
        BufferFile buffer = file;
        if (buffer == null) {
            done.run();
            return;
        }
        syncThread.execute(() -> {
            buffer.sync();
            loop.execute(done);
        });
    }

    /** Notices a deleted file, which no write would. */
    void check() {
        if (file != null) {
            file.check();
        }
    }

    /** Why the file can no longer be trusted; empty if it can. */
    String failure() {
        return file == null ? "" : file.failure();
    }

    String place() {
        return file == null ? "memory" : file.path().toString();
    }

    /** What becomes of frames that are still buffered when the daemon exits. */
    String fate() {
        if (file == null) {
            return "they are lost, as there is no --data";
        }
        return failure().isEmpty() ? "they are kept in " + place() + " for the next start" : "they may be lost";
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
