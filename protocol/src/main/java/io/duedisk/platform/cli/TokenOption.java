package io.duedisk.platform.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.Secret;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Where the shared secret comes from. It is never an argument, which every user of the machine could read. */
public final class TokenOption {
    public static final String VARIABLE = "DUEDISK_TOKEN";

    private static final int LONGEST_FILE_BYTES = 4096;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "A file that holds the shared secret (default: the variable DUEDISK_TOKEN).")
    private @Nullable Path file;

    public Secret secret() {

        if (file == null) {
            return new Secret(
                    Objects.requireNonNullElse(System.getenv(VARIABLE), "").strip());
        }
        try (InputStream in = Files.newInputStream(file)) {
            String token = new String(in.readNBytes(LONGEST_FILE_BYTES), UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
            if (token.isEmpty()) {
                throw new BadInputException("--token-file: " + file + " is empty; put the secret in it");
            }
            return new Secret(token);
        } catch (IOException e) {
            throw new BadInputException("--token-file: " + Printable.cause(e));
        }
    }
}
