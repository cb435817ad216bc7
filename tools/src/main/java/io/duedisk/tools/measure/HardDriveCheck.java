package io.duedisk.tools.measure;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Refuses results that no idle hard drive gives. The model would fit some of them well, and be wrong. */
final class HardDriveCheck {
    /** At 15,000 rpm with no seek at all, a read waits 2 ms for its sector. */
    private static final double MOST_IOPS_AT_DEPTH_1 = 500;

    private static final double MOST_MEGABYTES_PER_SECOND = 600;

    /** Too short for a seek. */
    private static final double CACHE_HIT_MILLIS = 0.4;

    /** The luckiest short seeks take a few ms on any drive. */
    private static final double LONGEST_SHORT_SEEK_MILLIS = 7;

    private HardDriveCheck() {}

    static void refuseIfTooFast(String name, ReadResult result, Optional<String> whyFast) {
        ReadTest test = result.test();
        String evidence;
        if (result.megabytesPerSecond() > MOST_MEGABYTES_PER_SECOND) {
            evidence = Numbers.format(result.megabytesPerSecond(), 0) + " MB/s is";
        } else if (test.random() && result.iops() > MOST_IOPS_AT_DEPTH_1 * mostGain(test.depth())) {
            evidence = Numbers.format(result.iops(), 0) + " random reads a second at depth " + test.depth() + " are";
        } else if (test.isWide() && result.millisAt(10) < CACHE_HIT_MILLIS) {
            evidence = "a tenth of the random reads took under " + CACHE_HIT_MILLIS + " ms, which is";
        } else {
            return;
        }
        throw new BadInputException(name + ": " + evidence + " too fast for a hard drive. "
                + whyFast.orElse("It is an SSD or an array, or the reads were cached, or the file is sparse")
                + ". Only a hard drive has a profile");
    }

    /** A long tail in just one test of several may be a passing stall, which the fit can bear. */
    static void refuseIfBusyOrSeveral(List<ReadResult> results, Consumer<String> warn) {
        List<ReadResult> singles = results.stream()
                .filter(result -> result.test().random() && result.test().depth() == 1)
                .toList();
        List<ReadResult> disturbed =
                singles.stream().filter(HardDriveCheck::isDisturbed).toList();
        for (ReadResult single : disturbed) {
            String evidence = "reads of " + single.test() + " took " + Numbers.format(single.millisAt(5), 1) + ", "
                    + Numbers.format(single.millisAt(50), 1) + " and " + Numbers.format(single.millisAt(95), 1)
                    + " ms at p5, p50 and p95, which is more than seeks and rotation explain";
            if (disturbed.size() > 1 || singles.size() == 1 || hasNoShortSeeks(single)) {
                throw new BadInputException("the drive seems busy: " + evidence + ". Stop whatever else uses the drive,"
                        + " and measure again. If nothing does, the host is overloaded, or the drive is failing or does"
                        + " not rotate");
            }
            warn.accept("the drive or the host was busy for a while: " + evidence);
        }
        singles.forEach(single -> results.forEach(queued -> refuseIfSeveral(single, queued)));
    }

    /** One read at a time takes a seek and an even share of a revolution, which has no long tail. */
    private static boolean isDisturbed(ReadResult single) {
        double median = single.millisAt(50);
        return single.millisAt(95) - median > 2 * (median - single.millisAt(5)) + 1 || hasNoShortSeeks(single);
    }

    /** As when another reader takes the arm away after every read. */
    private static boolean hasNoShortSeeks(ReadResult single) {
        return single.test().isNarrow() && single.millisAt(5) > LONGEST_SHORT_SEEK_MILLIS;
    }

    private static void refuseIfSeveral(ReadResult single, ReadResult queued) {
        double gain = queued.iops() / single.iops();
        if (queued.test().isDeeperThan(single.test())
                && gain > mostGain(queued.test().depth())) {
            throw new BadInputException("depth " + queued.test().depth() + " gives " + Numbers.format(gain, 1)
                    + " times the IOPS of depth 1, which one arm cannot do. It is an array, or the reads were cached."
                    + " Measure one drive of it");
        }
    }

    /** A bound on what reordering adds to the IOPS of depth 1. Real drives gain about 2.5 times at depth 32. */
    private static double mostGain(int depth) {
        return 1 + 0.6 * Math.log(depth) / Math.log(2);
    }
}
