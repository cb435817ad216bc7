package io.duedisk.disk;

import io.duedisk.platform.text.Durations;

/**
 * A disk's geometry and timing. An access that seeks over {@code n} tracks takes {@code disk constant + seek factor ×
 * √n}, and moves any range of bytes within one track.
 *
 * @param tracks the number of tracks, which count from 0
 * @param trackBytes the size of each track
 * @param seekFactorNanos the seek time over one track
 * @param diskConstantNanos rotational latency and transfer time, which every access pays
 * @param sizeBytes the size of the whole disk; a real disk's last track may be short
 */
public record DiskModel(int tracks, int trackBytes, long seekFactorNanos, long diskConstantNanos, long sizeBytes) {
    /** The disk of Abbott and Garcia-Molina's Table 5-1, with tracks of 256 KiB. */
    public static final DiskModel PAPER = new DiskModel(1000, 256 * 1024, 600_000, 15_000_000);

    private static final long LONGEST_TIMING_NANOS = 60_000_000_000L;

    /** Checks that the disk has a size, and timings of 0 to 60 seconds. */
    public DiskModel {
        if (tracks < 1 || trackBytes < 1) {
            throw new IllegalArgumentException("a disk needs at least one track of at least one byte");
        }
        if (sizeBytes <= (tracks - 1L) * trackBytes || sizeBytes > (long) tracks * trackBytes) {
            throw new IllegalArgumentException("a disk must end on its last track");
        }
        if (Math.min(seekFactorNanos, diskConstantNanos) < 0
                || Math.max(seekFactorNanos, diskConstantNanos) > LONGEST_TIMING_NANOS) {
            throw new IllegalArgumentException("the seek factor and the disk constant must be between 0 and 60s");
        }
    }

    /** A disk of whole tracks. */
    public DiskModel(int tracks, int trackBytes, long seekFactorNanos, long diskConstantNanos) {
        this(tracks, trackBytes, seekFactorNanos, diskConstantNanos, (long) tracks * trackBytes);
    }

    /** {@return the track that holds the byte at {@code offset}} */
    public int trackOf(long offset) {
        return (int) (offset / trackBytes);
    }

    /** {@return the offset of the first byte of {@code track}} */
    public long startOf(int track) {
        return (long) track * trackBytes;
    }

    /** {@return how many of the bytes from {@code offset} up to {@code end} lie on the first one's track} */
    public int bytesOnTrack(long offset, long end) {
        return (int) (Math.min(end, startOf(trackOf(offset) + 1)) - offset);
    }

    /** {@return which tenth of the disk holds {@code track}, from 0 to 9} */
    public int tenthOf(int track) {
        return (int) (10L * track / tracks);
    }

    /** {@return whether the range holds at least one byte, and none outside the disk} */
    public boolean contains(long offset, long length) {
        return offset >= 0 && length > 0 && length <= sizeBytes() - offset;
    }

    /** {@return the time of one access that moves the head between two tracks, which may be the same} */
    public long accessNanos(int fromTrack, int toTrack) {
        return accessNanos(Math.abs(toTrack - fromTrack));
    }

    /** {@return the time of one access that seeks over the given distance} */
    public long accessNanos(double seekTracks) {
        return diskConstantNanos + (long) (seekFactorNanos * Math.sqrt(seekTracks) + 0.5);
    }

    /** {@return the paper's average access: that of the mean seek between random tracks, a third of the disk} */
    public long averageAccessNanos() {
        return accessNanos(tracks / 3.0);
    }

    /** {@return this model as a profile, which {@code --disk} reads} */
    public String profile() {
        return "tracks = " + tracks + "\ntrack-size = " + trackBytes + "\nseek-factor = "
                + Durations.format(seekFactorNanos) + "\ndisk-constant = " + Durations.format(diskConstantNanos) + "\n";
    }
}
