package io.duedisk.workload;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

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

    /**
     * Raises one class, or by default every class that has a rate, or for jobs and depth every class that has a deadline.
     * The default way is by rate where there is one, and otherwise by depth. What cannot be raised so is refused.
     */
    default Variation vary(Optional<String> className, Optional<Variation.By> by) {
        className.ifPresent(this::checkClass);
        if (by.orElse(Variation.By.RATE) != Variation.By.RATE) {
            throw new BadInputException("only a job file has jobs and a depth to raise; give one with --job");
        }
        if (className.isPresent() && classes().size() > 1) {
            throw new BadInputException("the classes of a trace share one clock, so they can only be raised together");
        }
        return new Variation(
                Variation.By.RATE, classes(), rate(), Double.MAX_VALUE, List.of(), rate -> scaled(rate / rate()));
    }

    /** Returns {@code name}, if it has that class. A misspelt one would otherwise be passed over in silence. */
    default String checkClass(String name) {
        if (!classes().contains(name)) {
            throw new BadInputException(
                    "the workload has no class " + Printable.quote(name) + "; it has " + String.join(", ", classes()));
        }
        return name;
    }

    /** It stops sending at this count or this time, if not sooner. {@link Long#MAX_VALUE} is no limit. */
    Workload limited(long requests, long durationNanos);

    /** Cut to about this many requests with a deadline, however long it is. Every job of a job file still runs. */
    default Workload shortened(long requests) {
        return limited(requests, Long.MAX_VALUE);
    }

    /** With the bandwidth of a job file's class limited, as a cgroup's {@code io.max} limits it. */
    default Workload capped(String className, double bytesPerSecond) {
        return this;
    }

    /** The jobs of a job file, as varied and as placed on the disk. */
    default List<FioJob> fioJobs() {
        return List.of();
    }

    /** Whether it is known, without a run, that no request of this class has a deadline. */
    default boolean isBackground(String className) {
        return false;
    }

    /** The percentage of a class's requests that should meet its deadline, if a job gives {@code latency_target}. */
    default OptionalDouble latencyPercentile(String className) {
        return OptionalDouble.empty();
    }

    /** The Linux I/O scheduler that a job file asks for, by its present name. */
    default Optional<String> ioScheduler() {
        return Optional.empty();
    }

    boolean hasWrites();

    /** An estimate unless the loop is open; {@link Long#MAX_VALUE} if it never ends. */
    long requests();

    /** How many connections it opens to the daemon, each with its own limits. */
    default int connections() {
        return 1;
    }

    String label();

    /** What was understood of a file, for the user to check before trusting a result. */
    default List<String> describe() {
        return List.of();
    }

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
