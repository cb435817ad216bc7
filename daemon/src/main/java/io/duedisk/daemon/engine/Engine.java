package io.duedisk.daemon.engine;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.link.AccessResult;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.link.DeviceLink;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.drive.model.DriveLevels;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.time.Alarm;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * The core's live driver. Clients, the core and the device link all share one event loop, so a request crosses no
 * thread on its way to the disk and back. Unless it says otherwise, every method must be called on that loop.
 */
public final class Engine implements DeviceLink.Owner {
    /** A longer gap between two accesses is a stall, which should show in the results. */
    private static final long LONGEST_TURNAROUND_NANOS = 10_000_000;

    private final Clock clock;
    private final long originNanos;
    private final Executor loop;
    private final Alarm wakeUp;
    private final DeviceLink link;
    private final Ownership ownership;
    private final BufferStore store;
    private final Metrics metrics;
    private final LiveSettings settings;
    private final Syncs syncs;
    private final Faults faults;
    private final Set<Request> unanswered = new LinkedHashSet<>();
    private final Consumer<Request> recordAnswer = this::recordAnswer;
    private final CompletableFuture<Disk> attached = new CompletableFuture<>();

    private BiConsumer<Long, PolicyKind> onEachAccess = (nanos, policy) -> {};

    private @Nullable AttachedDisk disk;
    private @Nullable Scheduler scheduler;
    private long turnaroundNanos;
    private DriveLevels driveLevels = DriveLevels.EMPTY;
    private boolean stopping;

    public Engine(
            ScheduledExecutorService loop,
            Clock clock,
            BusyPoll busyPoll,
            Settings settings,
            Ownership ownership,
            Metrics metrics,
            LinkConfig emulator,
            Logger log) {
        this.loop = loop;
        this.clock = clock;
        this.ownership = ownership;
        this.metrics = metrics;
        originNanos = clock.now();
        store = ownership.store();
        faults = new Faults(store, metrics, log);
        this.settings = new LiveSettings(settings, store, log);
        syncs = new Syncs(store, faults, loop);
        wakeUp = new Alarm(loop, () -> advance(now()));
        link = new DeviceLink(emulator, busyPoll, this::now, this, log);
    }

    /** Runs {@code question} on the loop, and waits for its answer. It is for any thread but the loop's own. */
    public <T> T ask(Function<Engine, T> question) {
        return askAsync(question).join();
    }

    /** The same, without waiting. */
    public <T> CompletableFuture<T> askAsync(Function<Engine, T> question) {
        return CompletableFuture.supplyAsync(() -> question.apply(this), loop);
    }

    /** From now on, tells {@code watcher} how long each access is expected to take, and under which policy. */
    public void onEachAccess(BiConsumer<Long, PolicyKind> watcher) {
        onEachAccess = watcher;
    }

    /** Completes when the first emulator has been accepted. Any thread may ask. */
    public CompletableFuture<Disk> attached() {
        return attached;
    }

    @Override
    public Message.Claim claim(AttachedDisk offered) throws IOException {
        if (disk != null) {
            disk.checkSame(offered);
        }
        return ownership.claim(offered.disk(), settings.get().bufferSize(), originNanos, clock::now);
    }

    @Override
    public void granted(AttachedDisk found, Message.Grant grant) throws IOException {
        // On another machine the emulator cannot start an access before its call arrives.
        turnaroundNanos = grant.sharedClock() ? LONGEST_TURNAROUND_NANOS : 0;
        if (scheduler == null) {
            store.reserve(found.disk(), settings.get().bufferSize());
            List<Journal.Entry> recovered = ownership.begin(grant.epoch());
            scheduler = new Scheduler(
                    found.mechanics(), grant.headTrack(), settings.newRules(found), store.journal(), recovered, now());
        } else if (!found.equals(disk)) {
            scheduler.configure(settings.newRules(found), now());
        }
        scheduler.resume(grant.headTrack(), now());
        disk = found;
        attached.complete(found.disk());
        advance(now());
    }

    @Override
    public String explain(Status status, String reason) {
        return ownership.explain(status, reason, levels().framesUsed());
    }

    @Override
    public List<Access> inFlight() {
        return core().accessesInFlight().stream().filter(syncs::awaitsDisk).toList();
    }

