package io.duedisk.drive;

import java.util.ArrayList;
import java.util.List;

/**
 * Seek time by distance, with straight lines between the points. A distance of 0 takes no time, and longer
 * seeks than the last point take its time.
 *
 * @param points by rising distance, from 1
 */
record SeekCurve(List<Point> points) {
    record Point(int cylinders, long nanos) {}

    Polyline polyline() {
        long[] distances = new long[points.size() + 1];
        double[] nanos = new double[distances.length];
        for (int i = 1; i < distances.length; i++) {
            distances[i] = points.get(i - 1).cylinders();
            nanos[i] = (double) points.get(i - 1).nanos();
        }
        return new Polyline(distances, nanos, 0);
    }

    /** A curve that never falls, and is nowhere above this one. Measured curves have dips. */
    SeekCurve lowerBound() {
        List<Point> lowered = new ArrayList<>(points);
        for (int i = lowered.size() - 2; i >= 0; i--) {
            Point point = lowered.get(i);
            lowered.set(
                    i,
                    new Point(
                            point.cylinders(),
                            Math.min(point.nanos(), lowered.get(i + 1).nanos())));
        }
        return new SeekCurve(lowered);
    }

    long longestNanos() {
        return points.stream().mapToLong(Point::nanos).max().orElseThrow();
    }
}
