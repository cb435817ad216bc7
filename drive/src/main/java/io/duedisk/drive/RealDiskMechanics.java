package io.duedisk.drive;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Sizes;

/**
 * What a host expects of a real disk: a profile's blind estimates, with its stroke stretched or shrunk to the disk's size.
 *
 * @param hasAngle false only for the copy that a policy is given
 */
public record RealDiskMechanics(Mechanics described, DiskModel layout, boolean hasAngle) implements Mechanics {
    /** The most commands that a real disk is sent at once, which is what SATA queues. */
    public static final int MOST_COMMANDS = 32;

    /** Linux seldom gives a drive a much longer command. */
    private static final int LEAST_TRACK_BYTES = 1 << 20;

    /** An access that starts at {@code endOffset} continues the last one. */
    private record After(int track, long endOffset) implements DriveState {}

    public RealDiskMechanics(Mechanics described, DiskModel layout) {
        this(described, layout, true);
    }

    /** The tracks depend on the size alone, so a buffer file fits its disk under any profile. */
    public static RealDiskMechanics of(Mechanics described, long sizeBytes) {
        int trackBytes = LEAST_TRACK_BYTES;
        while (sizeBytes / trackBytes >= PaperForm.MOST_TRACKS && trackBytes < Sizes.LARGEST_REQUEST_BYTES) {
            trackBytes *= 2;
        }
        int tracks = Math.toIntExact((sizeBytes - 1) / trackBytes + 1);
        DiskModel model = described.layout();
        double seekFactorNanos = (double) model.seekFactorNanos() * Math.sqrt((double) model.tracks() / tracks);
        return new RealDiskMechanics(
                described,
                new DiskModel(
                        tracks,
                        trackBytes,
                        Math.min(Geometry.MINUTE_NANOS, Math.round(seekFactorNanos)),
                        model.diskConstantNanos(),
                        sizeBytes));
    }

    @Override
    public boolean isModelled() {
        return false;
    }

    @Override
    public Mechanics blind() {
        return new RealDiskMechanics(described, layout, false);
    }

    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        Mechanics drive = described.blind();
        int track = layout.trackOf(offset);
        long place = Math.min(
                drive.layout().startOf(describedTrack(track)),
                Math.max(0, drive.layout().sizeBytes() - length));
        Timing far = drive.access(drive.restingAt(describedTrack(state.track())), startNanos, write, place, length);
        DriveState next = new After(track, offset + length);
        int seekTracks = Math.abs(track - state.track());
        long transferNanos = far.transferNanos();
        return described.hasAngle() && offset == ((After) state).endOffset
                ? new Timing(startNanos, startNanos + transferNanos, seekTracks, 0, 0, transferNanos, false, next)
                : new Timing(
                        startNanos,
                        far.endNanos(),
                        seekTracks,
                        far.seekNanos(),
                        far.rotationNanos(),
                        transferNanos,
                        false,
                        next);
    }

    private int describedTrack(int track) {
        return (int) ((long) track * described.layout().tracks() / layout.tracks());
    }

    @Override
    public DriveState restingAt(int track) {
        return new After(track, -1);
    }

    /** A real disk does not say where its head is. */
    @Override
    public long[] encode(DriveState state) {
        return new long[0];
    }

    @Override
    public DriveState decode(long[] words) {
        return restingAt(0);
    }

    @Override
    public long leastNanos(int seekTracks, long bytes) {
        return described.leastNanos(describedTrack(seekTracks), bytes);
    }

    @Override
    public Firmware firmware() {
        return described.firmware();
    }

    @Override
    public long longestNanos() {
        return described.longestNanos();
    }

    @Override
    public long averageNanos() {
        return described.averageNanos();
    }

    @Override
    public String name() {
        return described.name();
    }

    @Override
    public String description() {
        return "a real disk of " + Capacities.format(layout.sizeBytes()) + ", which the policies take to be like "
                + name();
    }

    @Override
    public String profile() {
        return described.profile();
    }

    @Override
    public boolean hasSameHardware(Mechanics other) {
        return other instanceof RealDiskMechanics real
                && layout.equals(real.layout)
                && described.hasSameHardware(real.described);
    }
}
