package io.duedisk.emulator;

import io.duedisk.file.OwnedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.UUID;

/** The small text file beside an image that says which disk it is. */
record ImageLabel(UUID id, int tracks, int trackBytes) {
    private static final int FORMAT = 1;

    static ImageLabel read(Path file) throws IOException {
        Properties fields = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            fields.load(in);
            int format = Integer.parseInt(fields.getProperty("format", ""));
            if (format != FORMAT) {
                throw new IOException(file + " has format " + format + "; open it with a later duedisk");
            }
            return new ImageLabel(
                    UUID.fromString(fields.getProperty("id", "")),
                    Integer.parseInt(fields.getProperty("tracks", "")),
                    Integer.parseInt(fields.getProperty("track-size", "")));
        } catch (IllegalArgumentException e) {
            throw new IOException(file + " is damaged; restore it, or delete it to give the image a new identity", e);
        }
    }

    void write(Path file) throws IOException {
        String text = "format=" + FORMAT + "\nid=" + id + "\ntracks=" + tracks + "\ntrack-size=" + trackBytes + "\n";
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.writeString(
                draft, text, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        OwnedFile.syncFolderOf(file);
    }
}
