package io.duedisk.daemon.settings;

import io.duedisk.daemon.core.Hints;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.drive.Firmware;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.model.DriveMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How the user has asked for the drive to be set up.
 *
 * @param queueDepth empty for {@code auto}
 * @param writeCache empty for {@code auto}
 */
public record DriveSettings(OptionalInt queueDepth, Optional<Boolean> writeCache, Hints hints) {
    static final int MAX_QUEUE_DEPTH = 256;
    static final DriveSettings AUTO = new DriveSettings(OptionalInt.empty(), Optional.empty(), Hints.NONE);

    /** A policy either leaves the drive as it ships, or takes its firmware's place, unless told otherwise. */
    DriveMode mode(PolicyKind policy, Firmware firmware) {
        return new DriveMode(
                queueDepth.orElse(policy.usesDriveQueue() ? firmware.queueDepth() : 1),
                firmware.writeCacheBytes() > 0 && writeCache.orElse(policy.usesDriveQueue() && firmware.writeCache()));
    }

    /** What was asked for that this drive lacks, or that can have no effect. */
    List<String> warnings(PolicyKind policy, Mechanics drive) {
        Firmware firmware = drive.firmware();
        int depth = mode(policy, firmware).queueDepth();
        List<String> warnings = new ArrayList<>();
        if (drive.hasAngle() && depth > firmware.queueDepth()) {
            warnings.add("queue-depth " + depth + " is modelled as asked, but the real " + drive.name()
                    + " queues only " + firmware.queueDepth() + " commands");
        }
        if (writeCache.orElse(false) && firmware.writeCacheBytes() == 0) {
            warnings.add("write-cache on has no effect, as the disk " + drive.name() + " has no write cache");
        }
        if (hints == Hints.NCQ_PRIORITY && !firmware.ncqPriority()) {
            warnings.add("hints ncq-priority has no effect, as the disk " + drive.name() + " has no NCQ priority");
        } else if (hints == Hints.CDL && !firmware.durationLimits()) {
            warnings.add("hints cdl has no effect, as the disk " + drive.name() + " has no duration limits");
        } else if (hints != Hints.NONE && depth == 1) {
            warnings.add("hints " + Settings.label(hints) + " has no effect under " + policy.label()
                    + " at queue-depth 1, where the drive has no choice to make");
        }
        return warnings;
    }
}
