package io.duedisk.emulator;

import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;

/** A block device or a file, opened for direct I/O, with the guards that keep it from being hurt by accident. */
final class RealDevice implements Closeable {
    final Path path;
    final int sectorBytes;
    final long sizeBytes;
    final Descriptor direct;

    /** Without direct I/O. */
    final Descriptor cached;

    /** Empty if nothing tells it from another in its place. */
    final Optional<UUID> id;

    private final Inode inode;
    private final Optional<BlockDevice> blockDevice;
    private final long backingBytes;

    /** Its data is then gone, even if its size comes back. */
    private volatile boolean hasShrunk;

    private RealDevice(Path path, Inode inode, Descriptor direct, Descriptor cached) throws IOException {
        this.path = path;
        this.inode = inode;
        this.direct = direct;
        this.cached = cached;
        blockDevice = blockDeviceOf(inode);
        // A page at least, as a file's last sector may go through the page cache, and must share no page with the
        // others.
        sectorBytes =
                blockDevice.map(BlockDevice::sectorBytes).orElse(Math.max(Sizes.PAGE_BYTES, inode.directAlignment()));
        long size = direct.size();
        sizeBytes = isFile() ? size : size - size % sectorBytes;
        if (sizeBytes == 0) {
            throw new BadInputException(
                    path + (isFile() ? " is empty; give it a size with truncate -s" : " has a size of 0"));
        }
        id = DiskIdentity.of(inode, sizeBytes);
        backingBytes = backingBytes();
    }

    static RealDevice open(Path given, boolean writable) throws IOException {
        if (!SystemCall.isAvailable()) {
            throw new BadInputException("--real-disk needs 64-bit Linux");
        } else if (Files.notExists(given)) {
            throw new BadInputException("--real-disk " + Printable.line(given.toString()) + ": no such device or file");
        }
        try {
            Path path = given.toRealPath();
            Inode inode = Inode.of(path);
            if (inode.kind() == Inode.Kind.OTHER) {
                throw new BadInputException("--real-disk " + path + " is neither a block device nor a file");
            } else if (writable) {
                checkMayWrite(path, inode);
            }
            return open(path, inode, writable);
        } catch (LinkageError e) {
            throw new IOException("--real-disk cannot call the C library: " + Printable.cause(e), e);
        }
    }

    private static RealDevice open(Path path, Inode inode, boolean writable) throws IOException {
        Descriptor direct = openDirect(path, writable, inode.kind() == Inode.Kind.BLOCK_DEVICE);
        Descriptor cached = direct;
        try {
            if (writable && !direct.tryLock()) {
                throw new IOException(
                        path + " is locked by another program, such as an emulator or QEMU; stop that first");
            } else if (writable && inode.kind() == Inode.Kind.FILE) {
                cached = Descriptor.open(path, Descriptor.READ_WRITE);
            }
            RealDevice device = new RealDevice(path, inode, direct, cached);
            device.checkPresent();
            return device;
        } catch (IOException | RuntimeException e) {
            close(direct, cached);
            throw e;
        }
    }

    private static Descriptor openDirect(Path path, boolean writable, boolean isDevice) throws IOException {
        int access = writable ? Descriptor.READ_WRITE | (isDevice ? Descriptor.EXCLUSIVE : 0) : Descriptor.READ_ONLY;
        try {
            return Descriptor.open(path, access | Descriptor.DIRECT);
        } catch (SystemCall.Failure e) {
            throw switch (e.error) {
                case SystemCall.EBUSY ->
                    new IOException(
                            path
                                    + " is in use: it or a partition is mounted, or is claimed by swap, RAID, LVM or another"
                                    + " program; release it, or leave out --writable",
                            e);
                case SystemCall.EINVAL -> new IOException(path + " is on a file system that has no direct I/O", e);
                default -> e;
            };
        }
    }

    /** Linux refuses neither of these when they are opened. */
    private static void checkMayWrite(Path path, Inode inode) throws IOException {
        if (blockDeviceOf(inode).filter(BlockDevice::isReadOnly).isPresent()) {
            throw new IOException(path + " is a read-only device; leave out --writable");
        }
        for (BlockDevice device : BlockDevice.all()) {
            Optional<Path> backing = device.backingFile().filter(Files::exists);
            if (backing.isPresent() && Files.isSameFile(backing.get(), path)) {
                throw new IOException(
                        path + " is in use behind " + device.name() + "; detach that, or leave out --writable");
            }
        }
    }

    private static Optional<BlockDevice> blockDeviceOf(Inode inode) {
        return inode.kind() == Inode.Kind.BLOCK_DEVICE
                ? Optional.of(BlockDevice.numbered(inode.device()))
                : Optional.empty();
    }

    boolean isFile() {
        return blockDevice.isEmpty();
    }

    boolean trims() {
        return blockDevice.map(BlockDevice::trims).orElse(true);
    }

    /** A device that is unplugged shrinks to nothing. A write to a file that was cut short would hide that. */
    void checkSize() throws IOException {
        if (hasShrunk || direct.size() < sizeBytes) {
            throw shrunk();
        }
    }

    EOFException shrunk() {
        hasShrunk = true;
        return new EOFException(path + " has shrunk or vanished while in use");
    }

    private long backingBytes() {
        return blockDevice
                .flatMap(device -> device.wholeDisk().backingFile())
                .map(file -> file.toFile().length())
                .orElse(0L);
    }

    /** Throws unless its name still leads to it. What is written to a deleted file would end with this process. */
    void checkPresent() throws IOException {
        checkSize();
        // A loop device keeps its size when its file is cut short or deleted.
        if (backingBytes() < backingBytes) {
            throw shrunk();
        }
        DataFiles.checkPresent(path);
        Inode now = Inode.of(path);
        if (now.number() != inode.number()
                || !now.device().equals(inode.device())
                || !DiskIdentity.of(now, sizeBytes).equals(id)) {
            throw new IOException(path + " was replaced while in use");
        }
    }

    @Override
    public void close() throws IOException {
        close(direct, cached);
    }

    private static void close(Descriptor direct, Descriptor cached) throws IOException {
        direct.close();
        if (cached != direct) {
            cached.close();
        }
    }
}
