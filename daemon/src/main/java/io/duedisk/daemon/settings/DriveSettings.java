package io.duedisk.daemon.settings;

import static io.duedisk.drive.RealDiskMechanics.MOST_COMMANDS;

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
    static final DriveSettings AUTO = new DriveSettings(OptionalInt.empty(), Optional.empty(), Hints.NONE);

    /** A policy either leaves the drive as it ships, or takes its firmware's place, unless told otherwise. */
    DriveMode mode(PolicyKind policy, Mechanics drive) {
        Firmware firmware = drive.firmware();
        if (!drive.isModelled()) {
            // The paper's kind of profile says nothing of a queue.
            int own = firmware.queueDepth() > 1 ? firmware.queueDepth() : MOST_COMMANDS;
            return new DriveMode(Math.min(MOST_COMMANDS, queueDepth.orElse(policy.usesDriveQueue() ? own : 1)), false);
        }
        return new DriveMode(
                queueDepth.orElse(policy.usesDriveQueue() ? firmware.queueDepth() : 1),
                firmware.writeCacheBytes() > 0 && writeCache.orElse(policy.usesDriveQueue() && firmware.writeCache()));
    }

    /** As they come out on this drive. A real disk's write cache stays as the system has set it. */
    DriveSettings on(PolicyKind policy, Mechanics drive) {
        DriveMode mode = mode(policy, drive);
        OptionalInt depth = OptionalInt.of(mode.queueDepth());
        return drive.isModelled()
                ? new DriveSettings(depth, Optional.of(mode.writeCache()), hints)
                : new DriveSettings(depth, Optional.empty(), Hints.NONE);
    }

    /** What was asked for that this drive lacks, or that can have no effect. */
    List<String> warnings(PolicyKind policy, Mechanics drive) {
        return drive.isModelled() ? warningsOnModel(policy, drive) : warningsOnRealDisk(policy);
    }

    private List<String> warningsOnRealDisk(PolicyKind policy) {
        List<String> warnings = new ArrayList<>();
        if (queueDepth.orElse(1) > MOST_COMMANDS) {
            warnings.add("queue-depth is " + MOST_COMMANDS + ", the most on a real disk");
        }
        if (writeCache.isPresent()) {
            warnings.add("write-cache has no effect on a real disk; set the drive's own with hdparm -W or sdparm");
        }
        if (hints != Hints.NONE) {
            warnings.add("hints " + Settings.label(hints) + " has no effect, as a real disk is sent none");
        }
        if (policy.usesCosts()) {
            warnings.add(
                    policy.label()
                            + " cannot see a real disk's angle, and goes by the profile's averages; paced-edf is made for real disks");
        }
        return warnings;
    }

    private List<String> warningsOnModel(PolicyKind policy, Mechanics drive) {
        Firmware firmware = drive.firmware();
        int depth = mode(policy, drive).queueDepth();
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
