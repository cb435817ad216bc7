package io.duedisk.daemon.link;

import io.duedisk.daemon.core.Access;
import io.duedisk.drive.Timing;
import io.duedisk.wire.Message;
import org.jspecify.annotations.Nullable;

/** What differs between versions of the link: the calls that stand for an access, and where its timing comes from. */
sealed interface LinkCalls permits QueuedCalls, SerialCalls {
    static LinkCalls of(AttachedDisk disk, int headTrack, long originNanos) {
        return disk.takesCommands() ? new QueuedCalls(disk.mechanics()) : new SerialCalls(disk, headTrack, originNanos);
    }

    /** The next call of this access. */
    Message.Call callFor(long id, Access access);

    /** How long the read or write that was last asked for may keep a ping waiting. */
    long blockingNanos();

    /** The access's timing, or null if it needs another call. */
    @Nullable
    Timing timingOf(Access access, Message.Completion completion);
}
