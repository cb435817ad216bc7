package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Durations;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a client asked for and, once it is finished, how that went. Times are on the driver's clock. */
public abstract sealed class Request permits Read, Write, Flush, MapQuery {
    public static final long NEVER = Durations.NEVER;

    static final byte[] NO_BYTES = {};

    final long offset;
    final long length;
    final Consumer<Request> replyTo;
    final long budgetNanos;

    long arrivalNanos;
    long deadlineNanos;
    long serviceNanos;
    Priority priority = Priority.BE;
    private long finishNanos = NEVER;
    private @Nullable Status status;
    private String reason = "";
    private String className = ClassNames.DEFAULT;

    Request(long offset, long length, long budgetNanos, Consumer<Request> replyTo) {
        this.offset = offset;
        this.length = length;
        this.budgetNanos = budgetNanos;
        this.replyTo = replyTo;
    }

    final void arrive(long now) {
        arrivalNanos = now;
        deadlineNanos = after(now, budgetNanos);
    }

    final void finish(Status outcome, String why, long now) {
        if (status != null) {
            throw new IllegalStateException("a request that ended as " + status + " ended again as " + outcome);
        }
        status = outcome;
        reason = why;
        finishNanos = now;
    }

    /** Adds without overflow: too far ahead is never. */
    static long after(long time, long nanos) {
        return nanos > NEVER - time ? NEVER : time + nanos;
    }

    /** The instant that the deadline is compared with. */
    long verdictNanos() {
        return finishNanos;
    }

    /** Its deadline, unless that is the paper's rule for writes, which is about frames and not about time. */
    final long acknowledgeByNanos() {
        return budgetNanos > 0 ? deadlineNanos : NEVER;
    }

    public final boolean isFinished() {
        return status != null;
    }

    public final Status status() {
        return requireNonNull(status, "the request has not finished");
    }

    /** Why the request failed; empty if it did not. */
    public final String reason() {
        return reason;
    }

    /** A read's bytes; otherwise empty. */
    public byte[] data() {
        return NO_BYTES;
    }

    public final long offset() {
        return offset;
    }

    public final long length() {
        return length;
    }

    /** A label for the driver's statistics. The core and the policies never look at it. */
    public final String className() {
        return className;
    }

    public final void countIn(String name) {
        className = name;
    }

    /** To be called before it is submitted. */
    public final void prioritize(Priority level) {
        priority = level;
    }

    public final Range range() {
        return Range.of(offset, length);
    }

    public final long arrivalNanos() {
        return arrivalNanos;
    }

    public final boolean hasDeadline() {
        return deadlineNanos != NEVER;
    }

    /** A request that failed has missed whatever deadline it had. */
    public final boolean missed() {
        return hasDeadline() && (status != Status.OK || verdictNanos() > deadlineNanos);
    }

    /** Whether the deadline is known to be missed by {@code now}, even if the request has not finished. */
    public final boolean isLate(long now) {
        return Math.min(now, verdictNanos()) > deadlineNanos;
    }

    /** How late a request was served; zero if it was in time, or was not served at all. */
    public final long tardinessNanos() {
        return status == Status.OK ? Math.max(0, verdictNanos() - deadlineNanos) : 0;
    }

    public final long responseNanos() {
        return finishNanos - arrivalNanos;
    }

    public final long serviceNanos() {
        return serviceNanos;
    }

    public final long queuedNanos() {
        return Math.max(0, responseNanos() - serviceNanos);
    }
}
