package io.duedisk.daemon.engine;

import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.journal.Epoch;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.disk.Status;
import io.duedisk.wire.Message;
import io.duedisk.wire.RealDisk;
import java.io.IOException;
import java.util.List;
import java.util.function.LongSupplier;
import org.slf4j.Logger;

/** The daemon's side of owning a disk: the claim that it makes, and what it tells the user if that fails. */
public final class Ownership {
    /** What the user allows. It applies to a daemon's first claim alone. */
    public record Consent(boolean takeOver, StaleWrites staleWrites) {
        public static final Consent NONE = new Consent(false, StaleWrites.REFUSE);
    }

    private static final String STALE_REMEDY = "restart the daemon with --stale-writes discard to discard them, or with"
            + " --stale-writes replay to write them over whatever is there now";

    private final BufferStore store;
    private final Consent consent;
    private final Logger log;
    private long claimId;
    private long epoch;
    private boolean granted;

    /** {@code claimId} must be unlike any other daemon's, and not 0. */
    public Ownership(BufferStore store, Consent consent, long claimId, Logger log) {
        this.store = store;
        this.consent = consent;
        this.claimId = claimId;
        this.log = log;
    }

    BufferStore store() {
        return store;
    }

    long epoch() {
        return granted ? epoch : 0;
    }

    /** Gets ready to own {@code disk}, with a buffer of this many frames. Throws, with the remedy, if it cannot. */
    Message.Claim claim(AttachedDisk disk, int frames, long originNanos, LongSupplier clock) throws IOException {
        if (disk.isReadOnly()) {
            return claimToRead(originNanos, clock);
        }
        if (!granted) {
            Epoch last = store.prepare(disk.disk(), frames, claimId);
            claimId = last.openClaim();
            epoch = last.number();
        }
        boolean resumes = granted || (store.recoveredWrites() > 0 && consent.staleWrites == StaleWrites.REFUSE);
        return new Message.Claim(
                claimId, epoch, store.hasFile(), resumes, !granted && consent.takeOver, originNanos, clock.getAsLong());
    }

    /** With no writes to protect, it leaves the buffer file as it is, and with it any epoch in which that owned the disk. */
    private Message.Claim claimToRead(long originNanos, LongSupplier clock) throws IOException {
        if (store.recoveredWrites() > 0) {
            throw new IOException(store.place() + " holds " + store.recoveredWrites() + " acknowledged writes, but "
                    + RealDisk.READ_ONLY_REASON + "; serve their disk with --writable, or choose another --data");
        }
        return new Message.Claim(
                claimId, 0, false, false, !granted && consent.takeOver, originNanos, clock.getAsLong());
    }

    /** The first claim has succeeded. Returns the writes to replay. An emulator of version 1 has no epochs, and gives 0. */
    List<Journal.Entry> begin(AttachedDisk disk, long newEpoch, int frames) throws IOException {
        if (disk.isReadOnly()) {
            epoch = newEpoch;
            granted = true;
            return List.of();
        }
        store.reserve(disk.disk(), frames);
        int writes = store.recoveredWrites();
        boolean stale = writes > 0 && newEpoch != 0 && newEpoch != epoch + 1;
        if (stale && consent.staleWrites == StaleWrites.REFUSE) {
            throw new IOException(explain(Status.REPLACED, "another daemon has had the disk", 0));
        }
        boolean discard = stale && consent.staleWrites == StaleWrites.DISCARD;
        epoch = newEpoch == 0 ? epoch : newEpoch;
        List<Journal.Entry> entries = store.begin(epoch, discard);
        granted = true;
        if (stale) {
            log.warn("{} {} stale writes, as --stale-writes says", discard ? "discarded" : "replaying", writes);
        } else if (writes > 0) {
            log.info("recovered {} acknowledged writes from {}", writes, store.place());
        }
        return entries;
    }

    /** Adds to the emulator's reason what this daemon holds, and how to go on. */
    String explain(Status status, String reason, int framesUsed) {
        int writes = granted ? framesUsed : store.recoveredWrites();
        if (status == Status.BUSY) {
            return reason + "; have that daemon stop cleanly, or restart this one with --take-over, which loses"
                    + " any writes that the other holds";
        } else if (status != Status.REPLACED) {
            return reason;
        } else if (writes == 0) {
            return reason + "; this daemon holds no writes, and serves nothing until it is restarted";
        }
        return reason + "; this daemon holds " + writes + " acknowledged writes in " + store.place()
                + " that may be older than the disk's; "
                + (store.hasFile() ? STALE_REMEDY : "they are lost when it stops, and their clients must write again");
    }
}
