package io.duedisk.tools.options;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Vets the files that a command will write, before it does any work: none may be one that it reads, or writes already. */
public final class OutputFiles {
    /** By what they are. */
    private final Map<String, Path> taken = new LinkedHashMap<>();

    /** Protects the files that the command reads, given by what they are. */
    public OutputFiles apartFrom(Map<String, Path> inputs) {
        taken.putAll(inputs);
        return this;
    }

    /** The file is null if the option was not given. */
    public void claim(String option, @Nullable Path file) throws IOException {
        if (file == null) {
            return;
        }
        if (Files.isDirectory(file)
                || !Files.isDirectory(requireNonNull(file.toAbsolutePath().getParent()))) {
            throw new BadInputException(option + ": cannot write " + file + "; name a file in a folder that exists");
        }
        for (Map.Entry<String, Path> other : taken.entrySet()) {
            if (isSame(file, other.getValue())) {
                throw new BadInputException(
                        option + " would overwrite the " + other.getKey() + "; choose another file");
            }
        }
        taken.put("file of " + option, file);
    }

    public void claimPng(String option, @Nullable Path file) throws IOException {
        if (file != null && !file.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw new BadInputException(option + ": " + Printable.quote(file.toString()) + " does not end in .png");
        }
        claim(option, file);
    }

    private static boolean isSame(Path one, Path other) throws IOException {
        if (Files.exists(one) && Files.exists(other)) {
            return Files.isSameFile(one, other);
        }
        return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
}
