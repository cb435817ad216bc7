package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A disk in a sparse raw image that any tool can read: {@code disk.img}, and for a very large one further parts. */
final class ImageStorage implements Storage {
    /** What to do with the {@code count} bytes of a range that start {@code done} into it, and lie in one part. */
    private interface PartAction {
        void apply(ImageFile part, long position, long done, long count) throws IOException;
    }

    private final List<ImageFile> parts;
    private final long partBytes;
    private final Disk disk;
    private final OwnerFile ownerFile;
    private Owner owner;
    private @Nullable IOException syncFailure;

    ImageStorage(List<ImageFile> parts, long partBytes, Disk disk, OwnerFile ownerFile) throws IOException {
        this.parts = parts;
        this.partBytes = partBytes;
        this.disk = disk;
        this.ownerFile = ownerFile;
        owner = ownerFile.read();
    }

    static ImageStorage open(Path folder, Mechanics mechanics) throws IOException {
        DiskModel layout = mechanics.layout();
        Path labelFile = ImageLabel.fileIn(folder);
        List<Closeable> opened = new ArrayList<>();
        try {
            FileChannel first = openPart(folder, 0, opened);
            boolean labelled = Files.exists(labelFile);
            ImageLabel label = labelled ? ImageLabel.read(labelFile) : ImageLabel.create(mechanics, first.size());
            label.checkFits(mechanics, folder);
            List<ImageFile> parts = new ArrayList<>();
            for (long start = 0; start < layout.sizeBytes(); start += label.partBytes()) {
                int index = parts.size();
                FileChannel channel = index == 0 ? first : openPart(folder, index, opened);
                long size = Math.min(label.partBytes(), layout.sizeBytes() - start);
                parts.add(ImageFile.adopt(partFile(folder, index), channel, size, !labelled));
                opened.add(parts.get(index));
            }
            if (labelled) {
                label.rememberDrive(folder, mechanics);
            } else {
                label.write(labelFile);
            }
            return new ImageStorage(
                    parts, label.partBytes(), new Disk(label.id(), layout, true), new OwnerFile(folder, label.id()));
        } catch (IOException | RuntimeException e) {
            for (Closeable each : opened) {
                each.close();
            }
            throw e;
        }
    }

    private static FileChannel openPart(Path folder, int index, List<Closeable> opened) throws IOException {
        Path file = partFile(folder, index);
        Path labelFile = ImageLabel.fileIn(folder);
        if (Files.exists(labelFile) && !Files.exists(file)) {
            throw new IOException(file + " is missing; restore it, or delete " + labelFile + " to start a new disk");
        }
        FileChannel channel = DataFiles.open(file, "emulator");
        opened.add(channel);
        return channel;
    }

    private static Path partFile(Path folder, int index) {
        return folder.resolve(index == 0 ? "disk.img" : "disk.img." + index);
    }

    @Override
    public Disk disk() {
        return disk;
    }

    /** A read is of one track, and a part holds whole tracks. */
    @Override
    public byte[] read(long offset, int length) throws IOException {
        return partOf(offset).read(offset % partBytes, length);
    }

    @Override
    public void write(long offset, byte[] data) throws IOException {
        inEachPart(
                offset,
                data.length,
                (part, position, done, count) -> part.write(position, ByteBuffer.wrap(data, (int) done, (int) count)));
    }

    @Override
    public void punch(long offset, long length) throws IOException {
        inEachPart(offset, length, (part, position, done, count) -> part.punch(position, count));
    }

    private void inEachPart(long offset, long length, PartAction action) throws IOException {
        for (long done = 0; done < length; ) {
            long position = (offset + done) % partBytes;
            long count = Math.min(length - done, partBytes - position);
            action.apply(partOf(offset + done), position, done, count);
            done += count;
        }
    }

    @Override
    public long nextData(long offset, long end) throws IOException {
        return next(true, offset, end);
    }

    @Override
    public long nextHole(long offset, long end) throws IOException {
        return next(false, offset, end);
    }

    private long next(boolean data, long offset, long end) throws IOException {
        long position = partOf(offset).next(data, offset % partBytes);
        long found = Math.min(end, offset - offset % partBytes + position);
        return position == partBytes && found < end ? next(data, found, end) : found;
    }

    private ImageFile partOf(long offset) {
        return parts.get((int) (offset / partBytes));
    }

    /** A failure is final: Linux may discard the pages that it could not write, and report the next fsync as good. */
    @Override
    public synchronized void sync() throws IOException {
        try {
            for (ImageFile part : parts) {
                part.sync();
            }
        } catch (IOException e) {
            syncFailure = syncFailure == null ? e : syncFailure;
        }
        check();
    }

    @Override
    public synchronized void check() throws IOException {
        if (syncFailure != null) {
            throw new IOException("fsync failed (" + Printable.cause(syncFailure) + ")", syncFailure);
        }
        for (ImageFile part : parts) {
            part.check();
        }
    }

    @Override
    public Owner owner() {
        return owner;
    }

    @Override
    public void setOwner(Owner next) throws IOException {
        ownerFile.write(next);
        owner = next;
    }

    @Override
    public void close() throws IOException {
        try {
            sync();
        } finally {
            for (ImageFile part : parts) {
                part.close();
            }
        }
    }
}