    /** Takes in a request. There must be a {@link Snapshot#disk} by now. */
    public void submit(Request request, RequestClass sender) {
        long now = now();
        request.countIn(sender.countedAs());
        request.prioritize(settings.get().priorities().of(sender.name(), sender.priority()));
        unanswered.add(request);
        if (stopping) {
            core().refuse(request, Status.STOPPING, "the daemon is stopping", now);
        } else if (link.isHopeless(now)) {
            core().refuse(request, Status.UNAVAILABLE, link.status().detail(), now);
        } else if (request instanceof Write && !store.failure().isEmpty()) {
            core().refuse(request, Status.IO_ERROR, store.failure(), now);
        } else {
            core().submit(request, now);
        }
        advance(now);
    }

    /** Registers a class that a client has named. */
    public RequestClass admitClass(String name) {
        return new RequestClass(name, metrics.classes().admit(name), Priority.BE);
    }

    /** Cancels requests whose client has disconnected. They count as neither met nor missed. */
    public void cancel(Collection<Request> requests) {
        long now = now();
        for (Request request : requests) {
            if (unanswered.remove(request)) {
                core().abort(request, Status.UNAVAILABLE, "the client disconnected", now);
                metrics.cancelled();
            }
        }
        advance(now);
    }

    /** Applies all of the changes, or throws {@link BadInputException} and applies none. */
    public void change(Map<String, String> changes) {
        settings.change(changes, disk);
        if (disk != null) {
            core().configure(settings.newRules(disk), now());
        }
        advance(now());
    }

    /** Does what depends on time alone; to be called several times a second. */
    public void tick() {
        long now = now();
        link.tick(now);
        store.check();
        faults.checkBuffer();
        if (link.isHopeless(now)) {
            abortAll(Status.UNAVAILABLE, link.status().detail());
        }
        advance(now);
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
        long now = now();
        Access done = result.access();
        syncs.succeeded(done);
        core().complete(done, result.timing(), result.data(), now);
        faults.succeeded(done.kind(), () -> levels().framesFailing());
        advance(now, now - turnaroundNanos);
        if (done.kind().movesArm()) {
            metrics.completed(result, settings.policy(), requireNonNull(disk).layout(), now);
        }
    }

    private void failed(Access done, Status status, String reason) {
        faults.failed(done.kind(), reason);
        core().fail(done, status, done.kind() == Access.Kind.SYNC ? faults.durability() : reason, now());
        advance(now());
    }

    private void advance(long now) {
        advance(now, now);
    }

    /** Follows every event. The disk gets its next access first, so that it does not wait for replies and metrics. */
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
            scheduler.deliverReplies(recordAnswer);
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
        long decisionStart = now();
        Access next = core().dispatch(now, notBeforeNanos);
        if (next != null) {
            long decisionNanos = now() - decisionStart;
            link.send(next);
            syncs.dispatched(next);
            metrics.dispatched(next, settings.policy(), decisionNanos);
        }
        return next != null;
    }

    private void recordAnswer(Request request) {
        if (unanswered.remove(request)) {
            metrics.answered(request, settings.policy(), requireNonNull(disk).layout());
        }
    }

    void refuseNewRequests() {
        stopping = true;
    }

    int unansweredRequests() {
        return unanswered.size();
    }

    /** Returns how many requests it failed. */
    int abortAll(Status status, String reason) {
        long now = now();
        int count = unanswered.size();
        unanswered.forEach(request -> core().abort(request, status, reason, now));
        advance(now);
        return count;
    }

    /** A flush of the daemon's own, which no metric counts. */
    void submitOwn(Flush flush) {
        core().submit(flush, now());
        advance(now());
    }

    /** To be called once no frame is left. The future completes when another daemon may have the disk, or cannot. */
    CompletableFuture<Boolean> releaseDisk() {
        return link.release();
    }

    /** Drops the link for good, as the daemon is about to exit. */
    public void close() {
        wakeUp.cancel();
        link.close();
    }

    public Snapshot snapshot() {
        int commands = scheduler == null ? 0 : inFlight().size();
        return new Snapshot(
                settings.get(),
                disk,
                ownership.epoch(),
                link.status(),
                stopping,
                levels(),
                new DriveLevels(commands, driveLevels.cachedBytes(), driveLevels.writeOutNanos()),
                syncs.hasUnsyncedWrites(),
                settings.lastSwapMillis(),
                now(),
                faults.gravest());
    }

    private Levels levels() {
        return scheduler == null ? Levels.EMPTY : scheduler.levels(now());
    }

    private Scheduler core() {
        return requireNonNull(scheduler, "no emulator has been reached yet");
    }

    private long now() {
        return clock.now() - originNanos;
    }
}
