package io.duedisk.tools.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** What Jazzer calls, with the target named by {@code -Dfuzz.target}. The main method writes that target's first corpus. */
public final class JazzerEntry {
    private static final Target TARGET = Target.valueOf(
            System.getProperty("fuzz.target").toUpperCase(Locale.ROOT).replace('-', '_'));

    private JazzerEntry() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.run(input);
    }

    public static void main(String[] args) throws IOException {
        Path corpus = Files.createDirectories(Path.of(args[0]));
        for (byte[] seed : TARGET.seeds()) {
            Files.write(corpus.resolve("seed-" + Arrays.hashCode(seed)), seed);
        }
    }
}
