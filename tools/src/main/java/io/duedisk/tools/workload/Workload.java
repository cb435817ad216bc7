package io.duedisk.tools.workload;

import io.duedisk.disk.DiskModel;
import io.duedisk.text.Numbers;
import java.util.Optional;

/** Requests for one disk. The same seed always gives the same ones, and any number of threads may open it at once. */
public interface Workload {
    Arrivals open(long seed);

    DiskModel disk();

    /** A second, on average. */
    double readRate();

    double writeRate();

    boolean hasWrites();

    /** {@link Long#MAX_VALUE} if it never ends. */
    long requests();

    String label();

    /** A warning if the disk could not keep up even if it never had to seek. */
    default Optional<String> overloadWarning() {
        double capacity = 1e9 / disk().diskConstantNanos();
        double rate = readRate() + writeRate();
        return rate < capacity
                ? Optional.empty()
                : Optional.of(
                        "warning: " + Numbers.format(rate, 1) + " requests a second is beyond any policy; this disk"
                                + " makes at most " + Numbers.format(capacity, 1) + " accesses a second");
    }
}
