package io.duedisk.drive;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Encodings;
import io.duedisk.platform.text.Printable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds and reads descriptions of disks. Every refusal is a {@link BadInputException} that names the line and the cause. */
public final class Profiles {
    public static final List<String> PRESETS =
            List.of("paper", "nearline-8tb", "nearline-22tb", "nearline-24tb", "sas-15k");

    private static final int LONGEST_FILE_BYTES = 1 << 20;

    private static final Pattern DEVICE = Pattern.compile(
            "/dev/(?:(?:[shv]d|xvd)[a-z]+\\d*|(?:nvme|mmcblk|loop|nbd|md|dm-|r?disk|mapper/).+)|nbd://.+");

    private Profiles() {}

    /** A preset, in any letter case, or else a file. */
    public static Mechanics load(String presetOrFile) {
        return parse(presetOrFile, text(presetOrFile));
    }

    /** The file that {@link #load} would read, keyed by its description in errors. Empty for a preset. */
    public static Map<String, Path> inputs(String presetOrFile) {
        return isPreset(presetOrFile) ? Map.of() : Map.of("disk's profile", Path.of(presetOrFile));
    }

    private static boolean isPreset(String name) {
        return PRESETS.contains(name.toLowerCase(Locale.ROOT));
    }

    /** The profile that {@link #load} reads, with its comments. */
    public static String text(String presetOrFile) {
        if (DEVICE.matcher(presetOrFile).matches()) {
            throw new BadInputException(Printable.quote(presetOrFile) + " is a device, not a profile; run 'duedisk"
                    + " measure " + Printable.line(presetOrFile) + " --out mine.disk', and give --disk mine.disk");
        }
        String preset = presetOrFile.toLowerCase(Locale.ROOT);
        try (InputStream in = isPreset(preset)
                ? Objects.requireNonNull(Profiles.class.getResourceAsStream(preset + ".disk"))
                : Files.newInputStream(Path.of(presetOrFile))) {
            byte[] bytes = in.readNBytes(LONGEST_FILE_BYTES + 1);
            if (bytes.length > LONGEST_FILE_BYTES) {
                throw new BadInputException(Printable.line(presetOrFile) + ": over 1MiB is too long for a profile");
            }
            StringWriter text = new StringWriter();
            Encodings.reader(new ByteArrayInputStream(bytes)).transferTo(text);
            return text.toString();
        } catch (NoSuchFileException | InvalidPathException e) {
            throw new BadInputException(Printable.quote(presetOrFile)
                    + " is neither a file nor a preset; the presets are " + String.join(", ", PRESETS)
                    + ". For your own drive, run 'duedisk measure'; or to write a profile from its data sheet, run"
                    + " 'duedisk disk nearline-8tb > mine.disk', edit that, and give --disk mine.disk");
        } catch (IOException e) {
            throw new BadInputException("cannot read " + Printable.quote(presetOrFile) + ": " + Printable.cause(e));
        }
    }

    /**
     * Reads a profile in any form, such as that of {@link Mechanics#profile}.
     *
     * @param source where the text is from: errors start with it, and a drive without a name is called after it
     */
    public static Mechanics parse(String source, String text) {
        return read(source, text).mechanics();
    }

    /** As {@link #parse}, with what a user should be told about the profile. */
    public static Profile read(String source, String text) {
        ProfileFields fields = new ProfileFields(Printable.line(source), text);
        long paper = fields.countOf(PaperForm.KEYS);
        long measured = fields.countOf(MeasuredForm.KEYS);
        long dataSheet = fields.countOf(DataSheetForm.KEYS);
        // Choose the form that has most of the keys, so that an error names the one wrong key.
        if (paper > Math.max(measured, dataSheet)) {
            return new Profile(PaperForm.read(fields), List.of(), List.of());
        }
        String name = DriveNames.of(fields.optional("name", given -> given), source);
        Mechanics drive = measured > dataSheet ? MeasuredForm.read(name, fields) : DataSheetForm.read(name, fields);
        return new Profile(drive, fields.doubts(), FirmwareForm.defaulted(fields, drive.firmware()));
    }

    /** Any rotating drive as the keys and values of a data sheet, with all of its firmware's. */
    public static Map<String, String> dataSheetOf(RotatingMechanics drive) {
        Map<String, String> figures = DataSheetForm.figuresOf(drive);
        figures.putAll(FirmwareForm.figuresOf(drive.firmware()));
        return figures;
    }

    /** What a peer needs besides the layout to know the drive: nothing for the paper's kind of disk, or for none. */
    public static String forPeer(@Nullable Mechanics drive, int protocolVersion) {
        if (drive == null || !drive.hasAngle()) {
            return "";
        }
        // Earlier versions refuse the firmware's keys.
        return protocolVersion < 3 ? FirmwareForm.removedFrom(drive.profile()) : drive.profile();
    }

    /** The drive that a peer described by its layout and the text of {@link #forPeer}. */
    public static Mechanics fromPeer(DiskModel layout, String profile) {
        Mechanics drive = profile.isEmpty() ? new PaperMechanics(layout) : parse("the disk's profile", profile);
        if (drive.layout().tracks() != layout.tracks() || drive.layout().trackBytes() != layout.trackBytes()) {
            throw new BadInputException("the disk's profile is of another size than the disk");
        }
        return drive;
    }
}
