package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;

/**
 * The small text file beside an image that says which disk it is.
 *
 * @param partBytes the size of each of the image's files but the last
 */
record ImageLabel(UUID id, int tracks, int trackBytes, long partBytes) {
    /** Format 1 is an image in one file. */
    private static final int LATEST_FORMAT = 2;

    /** A file on ext4 stops just short of 16 TiB. */
    private static final long LARGEST_PART_BYTES = 15L << 40;

    static Path fileIn(Path folder) {
        return folder.resolve("disk.properties");
    }

    /** For a new image, or a raw one of {@code foundBytes} that someone has put in the folder. */
    static ImageLabel create(Mechanics mechanics, long foundBytes) {
        DiskModel layout = mechanics.layout();
        long partBytes = foundBytes == layout.sizeBytes()
                ? foundBytes
                : Math.min(layout.sizeBytes(), LARGEST_PART_BYTES - LARGEST_PART_BYTES % layout.trackBytes());
        return new ImageLabel(UUID.randomUUID(), layout.tracks(), layout.trackBytes(), partBytes);
    }

    static ImageLabel read(Path file) throws IOException {
        Properties fields = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            fields.load(in);
            int format = Integer.parseInt(fields.getProperty("format", ""));
            if (format < 1 || format > LATEST_FORMAT) {
                throw new IOException(file + " has format " + format + "; open it with a later duedisk");
            }
            DiskModel layout = new DiskModel(
                    Integer.parseInt(fields.getProperty("tracks", "")),
                    Integer.parseInt(fields.getProperty("track-size", "")),
                    0,
                    0);
            long partBytes = format == 1 ? layout.sizeBytes() : Long.parseLong(fields.getProperty("part-size", ""));
            if (partBytes < 1 || partBytes % layout.trackBytes() != 0) {
                throw new IllegalArgumentException("a part holds whole tracks");
            }
            return new ImageLabel(
                    UUID.fromString(fields.getProperty("id", "")), layout.tracks(), layout.trackBytes(), partBytes);
        } catch (IllegalArgumentException e) {
            throw new IOException(file + " is damaged; restore it, or delete it to give the image a new identity", e);
        }
    }

    void checkFits(Mechanics mechanics, Path folder) {
        if (tracks != mechanics.layout().tracks()
                || trackBytes != mechanics.layout().trackBytes()) {
            String remedy = driveIn(folder)
                    .map(drive -> ", " + drive.name() + "; give no disk options")
                    .orElse("; give --tracks " + tracks + " --track-size " + trackBytes);
            throw new BadInputException(
                    folder + " holds a disk of another geometry" + remedy + ", or choose another --data");
        }
    }

    /** The rotating drive that the image was last run as. The paper's kind takes its timing from the options alone. */
    static Optional<Mechanics> driveIn(Path folder) {
        return Files.exists(fileIn(folder)) && Files.exists(profileIn(folder))
                ? Optional.of(Profiles.load(profileIn(folder).toString()))
                : Optional.empty();
    }

    static void rememberDrive(Path folder, Mechanics drive) throws IOException {
        Path file = profileIn(folder);
        byte[] profile = drive.profile().getBytes(UTF_8);
        if (!drive.hasAngle()) {
            Files.deleteIfExists(file);
        } else if (Files.notExists(file) || !Arrays.equals(Files.readAllBytes(file), profile)) {
            DataFiles.create(file, profile, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private static Path profileIn(Path folder) {
        return folder.resolve("disk.profile");
    }

    void write(Path file) throws IOException {
        boolean whole = partBytes == (long) tracks * trackBytes;
        String text = "format=" + (whole ? 1 : 2) + "\nid=" + id + "\ntracks=" + tracks + "\ntrack-size=" + trackBytes
                + (whole ? "" : "\npart-size=" + partBytes) + "\n";
        DataFiles.create(file, text.getBytes(UTF_8), StandardCopyOption.ATOMIC_MOVE);
    }
}
