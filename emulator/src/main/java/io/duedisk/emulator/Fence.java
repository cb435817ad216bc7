package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.disk.Status;
import io.duedisk.wire.Message;
import java.io.IOException;

/**
 * Decides which daemon owns the disk. The epoch is the proof: a daemon that presents the current one succeeds the owner,
 * and one that presents an older one may hold stale writes.
 */
final class Fence {
    /** A living owner whose link broke tries again at least once a second. */
    static final long GRACE_NANOS = SECONDS.toNanos(2);

    private static final String CONNECTED = "another daemon owns the disk, and is connected";

    private final Storage storage;
    private boolean ownerConnected;
    private long ownerLeftNanos;

    Fence(Storage storage, long now) {
        this.storage = storage;
        ownerLeftNanos = now;
    }

    /** Returns the epoch under which the claimant now owns the disk. */
    long admit(Message.Claim claim, long now) throws Refusal, IOException {
        Owner owner = storage.owner();
        boolean repeated = claim.id() == owner.claimId();
        boolean heir = claim.epoch() == owner.epoch();
        if (!repeated && !heir && claim.resumes()) {
            throw new Refusal(
                    Status.REPLACED,
                    "another daemon has had the disk since epoch " + claim.epoch() + "; it is now at " + owner.epoch());
        }
        if (!repeated && !claim.takeOver()) {
            checkVacant(heir, now);
        }
        Owner.Writes writes = claim.hasBufferFile() ? Owner.Writes.IN_BUFFER_FILE : Owner.Writes.IN_MEMORY;
        return install(new Owner(repeated ? owner.epoch() : owner.epoch() + 1, claim.id(), writes));
    }

    /**
     * A daemon of protocol version 1 makes no claim, so all of them count as one owner. A disk that no other kind has had
     * stays at epoch 0, which is what their buffer files show once they are upgraded.
     */
    void admitUnclaimed(long now) throws Refusal, IOException {
        Owner owner = storage.owner();
        boolean heir = owner.claimId() == 0;
        checkVacant(heir, now);
        install(new Owner(heir ? owner.epoch() : owner.epoch() + 1, 0, Owner.Writes.IN_MEMORY));
    }

    void release() throws IOException {
        storage.setOwner(storage.owner().holding(Owner.Writes.NOWHERE));
    }

    void ownerLeft(long now) {
        ownerConnected = false;
        ownerLeftNanos = now;
    }

    private void checkVacant(boolean heir, long now) throws Refusal {
        Owner.Writes writes = storage.owner().writes();
        if (writes == Owner.Writes.NOWHERE) {
            return;
        }
        if (ownerConnected) {
            throw new Refusal(Status.BUSY, CONNECTED);
        } else if (!heir && writes == Owner.Writes.IN_BUFFER_FILE) {
            throw new Refusal(
                    Status.BUSY,
                    "another daemon owns the disk, and did not stop cleanly, so its buffer file may hold acknowledged writes");
        } else if (!heir && now - ownerLeftNanos < GRACE_NANOS) {
            throw new Refusal(Status.UNAVAILABLE, "waiting briefly for the disk's last daemon to reconnect");
        }
    }

    private long install(Owner next) throws IOException {
        if (!next.equals(storage.owner())) {
            storage.setOwner(next);
        }
        ownerConnected = true;
        return next.epoch();
    }
}
