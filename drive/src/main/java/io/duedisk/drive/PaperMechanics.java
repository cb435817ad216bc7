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
    public Mechanics blind() {
        return this;
    }

    @Override
    public Firmware firmware() {
        return Firmware.PAPER;
    }

    @Override
    public long[] encode(DriveState state) {
        return new long[] {state.track()};
    }

    @Override
    public DriveState decode(long[] words) {
        if (words.length != 1 || words[0] < 0 || words[0] >= layout.tracks()) {
            throw new IllegalArgumentException("the state is not one of this disk");
        }
        return restingAt((int) words[0]);
    }

    @Override
    public DriveState restingAt(int track) {
        return new OnTrack(track);
    }

    @Override
    public Timing access(DriveState state, long startNanos, boolean write, long offset, int length) {
        int track = layout.trackOf(offset);
        long nanos = layout.accessNanos(state.track(), track);
        int seekTracks = Math.abs(track - state.track());
        long seekNanos = nanos - layout.diskConstantNanos();
        return new Timing(startNanos, startNanos + nanos, seekTracks, seekNanos, 0, 0, false, restingAt(track));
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

    @Override
    public boolean hasSameHardware(Mechanics other) {
        return equals(other);
    }
}
