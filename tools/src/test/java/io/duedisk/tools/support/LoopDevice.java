package io.duedisk.tools.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A loop device over a test's own file. Without root and loop devices the test is skipped, even in CI. */
public final class LoopDevice implements AutoCloseable {
    private final Path device;

    public LoopDevice(Path file, String... options) throws IOException {
        assumeTrue(Files.isWritable(Path.of("/dev/loop-control")), "loop devices need root");
        List<String> command = new ArrayList<>(List.of(Child.require("losetup"), "--find", "--show", file.toString()));
        command.addAll(List.of(options));
        try (Child losetup = new Child(Map.of(), command)) {
            Outcome outcome = losetup.finish();
            assumeTrue(outcome.status() == 0, outcome.err());
            device = Path.of(outcome.out().strip());
        }
    }

    public Path path() {
        return device;
    }

    @Override
    public void close() throws IOException {
        Child.run("losetup", "--detach", device.toString());
    }
}
