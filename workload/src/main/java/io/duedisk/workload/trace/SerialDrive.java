package io.duedisk.workload.trace;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.DriveMode;
import io.duedisk.drive.model.DriveModel;

/** A drive that is sent requests in arrival order, one command at a time, with its write cache off. */
public final class SerialDrive {
    private final DiskModel layout;
    private final DriveModel<Command> drive;
    private long freeNanos;

    public SerialDrive(Mechanics mechanics) {
        layout = mechanics.layout();
        drive = new DriveModel<>(mechanics, 0);
    }

    /** Returns the request's service time. As in the scheduler, it is one command for each track that it touches. */
    public long serve(long arrivalNanos, boolean write, long offset, long length) {
        long startNanos = Math.max(arrivalNanos, freeNanos);
        freeNanos = startNanos;
        for (long at = offset; at < offset + length; ) {
            int bytes = layout.bytesOnTrack(at, offset + length);
            Command command = new Command(write ? Command.Kind.WRITE : Command.Kind.READ, at, bytes, DriveMode.PLAIN);
            drive.submit(command, command, freeNanos);
            freeNanos =
                    requireNonNull(drive.poll(drive.nextEventNanos())).timing().endNanos();
            at += bytes;
        }
        return freeNanos - startNanos;
    }
}
