package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;

/**
 * The small text file beside an image that says which disk it is.
 *
 * @param partBytes the size of each of the image's files but the last
 * @param drive the profile of the rotating drive that the image was last run as, or "" for the paper's kind of disk,
 *     whose timing comes from the options alone; absent in the label of an earlier release
 */
record ImageLabel(UUID id, int tracks, int trackBytes, long partBytes, Optional<String> drive) {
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
        return new ImageLabel(
                UUID.randomUUID(), layout.tracks(), layout.trackBytes(), partBytes, Optional.of(profileOf(mechanics)));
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
                    UUID.fromString(fields.getProperty("id", "")),
                    layout.tracks(),
                    layout.trackBytes(),
                    partBytes,
                    Optional.ofNullable(fields.getProperty("drive")));
        } catch (IllegalArgumentException e) {
            throw new IOException(file + " is damaged; restore it, or delete it to give the image a new identity", e);
        }
    }

    void checkFits(Mechanics mechanics, Path folder) {
        if (tracks != mechanics.layout().tracks()
                || trackBytes != mechanics.layout().trackBytes()) {
            String remedy = lastDrive(folder)
                    .map(last -> ", " + last.name() + "; give no disk options")
                    .orElse("; give --tracks " + tracks + " --track-size " + trackBytes);
            throw new BadInputException(
                    folder + " holds a disk of another geometry" + remedy + ", or choose another --data");
        }
    }

    /** The rotating drive that the image was last run as. */
    static Optional<Mechanics> driveIn(Path folder) throws IOException {
        return Files.exists(fileIn(folder)) ? read(fileIn(folder)).lastDrive(folder) : Optional.empty();
    }

    /** An earlier release kept the drive in {@code disk.profile}. That is only ever read, as it may be the user's own. */
    private Optional<Mechanics> lastDrive(Path folder) {
        Path earlier = folder.resolve("disk.profile");
        if (drive.isEmpty() && Files.exists(earlier)) {
            return Optional.of(Profiles.load(earlier.toString()));
        }
        return drive.filter(text -> !text.isEmpty())
                .map(text -> Profiles.parse(fileIn(folder).toString(), text));
    }

    /** Rewrites the label only if the drive has changed, so that an emulator can start in a full folder. */
    void rememberDrive(Path folder, Mechanics mechanics) throws IOException {
        String profile = profileOf(mechanics);
        if (!lastDriveIs(profile, folder)) {
            new ImageLabel(id, tracks, trackBytes, partBytes, Optional.of(profile))
                    .write(fileIn(folder).toRealPath(), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private boolean lastDriveIs(String profile, Path folder) {
        try {
            return lastDrive(folder).map(ImageLabel::profileOf).orElse("").equals(profile);
        } catch (BadInputException notAProfile) {
            return false;
        }
    }

    private static String profileOf(Mechanics mechanics) {
        return mechanics.hasAngle() ? mechanics.profile() : "";
    }

    void write(Path file, CopyOption... ifPresent) throws IOException {
        boolean whole = partBytes == (long) tracks * trackBytes;
        String text = "format=" + (whole ? 1 : 2) + "\nid=" + id + "\ntracks=" + tracks + "\ntrack-size=" + trackBytes
                + (whole ? "" : "\npart-size=" + partBytes)
                + "\ndrive=" + drive.orElse("").replace("\n", "\\n\\\n  ") + "\n";
        DataFiles.create(file, text.getBytes(UTF_8), ifPresent);
    }
}
