package io.duedisk.drive;

import io.duedisk.disk.DiskModel;

/** A rotating drive as a host can know it: by addresses and averages. It takes the drive's states as its own. */
record BlindMechanics(RotatingMechanics drive) implements Mechanics {
    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        return drive.expectedAccess(state, startNanos, offset, length);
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
    public String profileWithoutFirmware() {
        return drive.profileWithoutFirmware();
    }

    @Override
    public boolean hasSameHardware(Mechanics other) {
        return drive.hasSameHardware(other);
    }
}
