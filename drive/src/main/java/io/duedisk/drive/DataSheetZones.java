package io.duedisk.drive;

import static io.duedisk.platform.text.Numbers.millions;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The platters that a data sheet implies: zones of equal width, whose rates fall evenly unless it gives the middle one. */
final class DataSheetZones {
    private static final int HEADS = 8;
    private static final int ZONES = 16;

    // No real drive is outside these two.
    private static final long FASTEST_BYTES_PER_SECOND = 400_000_000;
    private static final long LEAST_SECONDS_TO_READ = 180;

    private DataSheetZones() {}

    static Geometry read(ProfileFields fields, long busBytesPerSecond) {
        long capacity = fields.required("capacity", Capacities::parseBytes);
        int rpm = fields.required("rpm", Quantities::rpm);
        int heads = fields.optional("heads", Quantities::heads).orElse(HEADS);
        long outerRate = fields.required("outer-mb-per-s", Quantities::bytesPerSecond);
        long innerRate = fields.required("inner-mb-per-s", Quantities::bytesPerSecond);
        if (innerRate > outerRate) {
            throw fields.error("inner-mb-per-s", "it cannot be above the outer rate, " + millions(outerRate));
        }
        if (outerRate > busBytesPerSecond) {
            throw fields.error("outer-mb-per-s", "it cannot be above bus-mb-per-s, " + millions(busBytesPerSecond));
        }
        if (outerRate > FASTEST_BYTES_PER_SECOND) {
            fields.doubt(
                    "outer-mb-per-s",
                    "no single arm reads this fast. It may be the interface's rate, or in"
                            + " megabits; give the sustained rate in MB/s");
        }
        if (capacity / outerRate < LEAST_SECONDS_TO_READ) {
            // 4.000 GB is 4 TB in much of the world. An old drive's 4.294 GB does not come here.
            fields.required("capacity", text -> Quantities.unambiguous(Capacities.amountOf(text)));
            fields.doubt(
                    "capacity",
                    Capacities.format(capacity) + " is far too small for a drive of this speed; check the unit");
        }
        double outer = sectorsPerTrack(fields, "outer-mb-per-s", outerRate, rpm);
        double inner = sectorsPerTrack(fields, "inner-mb-per-s", innerRate, rpm);
        long middleRate =
                fields.optional("middle-mb-per-s", Quantities::bytesPerSecond).orElse(innerRate);
        if (middleRate < innerRate || middleRate > outerRate) {
            throw fields.error("middle-mb-per-s", "it must be between the inner rate and the outer");
        }
        double bulge = fields.has("middle-mb-per-s")
                ? sectorsPerTrack(fields, "middle-mb-per-s", middleRate, rpm) - (outer + inner) / 2
                : 0;
        double meanBulge = bulge
                * IntStream.range(0, ZONES).mapToDouble(DataSheetZones::arch).sum()
                / ZONES;
        double tracks = (double) capacity / Geometry.SECTOR_BYTES / ((outer + inner) / 2 + meanBulge);
        if (tracks < 4 * ZONES * heads || tracks > 0.99 * Geometry.MOST_TRACKS) {
            throw fields.error(
                    "capacity",
                    "at these rates it makes " + Math.round(tracks) + " tracks, which is too "
                            + (tracks < 4 * ZONES * heads ? "few for " + heads + " heads" : "many"));
        }
        List<Geometry.Zone> zones = new ArrayList<>();
        for (int zone = 0; zone < ZONES - 1; zone++) {
            int sectors = (int) Math.round(outer + (inner - outer) * zone / (ZONES - 1) + bulge * arch(zone));
            zones.add(new Geometry.Zone((int) (tracks / heads / ZONES), sectors));
        }
        long bytesLeft = capacity - new Geometry(rpm, heads, zones).bytes();
        int sectors = (int) Math.round(inner);
        double cylinders = Math.ceil((double) bytesLeft / Geometry.SECTOR_BYTES / sectors / heads);
        zones.add(new Geometry.Zone((int) Math.max(1, cylinders), sectors));
        return new Geometry(rpm, heads, List.copyOf(zones));
    }

    /** A parabola that is 0 at the outer and the inner zone, and 1 halfway. */
    private static double arch(int zone) {
        return 4.0 * zone * (ZONES - 1 - zone) / ((ZONES - 1) * (ZONES - 1));
    }

    private static double sectorsPerTrack(ProfileFields fields, String key, long bytesPerSecond, int rpm) {
        double sectors = (double) bytesPerSecond * 60 / rpm / Geometry.SECTOR_BYTES;
        // With fewer, rounding to whole sectors would move the rate by more than 3%.
        if (sectors < 17 || sectors > Geometry.MOST_SECTORS_PER_TRACK) {
            throw fields.error(
                    key, "at " + rpm + " rpm it makes " + Math.round(sectors) + " sectors a track, which no drive has");
        }
        return sectors;
    }
}
