package io.duedisk.drive;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import java.util.List;

/** The profile of the paper's kind of disk. Its keys are the options of the same names. */
public final class PaperForm {
    static final List<String> KEYS = List.of("tracks", "track-size", "seek-factor", "disk-constant");

    static final int MOST_TRACKS = 10_000_000;

    private PaperForm() {}

    static PaperMechanics read(ProfileFields fields) {
        fields.allowOnly(KEYS, List.of(), "the paper's kind of disk");
        return new PaperMechanics(new DiskModel(
                fields.required("tracks", PaperForm::tracks),
                fields.required("track-size", PaperForm::trackBytes),
                fields.required("seek-factor", PaperForm::nanos),
                fields.required("disk-constant", PaperForm::nanos)));
    }

    public static int tracks(String text) {
        return Quantities.count(text, 1, MOST_TRACKS);
    }

    public static int trackBytes(String text) {
        long bytes = Sizes.parseBytes(text);
        if (bytes == 0 || bytes % Sizes.PAGE_BYTES != 0 || bytes > Sizes.LARGEST_REQUEST_BYTES) {
            throw new BadInputException(Printable.quote(text) + " is not a multiple of 4KiB from 4KiB to 32MiB");
        }
        return (int) bytes;
    }

    private static long nanos(String text) {
        long nanos = Durations.parseNanos(text);
        if (nanos > Geometry.MINUTE_NANOS) {
            throw new BadInputException(Printable.quote(text) + " is too long; 60s is the most");
        }
        return nanos;
    }
}
