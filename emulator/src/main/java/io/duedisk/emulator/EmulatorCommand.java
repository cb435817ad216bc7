package io.duedisk.emulator;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.platform.cli.ListenOptions;
import io.duedisk.platform.cli.StopSignal;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.Sizes;
import io.duedisk.wire.Secret;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk emulator}. */
@Command(
        name = "emulator",
        description = "Emulate the disk in real time, or serve a real one, for one daemon.",
        footer = {
            "  duedisk emulator --disk nearline-8tb --data disk0",
            "  duedisk emulator --seek-factor 0 --disk-constant 0",
            "  duedisk emulator --real-disk /dev/sdX --disk mine.disk"
        })
public final class EmulatorCommand extends BaseCommand {
    /** Standard output gets one line, once the emulator is ready: this, and then its address. */
    public static final String READY = "emulator listening on ";

    private static final Logger LOG = LoggerFactory.getLogger(EmulatorCommand.class);

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The port for the daemon; 0 picks a free one (default: 7421).")
    private int port = 7421;

    @Mixin
    private ListenOptions listen;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the disk in DIR/disk.img (default: in memory, lost on exit).")
    private @Nullable Path data;

    @Mixin(name = "Disk")
    private DiskOptions disk;

    @Mixin(name = "Real disk")
    private RealDiskOptions realDisk;

    @Mixin
    GroupedHelp groupedHelp;

    /**
     * For {@code up}: stop when standard input closes, and not before. Ctrl-C reaches the whole process group, and the
     * daemon needs its disk until it has drained; and however the parent ends, the pipe closes, so no orphan is left.
     */
    @Option(names = "--supervised", hidden = true)
    private boolean supervised;

    public static void main(String[] args) {
        Cli.exit(new CommandLine(new EmulatorCommand()), args);
    }

    @Override
    public Integer call() throws IOException {
        Optional<RealDiskConfig> real = realDisk.config(disk, data);
        Secret secret = listen.secret();
        Endpoint endpoint = listen.endpoint(port, secret);
        CompletableFuture<Boolean> stop = StopSignal.listen();
        WarmUp.run();
        try (Emulator emulator = real.isPresent() ? serve(real.get(), endpoint, secret) : emulate(endpoint, secret)) {
            // What start-up has built would otherwise be copied by the first collections, in pauses of several ms.
            System.gc();
            out().println(READY + emulator.endpoint());
            if (supervised) {
                System.in.transferTo(OutputStream.nullOutputStream());
            } else {
                stop.join();
            }
        }
        return Cli.OK;
    }

    private Emulator emulate(Endpoint endpoint, Secret secret) throws IOException {
        Mechanics mechanics = disk.given() || data == null
                ? disk.mechanics()
                : ImageLabel.driveIn(data).orElseGet(disk::mechanics);
        Emulator emulator = Emulator.start(mechanics, data, endpoint, secret);
        String place = data == null
                ? "memory, up to " + Sizes.format(Emulator.memoryLimitBytes()) + " of data"
                : data.toString();
        LOG.info("the disk: {}, in {}", mechanics.description(), place);
        return emulator;
    }

    private static Emulator serve(RealDiskConfig real, Endpoint endpoint, Secret secret) throws IOException {
        Emulator emulator = Emulator.start(real, endpoint, secret);
        LOG.info(
                "the disk: {}, {}, with the id {}",
                real.path(),
                real.writable() ? "WRITABLE" : "read-only",
                emulator.diskId());
        return emulator;
    }
}
