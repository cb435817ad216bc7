package io.duedisk.daemon.link;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Capacities;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RealDiskMechanics;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.RealDisk;
import io.netty.handler.codec.CorruptedFrameException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The disk that an emulator offers, and how it is timed.
 *
 * @param version of the protocol, as the two have agreed on it
 * @param real null for an emulated disk
 */
public record AttachedDisk(
        Disk disk,
        Mechanics mechanics,
        int version,
        @Nullable RealDisk real) {
    /** A drive that is sold as 8 TB has a little more, and a partition table takes a little. */
    private static final double SIZE_TOLERANCE = 0.1;

    static AttachedDisk offeredIn(Message.Welcome welcome) {
        Disk disk = welcome.disk();
        if (disk == null
                || welcome.version() < 1
                || welcome.version() > Message.VERSION
                || disk.model().trackBytes() > Message.MAX_TRANSFER_BYTES) {
            throw new CorruptedFrameException("got a welcome without a usable disk");
        }
        Mechanics mechanics = welcome.real() == null
                ? Profiles.fromPeer(disk.model(), welcome.profile())
                : new RealDiskMechanics(Profiles.parse("the disk's profile", welcome.profile()), disk.model());
        return new AttachedDisk(disk, mechanics, welcome.version(), welcome.real());
    }

    /** What a client of this version of the protocol is told. */
    public Message.Welcome welcome(int clientVersion, int headTrack, int maxInFlight) {
        Message.Welcome bare = new Message.Welcome(clientVersion, disk, headTrack, maxInFlight);
        return real == null
                ? bare.describing(Profiles.forPeer(mechanics, clientVersion))
                : bare.ofRealDisk(real, mechanics.profile());
    }

    public boolean isReadOnly() {
        return real != null && real.readOnly();
    }

    public String description() {
        return (real == null ? "" : real.name() + (real.readOnly() ? " (read-only), " : " (writable), "))
                + mechanics.description();
    }

    /** An emulator of an earlier release takes one command at a time, with no write cache and no hints. */
    public boolean takesCommands() {
        return version >= FrameType.COMMAND.firstVersion();
    }

    /** The settings with each {@code auto} resolved, and without what this emulator cannot do. */
    public Settings inEffect(Settings given) {
        return (takesCommands() ? given : given.withoutDriveQueue()).on(mechanics);
    }

    public List<String> warningsAbout(Settings given) {
        if (!inEffect(given).equals(given.on(mechanics))) {
            return List.of(
                    "the emulator is of an earlier release, so queue-depth is 1 and write-cache and hints are off; upgrade it");
        }
        return Stream.concat(doubtAboutProfile().stream(), given.warningsOn(mechanics).stream())
                .toList();
    }

    private Optional<String> doubtAboutProfile() {
        if (real == null || !(mechanics instanceof RealDiskMechanics stretched)) {
            return Optional.empty();
        } else if (!real.hasOwnProfile()) {
            return Optional.of(
                    "no --disk was given, so the policies expect a typical 7,200 rpm drive; 'duedisk measure' writes this one's profile");
        }
        long described = stretched.described().layout().sizeBytes();
        return Math.abs((double) layout().sizeBytes() / (double) described - 1) <= SIZE_TOLERANCE
                ? Optional.empty()
                : Optional.of("the profile " + mechanics.name() + " is of " + Capacities.format(described)
                        + " and the disk of " + Capacities.format(layout().sizeBytes())
                        + ", so the policies take a seek across the disk to be the profile's longest");
    }

    public DiskModel layout() {
        return disk.model();
    }

    /** Throws, with the remedy, unless an emulator that has come back offers this same disk. */
    public void checkSame(AttachedDisk offered) throws IOException {
        boolean sameHardware = mechanics.hasSameHardware(offered.mechanics);
        if (sameHardware && disk.equals(offered.disk) && isReadOnly() == offered.isReadOnly()) {
            return;
        } else if (real != null) {
            throw new IOException(
                    "the emulator came back as a different disk (it had " + description() + ", with the id " + disk.id()
                            + "); restart it on that disk with the same options, or restart the daemon to use the new one");
        }
        String difference = !sameHardware
                ? "it had " + mechanics.description()
                : disk.persistent() ? "its id was " + disk.id() : "the old one was in memory, and its data is gone";
        throw new IOException("the emulator came back as a different disk (" + difference
                + "); restart it with the same --data and disk options, or restart the daemon to use the new disk");
    }
}
