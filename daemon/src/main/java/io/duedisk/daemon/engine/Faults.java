package io.duedisk.daemon.engine;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.Message;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntSupplier;
import org.slf4j.Logger;

/** What is wrong with the storage, or with the daemon itself. A fault is reported until an event clears it. */
final class Faults {
    /** The most serious first. */
    private enum Kind {
        /** Never cleared: a later sync succeeds even if the system dropped the earlier data. */
        DURABILITY,
        INTERNAL,
        /** The emulator's check of its storage; cleared when one passes. */
        CHECK,
        /** Cleared when a write or a zeroing succeeds, and no failed write is left in the buffer. */
        WRITE,
        /** Cleared when any read or map succeeds. */
        READ
    }

    private final Map<Kind, String> standing = new EnumMap<>(Kind.class);
    private final BufferStore store;
    private final Metrics metrics;
    private final Logger log;

    Faults(BufferStore store, Metrics metrics, Logger log) {
        this.store = store;
        this.metrics = metrics;
        this.log = log;
    }

    /** Takes note if the buffer file has failed. */
    void checkBuffer() {
        if (!store.failure().isEmpty() && raise(Kind.DURABILITY, store.failure())) {
            metrics.storageFailed();
        }
    }

    /** The emulator's answer to a ping. */
    void checked(Message.Completion verdict) {
        if (verdict.status() == Status.OK) {
            clear(Kind.CHECK);
        } else if (raise(Kind.CHECK, verdict.reason())) {
            metrics.storageFailed();
        }
    }

    void internalError(RuntimeException cause) {
        raise(Kind.INTERNAL, "the scheduler had an internal error (" + Printable.cause(cause) + ")");
    }

    /** Returns whether the fault is new. */
    private boolean raise(Kind kind, String reason) {
        boolean known = kind == Kind.DURABILITY ? standing.containsKey(kind) : reason.equals(standing.get(kind));
        if (!known) {
            standing.put(
                    kind,
                    kind == Kind.DURABILITY
                            ? reason
                                    + ", so writes since the last flush may be lost; repair the storage, and restart the"
                                    + " emulator and the daemon"
                            : reason);
            log.error("storage error: {}", standing.get(kind));
        }
        return !known;
    }

    private void clear(Kind kind) {
        if (standing.remove(kind) != null && standing.isEmpty()) {
            log.info("the storage works again");
        }
    }

    void failed(Access.Kind access, String reason) {
        metrics.storageFailed();
        raise(
                switch (access) {
                    case SYNC -> Kind.DURABILITY;
                    case WRITE, PUNCH, ZERO -> Kind.WRITE;
                    case READ, MAP -> Kind.READ;
                },
                reason);
    }

    void succeeded(Access.Kind access, IntSupplier framesFailing) {
        if (standing.isEmpty() || access == Access.Kind.SYNC) {
            return;
        }
        if (access == Access.Kind.READ || access == Access.Kind.MAP) {
            clear(Kind.READ);
        } else if (framesFailing.getAsInt() == 0) {
            clear(Kind.WRITE);
        }
    }

    /** Why no sync can be trusted; empty if one can. */
    String durability() {
        return standing.getOrDefault(Kind.DURABILITY, "");
    }

    /** Empty if all is well. */
    String gravest() {
        return standing.values().stream().findFirst().orElse("");
    }
}
