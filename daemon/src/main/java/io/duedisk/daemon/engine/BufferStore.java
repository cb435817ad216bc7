package io.duedisk.daemon.engine;

import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.journal.BufferFile;
import io.duedisk.disk.Disk;
import io.duedisk.text.Printable;
import io.duedisk.text.Sizes;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where the k-buffer's frames live: on the heap and, with {@code --data}, in a file as well. */
public final class BufferStore implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(BufferStore.class);

    private final @Nullable BufferFile file;
    private final ExecutorService syncThread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("buffer-sync", true));

    public BufferStore(@Nullable Path folder) throws IOException {
        file = folder == null ? null : BufferFile.open(folder);
    }

    Journal journal() {
        return file == null ? Journal.NONE : file;
    }

    /** Returns the frames that an earlier run left for this disk. */
    List<Journal.Entry> attach(Disk disk, int frames) throws IOException {
        checkFitsHeap(disk, frames);
        if (file == null) {
            return List.of();
        }
        List<Journal.Entry> recovered = file.attach(disk, frames);
        if (!recovered.isEmpty()) {
            LOG.info("recovered {} acknowledged writes from {}", recovered.size(), file.path());
        }
        return recovered;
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

    /** Makes every retirement so far durable without blocking {@code loop}, and reports back on it. */
    void sync(Executor loop, Runnable onSuccess, Consumer<String> onFailure) {
        BufferFile buffer = file;
        if (buffer == null) {
            onSuccess.run();
            return;
        }
        syncThread.execute(() -> {
            try {
                buffer.syncRetirements();
                loop.execute(onSuccess);
            } catch (IOException e) {
                loop.execute(() -> onFailure.accept(Printable.cause(e)));
            }
        });
    }

    /** What becomes of frames that are still buffered when the daemon exits. */
    String fate() {
        return file == null
                ? "they are lost, as there is no --data"
                : "they are kept in " + file.path() + " for the next start";
    }

    @Override
    public void close() throws IOException {
        syncThread.shutdown();
        if (file != null) {
            file.close();
        }
    }
}
