package io.duedisk.drive.cli;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperForm;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profile;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that describe a disk. */
public final class DiskOptions {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--disk",
            paramLabel = "NAME|FILE",
            description =
                    "paper (the default), nearline-8tb, nearline-22tb, nearline-24tb, sas-15k, or a profile; see 'duedisk disk'."
                            + " The next four options change the paper's disk.")
    private @Nullable String disk;

    @Option(names = "--tracks", paramLabel = "N", description = "Tracks on the disk (default: 1000).")
    private @Nullable String tracks;

    @Option(
            names = "--track-size",
            paramLabel = "SIZE",
            description = "Bytes a track, a multiple of 4KiB (default: 256KiB).")
    private @Nullable String trackSize;

    @Option(
            names = "--seek-factor",
            paramLabel = "TIME",
            description = "A seek of n tracks takes this times the square root of n (default: 0.6ms).")
    private @Nullable Duration seekFactor;

    @Option(
            names = "--disk-constant",
            paramLabel = "TIME",
            description = "Rotation and transfer time of every access (default: 15ms).")
    private @Nullable Duration diskConstant;

    /** How a process hands its disk to a child, with no file that could change or vanish in between. */
    @Option(names = "--disk-profile", hidden = true)
    private @Nullable String profile;

    /** Kept, because a profile may come from a pipe, and its warnings are printed once. */
    private @Nullable Mechanics mechanics;

    private List<String> firmwareDefaults = List.of();

    /** Whether any of the options was given. If not, an image's stored profile applies. */
    public boolean given() {
        return disk != null || profile != null || paperOption().isPresent();
    }

    /** The file that describes the disk, if any, keyed by its description in errors. */
    public Map<String, Path> inputs() {
        return disk == null ? Map.of() : Profiles.inputs(disk);
    }

    public Mechanics mechanics() {
        if (profile != null) {
            return Profiles.parse("--disk-profile", profile);
        }
        if (mechanics == null) {
            mechanics = disk == null ? paperKind(DiskModel.PAPER) : named(disk);
        }
        return mechanics;
    }

    /** For results that use the drive's queue or write cache. Empty if the profile describes both in full. */
    public Optional<String> firmwareNote() {
        if (!mechanics().hasAngle() || firmwareDefaults.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                "note: the profile leaves out " + firmwareDefaults.size()
                        + " figures of the drive's queue, hints and caches, so typical ones were assumed; 'duedisk disk' lists them");
    }

    private Mechanics named(String presetOrFile) {
        Profile read =
                BadInputException.naming("--disk", presetOrFile, name -> Profiles.read(name, Profiles.text(name)));
        read.doubts().forEach(doubt -> spec.commandLine().getErr().println("warning: " + doubt));
        firmwareDefaults = read.firmwareDefaults();
        Mechanics named = read.mechanics();
        if (!named.hasAngle()) {
            return paperKind(named.layout());
        }
        Optional<String> option = paperOption();
        if (option.isPresent()) {
            throw new BadInputException(option.get() + " describes the paper's kind of disk, and cannot go with --disk "
                    + Printable.line(presetOrFile) + "; edit the profile that 'duedisk disk' prints instead");
        }
        return named;
    }

    private Optional<String> paperOption() {
        if (tracks != null) {
            return Optional.of("--tracks");
        } else if (trackSize != null) {
            return Optional.of("--track-size");
        } else if (seekFactor != null) {
            return Optional.of("--seek-factor");
        }
        return diskConstant != null ? Optional.of("--disk-constant") : Optional.empty();
    }

    /** The given disk, changed by the options. */
    private Mechanics paperKind(DiskModel base) {
        int trackCount =
                tracks == null ? base.tracks() : BadInputException.naming("--tracks", tracks, PaperForm::tracks);
        int trackBytes = trackSize == null
                ? base.trackBytes()
                : BadInputException.naming("--track-size", trackSize, PaperForm::trackBytes);
        try {
            return new PaperMechanics(new DiskModel(
                    trackCount,
                    trackBytes,
                    seekFactor == null ? base.seekFactorNanos() : seekFactor.toNanos(),
                    diskConstant == null ? base.diskConstantNanos() : diskConstant.toNanos()));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(Printable.cause(e));
        }
    }

    /** The options that give another process the same disk. */
    public List<String> arguments() {
        return given() ? List.of("--disk-profile=" + mechanics().profile()) : List.of();
    }
}
