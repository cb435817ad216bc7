package io.duedisk.daemon.engine;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.link.DeviceLink;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.metrics.HeadPath;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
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
    private final DeviceLink link;
    private final Ownership ownership;
    private final BufferStore store;
    private final Metrics metrics;
    private final Logger log;
    private final Faults faults;
    private final HeadPath headPath = new HeadPath();
    private final Set<Request> unanswered = new LinkedHashSet<>();
    private final Consumer<Request> recordAnswer = this::recordAnswer;
    private final CompletableFuture<Disk> attached = new CompletableFuture<>();

    private BiConsumer<Long, PolicyKind> onEachAccess = (nanos, policy) -> {};
    private Settings settings;
    private @Nullable AttachedDisk disk;
    private @Nullable Scheduler scheduler;
    private long turnaroundNanos;
    private long lastSwapMillis;
    private boolean syncingBuffer;
    private boolean unsynced;
    private boolean stopping;

    public Engine(
            Executor loop,
            Clock clock,
            BusyPoll busyPoll,
            Settings settings,
            Ownership ownership,
            Metrics metrics,
            LinkConfig emulator,
            Logger log) {
        this.loop = loop;
        this.clock = clock;
        this.settings = settings;
        this.ownership = ownership;
        this.metrics = metrics;
        this.log = log;
        originNanos = clock.now();
        store = ownership.store();
        faults = new Faults(store, metrics, log);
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

    /** From now on, tells {@code watcher} how long each access will take, and under which policy. */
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
        return ownership.claim(offered.disk(), settings.bufferSize(), originNanos, clock::now);
    }

    @Override
    public void granted(AttachedDisk found, Message.Grant grant) throws IOException {
        // On another machine the emulator cannot play an access from before its call arrives.
        turnaroundNanos = grant.sharedClock() ? LONGEST_TURNAROUND_NANOS : 0;
        if (scheduler != null) {
            scheduler.resume(grant.headTrack(), now());
            return;
        }
        store.reserve(found.disk(), settings.bufferSize());
        List<Journal.Entry> recovered = ownership.begin(grant.epoch());
        scheduler = new Scheduler(
                found.mechanics(), grant.headTrack(), settings.newRules(), store.journal(), recovered, now());
        disk = found;
        attached.complete(found.disk());
        advance(now());
    }

    @Override
    public String explain(Status status, String reason) {
        return ownership.explain(status, reason, levels().framesUsed());
    }

    @Override
    public @Nullable Access accessForDisk() {
        return scheduler == null || syncingBuffer ? null : scheduler.inFlight();
    }

    /** Takes in a request. There must be a {@link Snapshot#disk} by now. */
    public void submit(Request request) {
        long now = now();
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

    /** Returns the name to give the requests of a class that a client has named. */
    public String admitClass(String name) {
        return metrics.classes().admit(name);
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
        Settings next = settings.with(changes);
        Rules rules = next.newRules();
        if (disk != null) {
            try {
                store.reserve(disk.disk(), next.bufferSize());
            } catch (IOException e) {
                throw new BadInputException(Printable.cause(e));
            }
            core().configure(rules, now());
        }
        if (!next.equals(settings)) {
            lastSwapMillis = System.currentTimeMillis();
        }
        settings = next;
        // The values as they were understood, so that none of a client's own text reaches the log.
        Map<String, String> applied = next.toMap();
        applied.keySet().retainAll(changes.keySet());
        log.info("set {}", applied);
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
    public void completed(Message.Completion completion, byte[] data) {
        Access done = requireNonNull(core().inFlight());
        if (completion.status() != Status.OK) {
            Status status = completion.status() == Status.NO_SPACE ? Status.NO_SPACE : Status.IO_ERROR;
            failed(done, status, completion.reason());
        } else if (done.kind() == Access.Kind.SYNC) {
            syncingBuffer = true;
            store.sync(loop, () -> bufferSynced(done));
        } else {
            long now = now();
            succeeded(done, data, now);
            if (done.kind().movesArm()) {
                metrics.completed(done, completion.timerLateNanos());
                headPath.add(done, requireNonNull(disk).layout(), now);
            }
        }
    }

    private void bufferSynced(Access sync) {
        syncingBuffer = false;
        faults.checkBuffer();
        if (faults.durability().isEmpty()) {
            unsynced = false;
            succeeded(sync, new byte[0], now());
        } else {
            failed(sync, Status.IO_ERROR, faults.durability());
        }
    }

    private void succeeded(Access done, byte[] data, long now) {
        unsynced |= done.kind() == Access.Kind.WRITE || done.request() instanceof Write;
        core().complete(data, now);
        faults.succeeded(done.kind(), () -> levels().framesFailing());
        advance(now, now - turnaroundNanos);
    }

    private void failed(Access done, Status status, String reason) {
        faults.failed(done.kind(), reason);
        core().fail(status, done.kind() == Access.Kind.SYNC ? faults.durability() : reason, now());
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
            long decisionStart = now();
            Access next = scheduler.dispatch(now, notBeforeNanos);
            long decisionNanos = now() - decisionStart;
            link.sendAccess();
            scheduler.deliverReplies(recordAnswer);
            if (next != null && next.kind().movesArm()) {
                metrics.dispatched(next, settings.policy(), decisionNanos);
                onEachAccess.accept(next.timing().endNanos() - now, settings.policy());
            }
        } catch (RuntimeException e) {
            faults.internalError(e);
            throw e;
        }
    }

    private void recordAnswer(Request request) {
        if (unanswered.remove(request)) {
            metrics.answered(request, settings.policy(), requireNonNull(disk).layout());
        }
    }

    /** Refuses every new request, and flushes: acknowledged writes go ahead of unanswered requests. */
    CompletableFuture<Boolean> beginStopping() {
        stopping = true;
        return flush();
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

    /** Whether any acknowledged write is still buffered, or on the disk but not synced. */
    boolean needsFlush() {
        return disk != null
                && (levels().framesUsed() > 0 || (unsynced && disk.disk().persistent()));
    }

    /** A flush of the daemon's own. The future completes when that has ended, one way or the other, or is not needed. */
    CompletableFuture<Boolean> flush() {
        if (!needsFlush()) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        core().submit(new Flush(flush -> ended.complete(true)), now());
        advance(now());
        return ended;
    }

    /** To be called once no frame is left. The future completes when another daemon may have the disk, or cannot. */
    CompletableFuture<Boolean> releaseDisk() {
        return link.release();
    }

    /** Drops the link for good, as the daemon is about to exit. */
    public void close() {
        link.close();
    }

    public Snapshot snapshot() {
        return new Snapshot(
                settings,
                disk,
                ownership.epoch(),
                link.status(),
                stopping,
                levels(),
                lastSwapMillis,
                now(),
                faults.gravest());
    }

    private Levels levels() {
        return scheduler == null ? Levels.EMPTY : scheduler.levels(now());
    }

    public List<HeadPath.Step> headPath() {
        return headPath.copy();
    }

    private Scheduler core() {
        return requireNonNull(scheduler, "no emulator has been reached yet");
    }

    private long now() {
        return clock.now() - originNanos;
    }
}
