package io.duedisk.drive;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Sizes;

/** The paper's disk (section 5): a seek, and a constant that stands for rotation and transfer. */
public record PaperMechanics(DiskModel layout) implements Mechanics {
    public static final PaperMechanics DEFAULT = new PaperMechanics(DiskModel.PAPER);

    private record OnTrack(int track) implements DriveState {}

    @Override
    public boolean hasAngle() {
        return false;
    }

    @Override
    public DriveState restingAt(int track) {
        return new OnTrack(track);
    }

    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        int track = layout.trackOf(offset);
        long nanos = layout.accessNanos(state.track(), track);
        return new Timing(
                startNanos, startNanos + nanos, nanos - layout.diskConstantNanos(), 0, 0, false, restingAt(track));
    }

    @Override
    public long leastNanos(int seekTracks, long bytes) {
        return layout.accessNanos(seekTracks);
    }

    @Override
    public long longestNanos() {
        return layout.accessNanos(0, layout.tracks() - 1);
    }

    @Override
    public long averageNanos() {
        return layout.averageAccessNanos();
    }

    @Override
    public String name() {
        return equals(DEFAULT) ? "paper" : "paper-like";
    }

    @Override
    public String description() {
        return layout.tracks() + " tracks of " + Sizes.format(layout.trackBytes()) + ", access "
                + Durations.format(layout.diskConstantNanos()) + " + " + Durations.format(layout.seekFactorNanos())
                + " * sqrt(seek)";
    }

    @Override
    public String profile() {
        return layout.profile();
    }
}
