package io.duedisk.daemon.link;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.wire.FrameType;
import java.io.IOException;
import java.util.List;

/**
 * The disk that an emulator offers, and how it is timed.
 *
 * @param version of the protocol, as the two have agreed on it
 */
public record AttachedDisk(Disk disk, Mechanics mechanics, int version) {
    /** An emulator of an earlier release takes one command at a time, with no write cache and no hints. */
    public boolean takesCommands() {
        return version >= FrameType.COMMAND.firstVersion();
    }

    /** The settings with each {@code auto} resolved, and without what this emulator cannot do. */
    public Settings inEffect(Settings given) {
        return (takesCommands() ? given : given.withoutDriveQueue()).on(mechanics);
    }

    public List<String> warningsAbout(Settings given) {
        return inEffect(given).equals(given.on(mechanics))
                ? given.warningsOn(mechanics)
                : List.of(
                        "the emulator is of an earlier release, so queue-depth is 1 and write-cache and hints are off; upgrade it");
    }

    public DiskModel layout() {
        return disk.model();
    }

    /** Throws, with the remedy, unless an emulator that has come back offers this same disk. */
    public void checkSame(AttachedDisk offered) throws IOException {
        boolean sameHardware = mechanics.hasSameHardware(offered.mechanics);
        if (sameHardware && disk.equals(offered.disk)) {
            return;
        }
        String difference = !sameHardware
                ? "it had " + mechanics.description()
                : disk.persistent() ? "its id was " + disk.id() : "the old one was in memory, and its data is gone";
        throw new IOException("the emulator came back as a different disk (" + difference
                + "); restart it with the same --data and disk options, or restart the daemon to use the new disk");
    }
}
