package io.duedisk.daemon.link;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import java.io.IOException;

/** The disk that an emulator offers, and how it is timed. */
public record AttachedDisk(Disk disk, Mechanics mechanics) {
    public DiskModel layout() {
        return disk.model();
    }

    /** Throws, with the remedy, unless an emulator that has come back offers this same disk. */
    public void checkSame(AttachedDisk offered) throws IOException {
        if (equals(offered)) {
            return;
        }
        String difference = !mechanics.equals(offered.mechanics)
                ? "it had " + mechanics.description()
                : disk.persistent() ? "its id was " + disk.id() : "the old one was in memory, and its data is gone";
        throw new IOException("the emulator came back as a different disk (" + difference
                + "); restart it with the same --data and disk options, or restart the daemon to use the new disk");
    }
}
