package io.duedisk.drive;

import static io.duedisk.drive.Geometry.MINUTE_NANOS;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Maps a byte offset to its cylinder and its angle.
 *
 * <p>Crossing to the next track is free, so the disk is one long spiral. A <em>position</em> on it is the time, in
 * nanoseconds, that reading takes from the first byte to there. That one number gives a byte's cylinder and its angle, and
 * the difference of two is a transfer time, whatever zones lie between.
 */
final class Platters {
    /** Consecutive Fibonacci numbers, which spread a lattice most evenly over a square. */
    private static final int LATTICE_POINTS = 1597;

    private static final int LATTICE_STRIDE = 987;

    private final long rpm;
    private final long bytes;
    private final double revolutionNanos;
    private final double nanosPerPhase;
    private final double cylindersPerNano;
    private final double leastNanosPerByte;
    private final double mostNanosPerByte;
    private final Polyline positions;

    Platters(Geometry geometry) {
        rpm = geometry.rpm();
        bytes = geometry.bytes();
        revolutionNanos = geometry.revolutionNanos();
        nanosPerPhase = 1.0 / geometry.rpm();
        double cylinderNanos = geometry.heads() * geometry.revolutionNanos();
        cylindersPerNano = 1 / cylinderNanos;
        DoubleSummaryStatistics nanosPerByte =
                geometry.zones().stream().mapToDouble(geometry::nanosPerByte).summaryStatistics();
        leastNanosPerByte = nanosPerByte.getMin();
        mostNanosPerByte = nanosPerByte.getMax();
        long[] offsets = new long[geometry.zones().size() + 1];
        double[] nanos = new double[offsets.length];
        int cylinders = 0;
        for (int i = 1; i < offsets.length; i++) {
            Geometry.Zone zone = geometry.zones().get(i - 1);
            cylinders += zone.cylinders();
            offsets[i] = offsets[i - 1] + geometry.bytesOf(zone);
            nanos[i] = cylinders * cylinderNanos;
        }
        positions = new Polyline(offsets, nanos, geometry.nanosPerByte(geometry.innermost()));
    }

    double revolutionNanos() {
        return revolutionNanos;
    }

    double leastNanosPerByte() {
        return leastNanosPerByte;
    }

    double mostNanosPerByte() {
        return mostNanosPerByte;
    }

    long positionOf(long offset) {
        return positions.at(offset);
    }

    /** The cylinder of the byte that starts at a position. The extra nanosecond guards against rounding. */
    int cylinderAfter(long position) {
        return (int) ((double) (position + 1) * cylindersPerNano);
    }

    /** The cylinder of the byte that ends at a position. */
    int cylinderBefore(long position) {
        return (int) ((double) (position - 1) * cylindersPerNano);
    }

    /** The rotational delay until a position, once the head is ready. At time 0, each track is at its start. */
    long rotationNanos(long position, long nowNanos, long readyInNanos) {
        // Exact, because a minute holds a whole number of revolutions and of nanoseconds.
        long ahead = Math.floorMod(position + 1 - readyInNanos - Math.floorMod(nowNanos, MINUTE_NANOS), MINUTE_NANOS);
        long phase = ahead * rpm % MINUTE_NANOS;
        // The nanosecond added above comes off again: a position that was rounded down has not been missed.
        return Math.max(0, (long) ((double) phase * nanosPerPhase - 0.5));
    }

    /** An even sample of the seek distances, in cylinders, between two random bytes. */
    int[] randomSeekDistances() {
        return IntStream.range(0, LATTICE_POINTS)
                .map(i -> Math.abs(latticeCylinder(i) - latticeCylinder(i * LATTICE_STRIDE % LATTICE_POINTS)))
                .toArray();
    }

    private int latticeCylinder(int point) {
        return cylinderAfter(positionOf((long) ((point + 0.5) / LATTICE_POINTS * (double) bytes)));
    }
}
