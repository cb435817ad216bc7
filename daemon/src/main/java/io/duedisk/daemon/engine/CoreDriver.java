package io.duedisk.daemon.engine;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.link.AccessResult;
import io.duedisk.daemon.link.DeviceLink;
import io.duedisk.daemon.link.LinkTraffic;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.Status;
import io.duedisk.drive.model.DriveLevels;
import io.duedisk.platform.time.Alarm;
import io.duedisk.wire.Message;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Sends the core's accesses down the link, and tells the core how they ended. */
final class CoreDriver implements LinkTraffic {
    /** A longer gap between two accesses is a stall, which should show in the results. */
    private static final long LONGEST_TURNAROUND_NANOS = 10_000_000;

    private final LongSupplier clock;
    private final Alarm wakeUp;
    private final DeviceLink link;
    private final LiveSettings settings;
    private final Syncs syncs;
    private final Faults faults;
    private final Metrics metrics;
    private final Consumer<Request> onAnswer;

    private BiConsumer<Long, PolicyKind> onEachAccess = (nanos, policy) -> {};
    private @Nullable Scheduler scheduler;
    private long turnaroundNanos;
    private DriveLevels driveLevels = DriveLevels.EMPTY;

    CoreDriver(
            ScheduledExecutorService loop,
            LongSupplier clock,
            DeviceLink link,
            LiveSettings settings,
            BufferStore store,
            Faults faults,
            Metrics metrics,
            Consumer<Request> onAnswer) {
        this.clock = clock;
        this.link = link;
        this.settings = settings;
        this.faults = faults;
        this.metrics = metrics;
        this.onAnswer = onAnswer;
        syncs = new Syncs(store, faults, loop);
        wakeUp = new Alarm(loop, () -> advance(clock.getAsLong()));
    }

    void start(Scheduler core) {
        scheduler = core;
    }

    /** A link is up, which is to be sent whatever is in flight. */
    void resume(Message.Grant grant) {
        // On another machine the emulator cannot start an access before its call arrives.
        turnaroundNanos = grant.sharedClock() ? LONGEST_TURNAROUND_NANOS : 0;
        core().resume(grant.headTrack(), clock.getAsLong());
    }

    void stop() {
        wakeUp.cancel();
    }

    void onEachAccess(BiConsumer<Long, PolicyKind> watcher) {
        onEachAccess = watcher;
    }

    @Override
    public List<Access> inFlight() {
        return scheduler == null
                ? List.of()
                : scheduler.accessesInFlight().stream()
                        .filter(syncs::awaitsDisk)
                        .toList();
    }

    @Override
    public void checked(Message.Completion completion) {
        faults.checked(completion);
    }

    @Override
    public void reported(DriveLevels levels) {
        driveLevels = levels;
        metrics.driveReported(levels);
    }

    @Override
    public void completed(AccessResult result) {
        Access done = result.access();
        if (result.status() != Status.OK) {
            failed(done, result.status() == Status.NO_SPACE ? Status.NO_SPACE : Status.IO_ERROR, result.reason());
        } else if (done.kind() == Access.Kind.SYNC) {
            syncs.syncBufferFile(done, () -> succeeded(result), reason -> failed(done, Status.IO_ERROR, reason));
        } else {
            succeeded(result);
        }
    }

    private void succeeded(AccessResult result) {
        long now = clock.getAsLong();
        Access done = result.access();
        syncs.succeeded(done);
        core().complete(done, result.timing(), result.data(), now);
        faults.succeeded(done.kind(), () -> levels().framesFailing());
        advance(now, now - turnaroundNanos);
        if (done.kind().movesArm()) {
            metrics.completed(result, settings.policy(), now);
        } else if (done.kind() == Access.Kind.SYNC) {
            metrics.flushed(result.timing());
        }
    }

    private void failed(Access done, Status status, String reason) {
        long now = clock.getAsLong();
        syncs.ended(done);
        faults.failed(done.kind(), reason);
        core().fail(done, status, done.kind() == Access.Kind.SYNC ? faults.durability() : reason, now);
        advance(now);
    }

    /** Follows every event. */
    void advance(long now) {
        advance(now, now);
    }

    /** The disk gets its next access first, so that it does not wait for replies and metrics. */
    private void advance(long now, long notBeforeNanos) {
        if (scheduler == null) {
            return;
        }
        try {
            boolean sent = false;
            while (dispatch(now, notBeforeNanos)) {
                sent = true;
            }
            wakeUp.set(scheduler.wakeNanos(), now);
            scheduler.deliverReplies(onAnswer);
            if (sent) {
                onEachAccess.accept(scheduler.expectedEndNanos() - now, settings.policy());
            }
        } catch (RuntimeException e) {
            faults.internalError(e);
            throw e;
        }
    }

    /** Returns false if the core has nothing more to send. */
    private boolean dispatch(long now, long notBeforeNanos) {
        long decisionStart = clock.getAsLong();
        Access next = core().dispatch(now, notBeforeNanos);
        if (next != null) {
            long decisionNanos = clock.getAsLong() - decisionStart;
            link.send(next);
            syncs.dispatched(next);
            metrics.dispatched(next, settings.policy(), decisionNanos);
        }
        return next != null;
    }

    Scheduler core() {
        return requireNonNull(scheduler, "no emulator has been reached yet");
    }

    Levels levels() {
        return scheduler == null ? Levels.EMPTY : scheduler.levels(clock.getAsLong());
    }

    DriveLevels driveLevels() {
        return new DriveLevels(inFlight().size(), driveLevels.cachedBytes(), driveLevels.writeOutNanos());
    }

    boolean hasUnsyncedWrites() {
        return syncs.hasUnsyncedWrites();
    }
}
