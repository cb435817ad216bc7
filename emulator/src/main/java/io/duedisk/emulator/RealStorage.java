package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.RealDisk;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bytes of a real disk. Nothing else is stored on it. Any thread may read and write, if not the same sectors. */
final class RealStorage implements Storage {
    private static final Logger LOG = LoggerFactory.getLogger(RealStorage.class);

    private final RealDevice device;
    private final DirectFile file;
    private final Disk disk;
    private final boolean writable;
    private final RealDiskRecords records;

    /** Linux may have dropped what it could not write, and report the next flush as good. */
    private volatile @Nullable IOException flushFailure;

    RealStorage(RealDevice device, DiskModel layout, RealDiskConfig config) throws IOException {
        this.device = device;
        file = new DirectFile(device, layout.trackBytes());
        disk = new Disk(config.id().or(() -> device.id).orElseGet(UUID::randomUUID), layout, true);
        writable = config.writable();
        records = new RealDiskRecords(writable ? config.ownerFolders() : List.of(), disk, file);
        if (writable && config.id().isEmpty() && device.id.isEmpty()) {
            LOG.warn(
                    "nothing tells {} from another in its place, so a restart needs --disk-id {}",
                    device.path,
                    disk.id());
        }
    }

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public byte[] read(long offset, int length) throws IOException {
        device.checkSize();
        return file.read(offset, length);
    }

    @Override
    public void write(long offset, byte[] data) throws IOException {
        prepareToWrite(offset);
        file.write(offset, data);
    }

    @Override
    public void punch(long offset, long length) throws IOException {
        prepareToWrite(offset);
        file.punch(offset, offset + length);
    }

    private void prepareToWrite(long offset) throws IOException {
        if (!writable) {
            throw new IOException(RealDisk.READ_ONLY_REASON);
        }
        device.checkSize();
        records.beforeWriteAt(offset);
    }

    @Override
    public long nextData(long offset, long end) throws IOException {
        device.checkSize();
        return device.isFile() ? Math.min(end, device.direct.next(true, offset)) : offset;
    }

    @Override
    public long nextHole(long offset, long end) throws IOException {
        return device.isFile() ? Math.min(end, device.direct.next(false, offset)) : end;
    }

    /** Linux reports a failure once, so no other flush may end between that and its record here. */
    @Override
    public synchronized void sync() throws IOException {
        try {
            if (writable && flushFailure == null) {
                device.direct.sync();
            }
        } catch (IOException e) {
            flushFailure = e;
        }
        check();
    }

    @Override
    public void check() throws IOException {
        IOException failure = flushFailure;
        if (failure != null) {
            throw new IOException(Printable.cause(failure), failure);
        }
        device.checkPresent();
    }

    @Override
    public Owner owner() {
        return records.owner();
    }

    @Override
    public void setOwner(Owner next) throws IOException {
        records.setOwner(next);
    }

    @Override
    public void close() throws IOException {
        try (device) {
            sync();
            records.recordStart();
        }
    }
}
