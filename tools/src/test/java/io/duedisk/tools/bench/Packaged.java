package io.duedisk.tools.bench;

import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** duedisk as users run it: through the package's launcher, with its choice of JVM options. */
final class Packaged {
    static final String LAUNCHER = "target/duedisk/bin/duedisk";

    private Packaged() {}

    static Child start(String line) throws IOException {
        return start("", line);
    }

    static Child start(String javaOptions, String line) throws IOException {
        return start(LAUNCHER, javaOptions, line);
    }

    private static Child start(String launcher, String javaOptions, String line) throws IOException {
        List<String> command =
                Stream.concat(Stream.of(launcher), Stream.of(line.split(" "))).toList();
        return new Child(
                Map.of("DUEDISK_JAVA_OPTS", javaOptions + " " + System.getenv().getOrDefault("DUEDISK_JAVA_OPTS", "")),
                command);
    }

    static Child up(String options) throws IOException {
        return up(LAUNCHER, options);
    }

    static Child up(String launcher, String options) throws IOException {
        return start(launcher, "", "up --port 0 --http-port 0 --emulator-port 0 " + options);
    }

    static Outcome run(String line) throws IOException {
        try (Child child = start(line)) {
            return child.finish(Duration.ofMinutes(5)).succeeded();
        }
    }
}
