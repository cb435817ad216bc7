package io.duedisk.daemon.core;

import org.jspecify.annotations.Nullable;

/** Shares the disk between the policy and the {@link Obligations}. */
final class Arbiter {
    private static final Decision IDLE = new Decision.Hold(Request.NEVER);

    private final Obligations obligations;
    private final SyncWaiters syncs;
    private final SchedulerView view;
    private boolean policyChoseLast = true;

    Arbiter(Obligations obligations, SyncWaiters syncs, SchedulerView view) {
        this.obligations = obligations;
        this.syncs = syncs;
        this.view = view;
    }

    /** The access would start at {@code readyNanos}. */
    Decision decide(Rules rules, long readyNanos, long now) {
        Piece owed = obligations.next(view.head(), rules.maxWaitNanos(), now);
        if (owed != null && !obligations.policyHasTurn()) {
            return owed;
        }
        boolean awaited = owed != null && owed.cause != Cause.MAX_WAIT;
        view.at(readyNanos, rules, awaited, owed != null && awaited ? withDeadline(owed) : null);
        Decision chosen =
                view.readsAndWrites().isEmpty() ? IDLE : rules.bufferPolicy().choose(rules, view);
        if (owed == null) {
            return chosen;
        } else if (chosen instanceof Decision.Hold) {
            return owed;
        }
        Piece first = chosen instanceof Decision.Merge merge ? merge.pieces().get(0) : (Piece) chosen;
        return awaited || isWorthATurn(first, owed) ? chosen : owed;
    }

    /** It is not offered twice running, so that the reads keep every second access. */
    private SchedulerView.@Nullable AwaitedWrite withDeadline(Piece owed) {
        long deadlineNanos = Math.min(owed.deadlineNanos, syncs.flushDeadlineNanos());
        return policyChoseLast && deadlineNanos != Request.NEVER
                ? new SchedulerView.AwaitedWrite(owed, deadlineNanos)
                : null;
    }

    /** Overdue pieces mean overload, so the policy's choice goes first only if it meets a deadline or saves time. */
    private boolean isWorthATurn(Piece chosen, Piece overdue) {
        return (chosen instanceof ReadPiece read && view.canMeet(read))
                || view.reachNanos(chosen) <= view.reachNanos(overdue);
    }

    void sent(Piece first) {
        policyChoseLast = first.cause == Cause.POLICY;
        obligations.served(first);
    }

    void completed(Access access, Rules rules, long now) {
        rules.policy().completed(access, view, now);
    }
}
