package io.duedisk.daemon.engine;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Write;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows each sync from the disk through the buffer file, and knows whether any write is still unsynced. Only one sync is
 * in flight at a time, but writes end meanwhile, and it does not cover those.
 */
final class Syncs {
    private final BufferStore store;
    private final Faults faults;
    private final Executor loop;
    private long writesEnded;
    private long writesBeforeSync;
    private long writesSynced;
    private @Nullable Access atBufferFile;

    Syncs(BufferStore store, Faults faults, Executor loop) {
        this.faults = faults;
        this.store = store;
        this.loop = loop;
    }

    void dispatched(Access access) {
        if (access.kind() == Access.Kind.SYNC) {
            writesBeforeSync = writesEnded;
        }
    }

    void succeeded(Access access) {
        if (access.kind() == Access.Kind.SYNC) {
            writesSynced = writesBeforeSync;
        }
        ended(access);
    }

    /** A write counts even if it failed, as part of it may have landed, or all of it on a link that then broke. */
    void ended(Access access) {
        if (access.kind() == Access.Kind.WRITE || access.request() instanceof Write) {
            writesEnded++;
        }
    }

    /** The disk has finished this sync. The buffer file follows, so that no frame can be replayed over flushed data. */
    void syncBufferFile(Access sync, Runnable onSuccess, Consumer<String> onFailure) {
        atBufferFile = sync;
        store.sync(loop, () -> {
            atBufferFile = null;
            faults.checkBuffer();
            if (faults.durability().isEmpty()) {
                onSuccess.run();
            } else {
                onFailure.accept(faults.durability());
            }
        });
    }

    /** False for a sync that the disk has answered already, which must not be sent again. */
    boolean awaitsDisk(Access access) {
        return access != atBufferFile;
    }

    boolean hasUnsyncedWrites() {
        return writesEnded > writesSynced;
    }
}
