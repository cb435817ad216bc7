package io.duedisk.client;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.wire.Message;
import java.time.Duration;

/**
 * How long a request may take, counted from when the daemon receives it, so that no clocks need to agree. A read meets
 * its deadline when its data is back in the daemon in time, and a write or a flush when it is
 * acknowledged in time.
 */
public final class Deadline {
    /** No deadline: the request cannot miss. */
    public static final Deadline NONE = new Deadline(Message.NO_DEADLINE, false);

    /**
     * A budget of zero, which selects the paper's rule: a write meets it if the k-buffer has room when it arrives, however
     * long its acknowledgement then takes. For a flush it is the same as {@link #NONE}.
     */
    public static final Deadline AT_ONCE = new Deadline(0, false);

    final long budgetNanos;
    final boolean dropIfLate;

    private Deadline(long budgetNanos, boolean dropIfLate) {
        this.budgetNanos = budgetNanos;
        this.dropIfLate = dropIfLate;
    }

    /**
     * {@return a deadline that falls {@code budget} after the request reaches the daemon}
     *
     * @throws IllegalArgumentException if the budget is negative
     */
    public static Deadline within(Duration budget) {
        if (budget.isNegative()) {
            throw new IllegalArgumentException("a deadline's budget cannot be negative: " + budget);
        }
        return new Deadline(NANOSECONDS.convert(budget), false);
    }

    /**
     * {@return this deadline, made fail-fast} A read that can no longer meet it fails at once with
     * {@link io.duedisk.disk.Status#DROPPED}, and takes no more disk time. A write is never dropped.
     */
    public Deadline orDrop() {
        return new Deadline(budgetNanos, true);
    }
}
