package io.duedisk.drive;

import io.duedisk.disk.DiskModel;

/** A rotating drive as a host can know it: by addresses and averages. It takes the drive's states as its own. */
record BlindMechanics(RotatingMechanics drive) implements Mechanics {
    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        ArmState last = (ArmState) state;
        Platters platters = drive.platters();
        long end = offset + length;
        long first = platters.positionOf(offset);
        long past = platters.positionOf(end);
        long transferNanos = Math.max(past - first, drive.busNanos(length));
        long endNanos = startNanos + transferNanos;
        long seekNanos = 0;
        long rotationNanos = 0;
        if (offset != last.endOffset()) {
            int cylinder = platters.cylinderBefore(last.fromPosition());
            seekNanos = drive.positioningNanos(Math.abs(platters.cylinderAfter(first) - cylinder));
            rotationNanos = (long) (platters.revolutionNanos() / 2);
            endNanos += drive.controller().overheadNanos() + seekNanos + rotationNanos;
        }
        int seekTracks = drive.seekTracks(last, offset);
        ArmState next = drive.restingAfter(end, endNanos, past);
        return new Timing(startNanos, endNanos, seekTracks, seekNanos, rotationNanos, transferNanos, false, next);
    }

    @Override
    public boolean hasAngle() {
        return false;
    }

    @Override
    public Mechanics blind() {
        return this;
    }

    @Override
    public DiskModel layout() {
        return drive.layout();
    }

    @Override
    public Firmware firmware() {
        return drive.firmware();
    }

    @Override
    public DriveState restingAt(int track) {
        return drive.restingAt(track);
    }

    @Override
    public long[] encode(DriveState state) {
        return drive.encode(state);
    }

    @Override
    public DriveState decode(long[] words) {
        return drive.decode(words);
    }

    @Override
    public long leastNanos(int seekTracks, long bytes) {
        return drive.leastNanos(seekTracks, bytes);
    }

    @Override
    public long longestNanos() {
        return drive.longestNanos();
    }

    @Override
    public long averageNanos() {
        return drive.averageNanos();
    }

    @Override
    public String name() {
        return drive.name();
    }

    @Override
    public String description() {
        return drive.description();
    }

    @Override
    public String profile() {
        return drive.profile();
    }

    @Override
    public boolean hasSameHardware(Mechanics other) {
        return drive.hasSameHardware(other);
    }
}
