package io.duedisk.workload.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.input.CloseShieldInputStream;

/** A file that an option names for reading. It may be a pipe, and {@code -} is standard input. */
public record InputFile(String option, Path path) {
    /** For messages. */
    public String name() {
        return isStandardInput() ? "standard input" : Printable.line(path.toString());
    }

    public InputStream open() throws IOException {
        if (isStandardInput()) {
            return CloseShieldInputStream.wrap(System.in);
        }
        if (Files.isDirectory(path) || !Files.isReadable(path)) {
            String cause = Files.isDirectory(path)
                    ? "it is a folder"
                    : Files.exists(path) ? "permission denied" : "no such file";
            throw new BadInputException(option + ": cannot read " + name() + " (" + cause + "); check the path");
        }
        // A buffer over Files.newInputStream would seek, which a pipe refuses.
        return new FileInputStream(path.toFile());
    }

    /** Zero if it is not known, as for a pipe. */
    public long sizeBytes() {
        return isStandardInput() ? 0 : path.toFile().length();
    }

    private boolean isStandardInput() {
        return path.toString().equals("-");
    }
}
