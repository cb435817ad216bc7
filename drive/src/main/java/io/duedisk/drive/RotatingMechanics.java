package io.duedisk.drive;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Numbers;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A drive with a seek curve, turning platters, zones, a bus and one read-ahead segment, which writes through. It follows
 * Ruemmler and Wilkes, "An introduction to disk drive modeling" (1994), without skews and spare sectors.
 */
public final class RotatingMechanics implements Mechanics {
    static final int SMALL_READ_BYTES = 4096;

    /** The most that rounding its parts can add to an access. */
    private static final long ROUNDING_NANOS = 4;

    private final String name;
    private final Geometry geometry;
    private final SeekCurve seekCurve;
    private final Controller controller;
    private final Firmware firmware;

    private final Platters platters;
    private final Polyline seeks;
    private final Polyline leastSeeks;
    private final double busNanosPerByte;
    private final int trackShift;
    private final double leastCylindersPerTrack;
    private final long readAheadTracks;
    private final long averageNanos;
    private final long longestNanos;
    private final DiskModel layout;

    RotatingMechanics(String name, Geometry geometry, SeekCurve seekCurve, Controller controller, Firmware firmware) {
        this.name = name;
        this.geometry = geometry;
        this.seekCurve = seekCurve;
        this.controller = controller;
        this.firmware = firmware;
        platters = new Platters(geometry);
        seeks = seekCurve.polyline();
        leastSeeks = seekCurve.lowerBound().polyline();
        busNanosPerByte = controller.busNanosPerByte();

        // A power of two, so that aligned requests are seldom split.
        double meanTrackBytes = (double) geometry.bytes() / (double) geometry.tracks();
        int trackBytes = Math.max(SMALL_READ_BYTES, Integer.highestOneBit((int) (meanTrackBytes * Math.sqrt(2))));
        trackShift = Integer.numberOfTrailingZeros(trackBytes);
        leastCylindersPerTrack =
                trackBytes * platters.leastNanosPerByte() / geometry.revolutionNanos() / geometry.heads();
        readAheadTracks = tracksFor(controller.readAheadBytes());
        averageNanos = meanSmallReadNanos();
        longestNanos = slowestAccessNanos(trackBytes);
        layout = closestModel((int) tracksFor(geometry.bytes()), trackBytes);
    }

    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        ArmState last = (ArmState) state;
        boolean streams = offset == last.endOffset() && startNanos - last.endNanos() <= 0;
        return !write && last.isReadingAhead(offset)
                ? fromSegment(last, startNanos, streams, offset, length)
                : fromPlatters(last, startNanos, streams, write, offset, length);
    }

    private Timing fromPlatters(
            ArmState last, long startNanos, boolean streams, boolean write, long offset, int length) {
        long first = platters.positionOf(offset);
        long readyNanos = streams ? last.endNanos() : startNanos + controller.overheadNanos();
        long seekNanos = 0;
        long rotationNanos = 0;
        if (!streams) {
            int cylinder = platters.cylinderBefore(last.positionAt(startNanos));
            seekNanos = positioningNanos(Math.abs(platters.cylinderAfter(first) - cylinder));
            rotationNanos = platters.rotationNanos(first, startNanos, controller.overheadNanos() + seekNanos);
        }
        long leadNanos = seekNanos + rotationNanos;
        long end = offset + length;
        long past = platters.positionOf(end);
        // A write's data crosses the bus while the head is on its way.
        long transferNanos = Math.max(past - first, busNanos(length) - (write ? leadNanos : 0));
        long endNanos = readyNanos + leadNanos + transferNanos;
        ArmState next = write
                ? restingAfter(end, endNanos, past)
                : readingAhead(offset, end, endNanos, 0, readyNanos + leadNanos - first, past);
        return new Timing(
                startNanos, endNanos, seekTracks(last, offset), seekNanos, rotationNanos, transferNanos, false, next);
    }

    private Timing fromSegment(ArmState last, long startNanos, boolean streams, long offset, int length) {
        long readyNanos = streams ? last.endNanos() : startNanos + controller.hitOverheadNanos();
        long head = last.positionAt(streams ? readyNanos : startNanos);
        long originNanos = last.originNanos();
        if (streams) {
            originNanos = readyNanos - head;
        } else if (head == last.toPosition()) {
            // The segment was full, so read-ahead resumes when its end next passes under the head.
            originNanos = readyNanos + platters.rotationNanos(head, startNanos, controller.hitOverheadNanos()) - head;
        }
        long end = offset + length;
        long first = platters.positionOf(offset);
        long past = platters.positionOf(end);
        long untilFirst = first < head ? 0 : Math.max(0, originNanos + first - readyNanos);
        long untilLast = past <= head ? 0 : originNanos + past - readyNanos;
        long nanos = Math.max(busNanos(length), untilLast);
        ArmState next =
                readingAhead(offset, end, readyNanos + nanos, last.segmentEnd(), originNanos, Math.max(head, past));
        return new Timing(
                startNanos,
                readyNanos + nanos,
                seekTracks(last, offset),
                0,
                untilFirst,
                nanos - untilFirst,
                !streams,
                next);
    }

    private ArmState readingAhead(
            long offset, long end, long endNanos, long oldSegmentEnd, long originNanos, long head) {
        long segmentEnd = Math.max(oldSegmentEnd, Math.min(end + controller.readAheadBytes(), layout.sizeBytes()));
        return new ArmState(
                trackBefore(end),
                end,
                endNanos,
                offset,
                segmentEnd,
                originNanos,
                head,
                platters.positionOf(segmentEnd));
    }

    ArmState restingAfter(long end, long endNanos, long position) {
        return ArmState.resting(trackBefore(end), end, endNanos, position);
    }

    int seekTracks(ArmState last, long offset) {
        return Math.abs((int) (offset >> trackShift) - last.track());
    }

    long positioningNanos(int cylinders) {
        return Math.max(controller.minPositionNanos(), seeks.at(cylinders));
    }

    long busNanos(int bytes) {
        return (long) (bytes * busNanosPerByte + 0.5);
    }

    private int trackBefore(long offset) {
        return (int) ((offset - 1) >> trackShift);
    }

    private long tracksFor(long bytes) {
        return ((bytes - 1) >> trackShift) + 1;
    }

    @Override
    public DiskModel layout() {
        return layout;
    }

    @Override
    public boolean hasAngle() {
        return true;
    }

    @Override
    public Mechanics blind() {
        return new BlindMechanics(this);
    }

    @Override
    public Firmware firmware() {
        return firmware;
    }

    @Override
    public long[] encode(DriveState state) {
        return ((ArmState) state).words();
    }

    @Override
    public DriveState decode(long[] words) {
        return ArmState.fromWords(words, layout.tracks());
    }

    @Override
    public DriveState restingAt(int track) {
        return ArmState.resting(track, -1, 0, platters.positionOf(layout.startOf(track) + Geometry.SECTOR_BYTES));
    }

    @Override
    public long leastNanos(int seekTracks, long bytes) {
        double nanos = (double) bytes * busNanosPerByte;
        // A nearer access may be sequential or a cache hit, and read-ahead may have moved the arm towards it.
        long tracksBetween = seekTracks - readAheadTracks - 1;
        if (tracksBetween > 0) {
            long seekNanos = leastSeeks.at((long) ((double) tracksBetween * leastCylindersPerTrack));
            long leadNanos = controller.overheadNanos() + Math.max(controller.minPositionNanos(), seekNanos);
            nanos = Math.max(nanos, (double) leadNanos + (double) bytes * platters.leastNanosPerByte());
        }
        // Each piece of a long request is rounded separately.
        return Math.max(0, (long) nanos - tracksFor(bytes) - 1);
    }

    @Override
    public long longestNanos() {
        return longestNanos;
    }

    @Override
    public long averageNanos() {
        return averageNanos;
    }

    private long meanSmallReadNanos() {
        double positioning = Arrays.stream(platters.randomSeekDistances())
                .mapToLong(this::positioningNanos)
                .average()
                .orElseThrow();
        double nanosPerByte = (double) platters.positionOf(geometry.bytes()) / (double) geometry.bytes();
        double transfer = SMALL_READ_BYTES * Math.max(nanosPerByte, busNanosPerByte);
        return controller.overheadNanos() + Math.round(positioning + geometry.revolutionNanos() / 2 + transfer);
    }

    private long slowestAccessNanos(int bytes) {
        long miss = controller.overheadNanos() + Math.max(controller.minPositionNanos(), seekCurve.longestNanos());
        long hit = controller.hitOverheadNanos()
                + (long) ((double) controller.readAheadBytes() * platters.mostNanosPerByte());
        double transfer = bytes * Math.max(platters.mostNanosPerByte(), busNanosPerByte);
        return Math.max(miss, hit) + (long) (geometry.revolutionNanos() + transfer) + ROUNDING_NANOS;
    }

    /** The paper's kind of disk that agrees with this one on the shortest seek, and on the average. */
    private DiskModel closestModel(int tracks, int trackBytes) {
        long nearest = controller.overheadNanos() + positioningNanos(1) + (long) (geometry.revolutionNanos() / 2);
        long constant = Math.min(nearest, averageNanos);
        long seekFactor = Math.round((double) (averageNanos - constant) / Math.sqrt(tracks / 3.0));
        return new DiskModel(tracks, trackBytes, seekFactor, constant);
    }

    Geometry geometry() {
        return geometry;
    }

    Platters platters() {
        return platters;
    }

    Controller controller() {
        return controller;
    }

    /** The mean seek between two random bytes. */
    public long averageSeekNanos() {
        return Math.round(Arrays.stream(platters.randomSeekDistances())
                .mapToLong(seeks::at)
                .average()
                .orElseThrow());
    }

    /** The seek from the first cylinder to the last. */
    public long fullSeekNanos() {
        return seeks.at(geometry.cylinders() - 1);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return name + ", " + Capacities.format(layout.sizeBytes()) + " at " + geometry.rpm() + " rpm, "
                + megabytesPerSecond(geometry.outermost()) + " to " + megabytesPerSecond(geometry.innermost())
                + " MB/s, average access " + Numbers.format((double) averageNanos / 1e6, 1) + "ms";
    }

    private String megabytesPerSecond(Geometry.Zone zone) {
        double rate = 1e3 / Math.max(geometry.nanosPerByte(zone), busNanosPerByte);
        return Numbers.format(rate, rate < 100 ? 1 : 0);
    }

    @Override
    public String profile() {
        return MeasuredForm.print(name, geometry, seekCurve, controller) + FirmwareForm.print(firmware, geometry.rpm());
    }

    @Override
    public boolean hasSameHardware(Mechanics other) {
        return other instanceof RotatingMechanics drive
                && geometry.equals(drive.geometry)
                && seekCurve.equals(drive.seekCurve)
                && controller.equals(drive.controller);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RotatingMechanics drive && hasSameHardware(drive) && firmware.equals(drive.firmware);
    }

    @Override
    public int hashCode() {
        return Objects.hash(geometry, seekCurve, controller, firmware);
    }

    @Override
    public String toString() {
        return description();
    }
}
