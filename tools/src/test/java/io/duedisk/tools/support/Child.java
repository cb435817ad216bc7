package io.duedisk.tools.support;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.Duedisk;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** A process that a test started, and ends. */
public final class Child implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Process process;
    private final Path out;
    private final Path err;

    public Child(Map<String, String> environment, List<String> command) throws IOException {
        out = Files.createTempFile("duedisk-test", ".out");
        err = Files.createTempFile("duedisk-test", ".err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("DUEDISK_"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Starts {@code duedisk} in a JVM of its own, with a heap of 128 MiB; the line is split at spaces. */
    public static Child duedisk(String line) throws IOException {
        return duedisk(Map.of(), line);
    }

    /** {@code -Dduedisk.launcher=PATH} runs another build instead, such as an earlier release. */
    public static Child duedisk(Map<String, String> environment, String line) throws IOException {
        String launcher = System.getProperty("duedisk.launcher");
        if (launcher != null) {
            Map<String, String> withHeap = new HashMap<>(environment);
            withHeap.put("DUEDISK_JAVA_OPTS", "-Xmx128m");
            return new Child(
                    withHeap,
                    Stream.concat(Stream.of(launcher), Stream.of(line.split(" ")))
                            .toList());
        }
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                // As in the launcher, only a command that computes gets the optimising compiler.
                "-XX:TieredStopAtLevel=" + (line.startsWith("simulate") ? 4 : 1),
                "-Xmn16m",
                "-Xmx128m",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Duedisk.class.getName()));
        command.addAll(List.of(line.split(" ")));
        return new Child(environment, command);
    }

    /** Runs a program that is not ours, and expects it to succeed. */
    public static Outcome run(String program, String... arguments) throws IOException {
        try (Child child = new Child(
                Map.of(),
                Stream.concat(Stream.of(require(program)), Stream.of(arguments)).toList())) {
            return child.finish().succeeded();
        }
    }

    /** Finds a program that is not ours. Without it the test is skipped, except in CI, where it fails. */
    public static String require(String program) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(":"))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
        Assumptions.assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), program + " is not installed");
        return found.orElseThrow(() -> new AssertionError(program + " is not installed, and CI must run every test"))
                .toString();
    }

    /** Waits for the output to match, and returns the first group. */
    public String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        Matcher found = await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(
                        () -> {
                            boolean ended = !process.isAlive();
                            String text = Files.readString(out) + Files.readString(err);
                            assertThat(!ended || pattern.matcher(text).find())
                                    .as("it ended with: %s", text)
                                    .isTrue();
                            return pattern.matcher(text);
                        },
                        Matcher::find);
        return found.group(found.groupCount());
    }

    /** The port of the daemon or the emulator, once it listens. */
    public int port() {
        return Integer.parseInt(awaitOutput("listening on \\S+:(\\d+)\\R"));
    }

    public Endpoint http() {
        return Endpoint.parse(awaitOutput("live page at http://(\\S+)/\\R"));
    }

    public Endpoint nbd() {
        return Endpoint.parse(awaitOutput("NBD at nbd://(\\S+)\\R"));
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public OutputStream input() {
        return process.getOutputStream();
    }

    public void signal(String name) throws IOException {
        signal(name, handle());
    }

    public static void signal(String name, ProcessHandle target) throws IOException {
        run("sh", "-c", "kill -" + name + " " + target.pid());
    }

    public Outcome finish() throws IOException {
        return finish(PATIENCE);
    }

    public Outcome finish(Duration patience) throws IOException {
        process.onExit().orTimeout(patience.toSeconds(), SECONDS).join();
        return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    /** SIGKILL, to this process alone. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() throws IOException {
        List<ProcessHandle> descendants = process.descendants().toList();
        kill();
        descendants.forEach(ProcessHandle::destroyForcibly);
        Files.deleteIfExists(out);
        Files.deleteIfExists(err);
    }
}
