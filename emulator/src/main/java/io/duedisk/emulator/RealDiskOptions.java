package io.duedisk.emulator;

import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that put a real disk in the place of an emulated one. */
public final class RealDiskOptions {
    @Option(
            names = "--real-disk",
            paramLabel = "PATH",
            description = "Serve this block device or file at its own speed, read-only unless --writable. --disk then"
                    + " describes it to the policies (default: a typical 7,200 rpm drive).")
    private @Nullable Path path;

    @Option(names = "--writable", description = "Let clients OVERWRITE the real disk. One that is in use is refused.")
    private boolean writable;

    @Option(
            names = "--disk-id",
            paramLabel = "UUID",
            description =
                    "Vouch that the real disk is the one that had this id, so that its buffered writes are replayed.")
    private @Nullable UUID id;

    /** The options that give another process the same disk. */
    public List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        checkedPath().ifPresent(given -> arguments.add("--real-disk=" + given));
        if (writable) {
            arguments.add("--writable");
        }
        if (id != null) {
            arguments.add("--disk-id=" + id);
        }
        return arguments;
    }

    /** Empty for an emulated disk. */
    Optional<RealDiskConfig> config(DiskOptions disk, @Nullable Path data) {
        return checkedPath()
                .map(given -> new RealDiskConfig(
                        given,
                        writable,
                        Optional.ofNullable(id),
                        disk.given() ? Optional.of(disk.mechanics()) : Optional.empty(),
                        data == null ? List.of(stateFolder()) : List.of(stateFolder(), data)));
    }

    private Optional<Path> checkedPath() {
        if (path == null && (writable || id != null)) {
            throw new BadInputException((writable ? "--writable" : "--disk-id") + " needs --real-disk");
        }
        return Optional.ofNullable(path);
    }

    /** A real disk can be served with one {@code --data} and then with another, and the fence must know of both. */
    private static Path stateFolder() {
        String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
        Path given = Path.of(System.getenv().getOrDefault("XDG_STATE_HOME", ""));
        return (given.isAbsolute() ? given : Path.of(home, ".local", "state")).resolve("duedisk");
    }
}
