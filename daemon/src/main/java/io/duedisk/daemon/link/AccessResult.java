package io.duedisk.daemon.link;

import io.duedisk.daemon.core.Access;
import io.duedisk.disk.Status;
import io.duedisk.drive.Timing;

/**
 * How an access ended.
 *
 * @param reason why it failed; otherwise empty
 * @param data what a read or a map found
 * @param timerLateNanos how much later than the model the emulator answered
 */
@SuppressWarnings("ArrayRecordComponent")
public record AccessResult(
        Access access, Status status, String reason, byte[] data, Timing timing, long timerLateNanos) {}
