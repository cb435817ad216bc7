package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.file.OwnedFile;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Printable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A disk in a sparse raw image, {@code disk.img}, which any tool can read; {@code disk.properties} is its label. */
final class ImageStorage implements Storage {
    private final FileChannel image;
    private final Disk disk;
    private @Nullable IOException syncFailure;

    ImageStorage(FileChannel image, Disk disk) {
        this.image = image;
        this.disk = disk;
    }

    static ImageStorage open(Path folder, DiskModel model) throws IOException {
        Path imageFile = folder.resolve("disk.img");
        Path labelFile = folder.resolve("disk.properties");
        if (Files.exists(labelFile) && !Files.exists(imageFile)) {
            throw new IOException(
                    imageFile + " is missing; restore it, or delete " + labelFile + " to start a new disk");
        }
        FileChannel image = OwnedFile.open(imageFile, "emulator");
        try {
            boolean labelled = Files.exists(labelFile);
            ImageLabel label = labelled
                    ? ImageLabel.read(labelFile)
                    : new ImageLabel(UUID.randomUUID(), model.tracks(), model.trackBytes());
            if (label.tracks() != model.tracks() || label.trackBytes() != model.trackBytes()) {
                throw new BadInputException(folder + " holds a disk of another geometry; give --tracks "
                        + label.tracks() + " --track-size " + label.trackBytes() + ", or choose another --data");
            }
            if (!labelled && image.size() == 0) {
                OwnedFile.writeFully(image, ByteBuffer.allocate(1), model.sizeBytes() - 1);
                image.force(true);
            }
            if (image.size() != model.sizeBytes()) {
                throw new BadInputException(imageFile + " has " + image.size() + " bytes, but the disk has "
                        + model.sizeBytes() + "; restore the image, match --tracks to it, or choose another --data");
            }
            if (!labelled) {
                label.write(labelFile);
            }
            return new ImageStorage(image, new Disk(label.id(), model, true));
        } catch (IOException | RuntimeException e) {
            image.close();
            throw e;
        }
    }

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public byte[] read(long offset, int length) throws IOException {
        return OwnedFile.readFully(image, offset, length);
    }

    @Override
    public void write(long offset, byte[] data) throws IOException {
        OwnedFile.writeFully(image, ByteBuffer.wrap(data), offset);
    }

    /** A failure is final: Linux may discard the pages that it could not write, and report the next fsync as good. */
    @Override
    public void sync() throws IOException {
        if (syncFailure == null) {
            try {
                image.force(false);
                return;
            } catch (IOException e) {
                syncFailure = e;
            }
        }
        throw new IOException(
                "fsync failed (" + Printable.cause(syncFailure)
                        + "), so writes since the last flush may be lost; mend the storage and restart the emulator",
                syncFailure);
    }

    @Override
    public void close() throws IOException {
        try (image) {
            sync();
        }
    }
}
