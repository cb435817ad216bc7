package io.duedisk.drive;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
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

    /**
     * Where the last access ended, and the read-ahead segment. The segment runs from {@code segmentStart} up to {@code
     * segmentEnd}, and is empty after a write. The head is at {@code fromPosition} or beyond, passes a position {@code p} at
     * {@code originNanos + p}, and stops at {@code toPosition}.
     */
    record State(
            int track,
            long endOffset,
            long endNanos,
            long segmentStart,
            long segmentEnd,
            long originNanos,
            long fromPosition,
            long toPosition)
            implements DriveState {

        static State resting(int track, long endOffset, long endNanos, long position) {
            return new State(track, endOffset, endNanos, 0, 0, 0, position, position);
        }

        boolean isReadingAhead(long offset) {
            // One test of both signs, which the processor predicts far better than two.
            return ((offset - segmentStart) | (segmentEnd - 1 - offset)) >= 0;
        }

        long positionAt(long nanos) {
            return Math.max(fromPosition, Math.min(toPosition, nanos - originNanos));
        }
    }

    private final String name;
    private final Geometry geometry;
    private final SeekCurve seekCurve;
    private final Controller controller;
    private final Firmware firmware;

    private final Platters platters;
    private final Polyline seeks;
    private final Polyline leastSeeks;
    private final SeekTable seekTable;
    private final double busNanosPerByte;
    private final double leastNanosPerByte;
    private final double mostNanosPerByte;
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
        seekTable = new SeekTable(this::positioningNanos);
        busNanosPerByte = controller.busNanosPerByte();
        DoubleSummaryStatistics nanosPerByte =
                geometry.zones().stream().mapToDouble(geometry::nanosPerByte).summaryStatistics();
        leastNanosPerByte = nanosPerByte.getMin();
        mostNanosPerByte = nanosPerByte.getMax();

        // A power of two, so that aligned requests are seldom split.
        double meanTrackBytes = (double) geometry.bytes() / (double) geometry.tracks();
        int trackBytes = Math.max(SMALL_READ_BYTES, Integer.highestOneBit((int) (meanTrackBytes * Math.sqrt(2))));
        trackShift = Integer.numberOfTrailingZeros(trackBytes);
        leastCylindersPerTrack = trackBytes * leastNanosPerByte / geometry.revolutionNanos() / geometry.heads();
        readAheadTracks = tracksFor(controller.readAheadBytes());
        averageNanos = meanSmallReadNanos();
        longestNanos = slowestAccessNanos(trackBytes);
        layout = closestModel((int) tracksFor(geometry.bytes()), trackBytes);
    }

    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        State last = (State) state;
        boolean streams = offset == last.endOffset && startNanos - last.endNanos <= 0;
        return !write && last.isReadingAhead(offset)
                ? fromSegment(last, startNanos, streams, offset, length)
                : fromPlatters(last, startNanos, streams, write, offset, length);
    }

    private Timing fromPlatters(State last, long startNanos, boolean streams, boolean write, long offset, int length) {
        long first = platters.positionOf(offset);
        long readyNanos = streams ? last.endNanos : startNanos + controller.overheadNanos();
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
        State next = write
                ? State.resting(trackBefore(end), end, endNanos, past)
                : readingAhead(offset, end, endNanos, 0, readyNanos + leadNanos - first, past);
        return new Timing(
                startNanos, endNanos, seekTracks(last, offset), seekNanos, rotationNanos, transferNanos, false, next);
    }

    private Timing fromSegment(State last, long startNanos, boolean streams, long offset, int length) {
        long readyNanos = streams ? last.endNanos : startNanos + controller.hitOverheadNanos();
        long head = last.positionAt(streams ? readyNanos : startNanos);
        long originNanos = last.originNanos;
        if (streams) {
            originNanos = readyNanos - head;
        } else if (head == last.toPosition) {
            // The segment was full, so read-ahead resumes when its end next passes under the head.
            originNanos = readyNanos + platters.rotationNanos(head, startNanos, controller.hitOverheadNanos()) - head;
        }
        long end = offset + length;
        long first = platters.positionOf(offset);
        long past = platters.positionOf(end);
        long untilFirst = first < head ? 0 : Math.max(0, originNanos + first - readyNanos);
        long untilLast = past <= head ? 0 : originNanos + past - readyNanos;
        long nanos = Math.max(busNanos(length), untilLast);
        State next = readingAhead(offset, end, readyNanos + nanos, last.segmentEnd, originNanos, Math.max(head, past));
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

    private State readingAhead(long offset, long end, long endNanos, long oldSegmentEnd, long originNanos, long head) {
        long segmentEnd = Math.max(oldSegmentEnd, Math.min(end + controller.readAheadBytes(), layout.sizeBytes()));
        return new State(
                trackBefore(end),
                end,
                endNanos,
                offset,
                segmentEnd,
                originNanos,
                head,
                platters.positionOf(segmentEnd));
    }

    /** The access as {@link #blind} estimates it. */
    Timing expectedAccess(DriveState state, long startNanos, long offset, int length) {
        State last = (State) state;
        long end = offset + length;
        long first = platters.positionOf(offset);
        long past = platters.positionOf(end);
        long transferNanos = Math.max(past - first, busNanos(length));
        long endNanos = startNanos + transferNanos;
        long seekNanos = 0;
        long rotationNanos = 0;
        if (offset != last.endOffset) {
            int cylinder = platters.cylinderBefore(last.fromPosition);
            seekNanos = positioningNanos(Math.abs(platters.cylinderAfter(first) - cylinder));
            rotationNanos = (long) (geometry.revolutionNanos() / 2);
            endNanos += controller.overheadNanos() + seekNanos + rotationNanos;
        }
        State next = State.resting(trackBefore(end), end, endNanos, past);
        return new Timing(
                startNanos, endNanos, seekTracks(last, offset), seekNanos, rotationNanos, transferNanos, false, next);
    }

    private int seekTracks(State last, long offset) {
        return Math.abs((int) (offset >> trackShift) - last.track);
    }

    long positioningNanos(int cylinders) {
        return Math.max(controller.minPositionNanos(), seeks.at(cylinders));
    }

    private long busNanos(int bytes) {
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
        State s = (State) state;
        return new long[] {
            s.track, s.endOffset, s.endNanos, s.segmentStart, s.segmentEnd, s.originNanos, s.fromPosition, s.toPosition
        };
    }

    @Override
    public DriveState decode(long[] words) {
        if (words.length != 8 || words[0] < 0 || words[0] >= layout.tracks()) {
            throw new IllegalArgumentException("the state is not one of this disk");
        }
        return new State((int) words[0], words[1], words[2], words[3], words[4], words[5], words[6], words[7]);
    }

    @Override
    public DriveState restingAt(int track) {
        return State.resting(track, -1, 0, platters.positionOf(layout.startOf(track) + Geometry.SECTOR_BYTES));
    }

    @Override
    public long leastNanos(int seekTracks, long bytes) {
        double nanos = (double) bytes * busNanosPerByte;
        // A nearer access may be sequential or a cache hit, and read-ahead may have moved the arm towards it.
        long tracksBetween = seekTracks - readAheadTracks - 1;
        if (tracksBetween > 0) {
            long seekNanos = leastSeeks.at((long) ((double) tracksBetween * leastCylindersPerTrack));
            long leadNanos = controller.overheadNanos() + Math.max(controller.minPositionNanos(), seekNanos);
            nanos = Math.max(nanos, (double) leadNanos + (double) bytes * leastNanosPerByte);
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
        long hit = controller.hitOverheadNanos() + (long) ((double) controller.readAheadBytes() * mostNanosPerByte);
        double transfer = bytes * Math.max(mostNanosPerByte, busNanosPerByte);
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

    Controller controller() {
        return controller;
    }

    /** See {@link Place#position}. */
    public long positionOf(long offset) {
        return platters.positionOf(offset);
    }

    public Place placeOf(long offset) {
        long position = platters.positionOf(offset);
        return new Place(
                offset, position, (double) position / platters.revolutionNanos(), platters.cylinderAfter(position));
    }

    public Head headAt(DriveState state, long nanos) {
        return new Head(platters, seekTable, controller.overheadNanos(), (State) state, nanos);
    }

    /** The state after a write that ended at this offset and time. */
    public DriveState restingAfter(long endOffset, long endNanos) {
        return State.resting(trackBefore(endOffset), endOffset, endNanos, platters.positionOf(endOffset));
    }

    /** When the read-ahead after a read will be complete. */
    public long readAheadEndNanos(DriveState state) {
        return ((State) state).originNanos + ((State) state).toPosition;
    }

    /** The time of a command that moves data between the host and a cache. */
    public long cacheTransferNanos(int bytes) {
        return controller.hitOverheadNanos() + busNanos(bytes);
    }

    /** At the mean rate of the platters. */
    public long meanTransferNanos(long bytes) {
        return (long) ((double) bytes * (leastNanosPerByte + mostNanosPerByte) / 2);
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
        return profileWithoutFirmware() + FirmwareForm.print(firmware, geometry.rpm());
    }

    @Override
    public boolean hasSameHardware(Mechanics other) {
        return other instanceof RotatingMechanics drive
                && geometry.equals(drive.geometry)
                && seekCurve.equals(drive.seekCurve)
                && controller.equals(drive.controller);
    }

    @Override
    public String profileWithoutFirmware() {
        return MeasuredForm.print(name, geometry, seekCurve, controller);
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
