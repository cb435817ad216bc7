package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is kept, away from a writable real disk, of who has had it. With no folders it keeps nothing. */
final class RealDiskRecords {
    private static final Logger LOG = LoggerFactory.getLogger(RealDiskRecords.class);

    private final List<OwnerFile> ownerFiles = new ArrayList<>();
    private final List<StartChecksum> checksums = new ArrayList<>();
    private Owner owner = Owner.NOBODY;

    /** Each folder has a copy, and the latest counts. */
    RealDiskRecords(List<Path> folders, Disk disk, DirectFile file) throws IOException {
        boolean changed = false;
        for (Path folder : folders) {
            if (!(folder.toFile().mkdirs() || Files.isWritable(folder))) {
                LOG.warn("cannot write in {}, so it will not record which daemon owns the disk", folder);
                continue;
            }
            OwnerFile copy = new OwnerFile(folder, disk.id() + ".owner", disk.id());
            StartChecksum checksum = new StartChecksum(
                    folder.resolve(disk.id() + ".start"), file, disk.model().sizeBytes());
            Owner found = copy.read();
            if (found.epoch() > owner.epoch()) {
                owner = found;
                changed = checksum.showsChange();
            }
            ownerFiles.add(copy);
            checksums.add(checksum);
        }
        if (changed && owner.writes() != Owner.Writes.NOWHERE) {
            LOG.warn("another program has changed the disk, so the writes that its last daemon holds are stale");
            setOwner(new Owner(owner.epoch() + 1, 0, Owner.Writes.NOWHERE));
        }
        recordStart();
    }

    Owner owner() {
        return owner;
    }

    void setOwner(Owner next) throws IOException {
        for (OwnerFile copy : ownerFiles) {
            copy.write(next);
        }
        owner = next;
    }

    void beforeWriteAt(long offset) throws IOException {
        for (StartChecksum checksum : checksums) {
            checksum.beforeWriteAt(offset);
        }
    }

    /** No write may be in flight. */
    void recordStart() throws IOException {
        for (StartChecksum checksum : checksums) {
            checksum.record();
        }
    }
}
