package io.duedisk.cli;

import io.duedisk.disk.DiskModel;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Durations;
import io.duedisk.text.Printable;
import io.duedisk.text.Sizes;
import io.duedisk.wire.Message;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that describe a disk. */
public final class DiskOptions {
    public static final int PAGE_BYTES = 4096;

    private static final int MOST_TRACKS = 10_000_000;

    @Option(names = "--tracks", paramLabel = "N", description = "Tracks on the disk (default: 1000).")
    private int tracks = DiskModel.PAPER.tracks();

    @Option(
            names = "--track-size",
            paramLabel = "SIZE",
            description = "Bytes a track, a multiple of 4KiB (default: 256KiB).")
    private String trackSize = Integer.toString(DiskModel.PAPER.trackBytes());

    @Option(
            names = "--seek-factor",
            paramLabel = "TIME",
            description = "A seek of n tracks takes this times the root of n (default: 0.6ms).")
    private Duration seekFactor = Duration.ofNanos(DiskModel.PAPER.seekFactorNanos());

    @Option(
            names = "--disk-constant",
            paramLabel = "TIME",
            description = "Rotation and transfer time of every access (default: 15ms).")
    private Duration diskConstant = Duration.ofNanos(DiskModel.PAPER.diskConstantNanos());

    public DiskModel model() {
        long trackBytes = BadInputException.naming("--track-size", trackSize, Sizes::parseBytes);
        if (trackBytes == 0 || trackBytes % PAGE_BYTES != 0 || trackBytes > Message.MAX_TRANSFER_BYTES) {
            throw new BadInputException("--track-size: " + trackSize + " is not a multiple of 4KiB from 4KiB to 32MiB");
        }
        int trackCount = Cli.count("--tracks", tracks, 1, MOST_TRACKS);
        try {
            return new DiskModel(trackCount, (int) trackBytes, seekFactor.toNanos(), diskConstant.toNanos());
        } catch (IllegalArgumentException e) {
            throw new BadInputException(Printable.cause(e));
        }
    }

    /** The options that give another process this disk. */
    public static List<String> arguments(DiskModel model) {
        return List.of(
                "--tracks=" + model.tracks(),
                "--track-size=" + model.trackBytes(),
                "--seek-factor=" + Durations.format(model.seekFactorNanos()),
                "--disk-constant=" + Durations.format(model.diskConstantNanos()));
    }

    public static String describe(DiskModel model) {
        return model.tracks() + " tracks of " + Sizes.format(model.trackBytes()) + ", access "
                + Durations.format(model.diskConstantNanos()) + " + " + Durations.format(model.seekFactorNanos())
                + " * sqrt(seek)";
    }
}
