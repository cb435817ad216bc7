package io.duedisk.workload;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import java.util.List;
import java.util.Optional;

/**
 * Requests for one disk. The same seed always makes the same draws, and any number of threads may open it at once.
 */
public interface Workload {
    Traffic open(long seed);

    Mechanics mechanics();

    default DiskModel disk() {
        return mechanics().layout();
    }

    /** The classes of its requests, in the order in which to report them. */
    default List<String> classes() {
        return List.of(ClassNames.DEFAULT);
    }

    /** Whether it names any class. */
    default boolean hasClasses() {
        return !classes().equals(List.of(ClassNames.DEFAULT));
    }

    /** Whether every request is known in advance. If not, some wait for others, and so depend on the policy. */
    default boolean isOpenLoop() {
        return true;
    }

    /** Whether this sender is an open loop, so that nothing bounds how many of its requests wait. */
    default boolean isPaced(Sender sender) {
        return true;
    }

    /** The mean reads a second of its open loops. */
    double readRate();

    double writeRate();

    default double rate() {
        return readRate() + writeRate();
    }

    /** Whether the writes are a Poisson stream of one frame each, so that a policy need not estimate their rate. */
    default boolean hasKnownWriteRate() {
        return false;
    }

    /** With those rates multiplied, and the same draws. Closed loops stay as they are. */
    Workload scaled(double factor);

    boolean hasWrites();

    /** An estimate unless the loop is open; {@link Long#MAX_VALUE} if it never ends. */
    long requests();

    /** About how many it sends in its first {@code nanos}. */
    default long requestsWithin(long nanos) {
        double rate = rate();
        return rate == 0 ? requests() : Math.min(requests(), (long) Math.ceil(rate * nanos / 1e9));
    }

    /** How many connections it opens to the daemon, each with its own limits. */
    default int connections() {
        return 1;
    }

    String label();

    /** A description without its rates, which therefore also fits it when {@link #scaled}. */
    default String shape() {
        return label();
    }

    /** A warning if the disk could not keep up even if it never had to seek. */
    default Optional<String> overloadWarning() {
        double capacity = 1e9 / mechanics().leastNanos(0, Sizes.PAGE_BYTES);
        double rate = rate();
        return rate < capacity
                ? Optional.empty()
                : Optional.of(
                        "warning: " + Numbers.format(rate, 1) + " requests a second is beyond any policy; this disk"
                                + " makes at most " + Numbers.format(capacity, 1) + " accesses a second");
    }
}
