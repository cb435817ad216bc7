package io.duedisk.drive;

/** The head of a rotating drive at one moment, from which firmware compares many places quickly. */
public final class Head {
    private final SeekTable seeks;
    private final ArmState state;
    private final double overheadNanos;
    private final double revolutionNanos;
    private final double turnsPerNano;
    private final long position;
    private final int cylinder;
    private final double angle;

    /** The offset at which an access would continue the last one with no gap, or -1. */
    private final long streamingOffset;

    Head(Platters platters, SeekTable seeks, long overheadNanos, ArmState state, long nanos) {
        this.seeks = seeks;
        this.state = state;
        this.overheadNanos = (double) overheadNanos;
        revolutionNanos = platters.revolutionNanos();
        turnsPerNano = 1 / revolutionNanos;
        position = state.positionAt(nanos);
        cylinder = platters.cylinderBefore(position);
        angle = (double) Math.floorMod(nanos, Geometry.MINUTE_NANOS) * turnsPerNano;
        streamingOffset = nanos <= state.endNanos() ? state.endOffset() : -1;
    }

    /** As {@link Place#position}: how far the last access, and any read-ahead after it, has come. */
    public long position() {
        return position;
    }

    /** The time until a command's first byte, as {@link Mechanics#access} would have it. */
    double reachNanos(Place place, boolean write) {
        if (place.offset() == streamingOffset || (state.isReadingAhead(place.offset()) && !write)) {
            return (double) Math.max(0, place.position() - position);
        }
        return untilPassing(place, overheadNanos + seekNanos(place));
    }

    /** The time until the first byte of a cached write. There is no command overhead, and no seek within a track. */
    public double writeOutReachNanos(Place place, double seekFactor) {
        if (place.offset() == streamingOffset) {
            return 0;
        }
        boolean sameTrack = Math.floor(place.turns()) == Math.floor((double) (position - 1) * turnsPerNano);
        return untilPassing(place, sameTrack ? 0 : seekNanos(place) * seekFactor);
    }

    private double seekNanos(Place place) {
        return seeks.nanos(Math.abs(place.cylinder() - cylinder));
    }

    private double untilPassing(Place place, double readyInNanos) {
        double turns = place.turns() - angle - readyInNanos * turnsPerNano;
        return readyInNanos + (turns - Math.floor(turns)) * revolutionNanos;
    }
}
