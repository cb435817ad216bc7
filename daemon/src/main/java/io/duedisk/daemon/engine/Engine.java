package io.duedisk.daemon.engine;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.link.DeviceLink;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.link.LinkTraffic;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.Message;
import io.duedisk.wire.RealDisk;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * The running scheduler: it takes requests in, and holds the disk. Clients, the core and the device link all share one event
 * loop, so a request crosses no thread on its way to the disk and back. Unless it says otherwise, every method must be called
 * on that loop.
 */
public final class Engine implements DeviceLink.Owner {
    private final Clock clock;
    private final long originNanos;
    private final Executor loop;
    private final DeviceLink link;
    private final Ownership ownership;
    private final BufferStore store;
    private final Metrics metrics;
    private final LiveSettings settings;
    private final CoreDriver driver;
    private final Faults faults;
    private final Set<Request> unanswered = new LinkedHashSet<>();
    private final CompletableFuture<Disk> attached = new CompletableFuture<>();

    private @Nullable AttachedDisk disk;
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
        link = new DeviceLink(emulator, busyPoll, this::now, this, log);
        driver = new CoreDriver(loop, this::now, link, this.settings, store, faults, metrics, this::recordAnswer);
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
        driver.onEachAccess(watcher);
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
        return ownership.claim(offered, settings.get().bufferSize(), originNanos, clock::now);
    }

    @Override
    public void granted(AttachedDisk found, Message.Grant grant) throws IOException {
        if (disk == null) {
            List<Journal.Entry> recovered =
                    ownership.begin(found, grant.epoch(), settings.get().bufferSize());
            driver.start(new Scheduler(
                    found.mechanics(), grant.headTrack(), settings.newRules(found), store.journal(), recovered, now()));
            metrics.attached(found.mechanics());
        } else if (!found.equals(disk)) {
            driver.core().configure(settings.newRules(found), now());
        }
        driver.resume(grant);
        disk = found;
        attached.complete(found.disk());
        driver.advance(now());
    }

    @Override
    public String explain(Status status, String reason) {
        return ownership.explain(status, reason, driver.levels().framesUsed());
    }

    @Override
    public LinkTraffic traffic() {
        return driver;
    }

    /** Takes in a request. There must be a {@link Snapshot#attached} disk by now. */
    public void submit(Request request, RequestClass sender) {
        long now = now();
        request.countIn(sender.countedAs());
        request.prioritize(settings.get().priorities().of(sender.name(), sender.priority()));
        unanswered.add(request);
        if (stopping) {
            driver.core().refuse(request, Status.STOPPING, "the daemon is stopping", now);
        } else if (request instanceof Write && requireNonNull(disk).isReadOnly()) {
            driver.core().refuse(request, Status.READ_ONLY, RealDisk.READ_ONLY_REASON, now);
        } else if (link.isHopeless(now)) {
            driver.core().refuse(request, Status.UNAVAILABLE, link.status().detail(), now);
        } else if (request instanceof Write && !store.failure().isEmpty()) {
            driver.core().refuse(request, Status.IO_ERROR, store.failure(), now);
        } else {
            driver.core().submit(request, now);
        }
        driver.advance(now);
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
                driver.core().abort(request, Status.UNAVAILABLE, "the client disconnected", now);
                metrics.cancelled();
            }
        }
        driver.advance(now);
    }

    /** Applies all of the changes, or throws {@link BadInputException} and applies none. */
    public void change(Map<String, String> changes) {
        settings.change(changes, disk);
        if (disk != null) {
            driver.core().configure(settings.newRules(disk), now());
        }
        driver.advance(now());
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
        driver.advance(now);
    }

    private void recordAnswer(Request request) {
        if (unanswered.remove(request)) {
            metrics.answered(request, settings.policy());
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
        unanswered.forEach(request -> driver.core().abort(request, status, reason, now));
        driver.advance(now);
        return count;
    }

    /** A flush of the daemon's own, which no metric counts. */
    void submitOwn(Flush flush) {
        driver.core().submit(flush, now());
        driver.advance(now());
    }

    /** To be called once no frame is left. The future completes when another daemon may have the disk, or cannot. */
    CompletableFuture<Boolean> releaseDisk() {
        return link.release();
    }

    /** Drops the link for good, as the daemon is about to exit. */
    public void close() {
        driver.stop();
        link.close();
    }

    public Snapshot snapshot() {

        return new Snapshot(
                settings.get(),
                disk,
                ownership.epoch(),
                link.status(),
                stopping,
                driver.levels(),
                driver.driveLevels(),
                driver.hasUnsyncedWrites(),
                settings.lastSwapMillis(),
                now(),
                faults.gravest());
    }

    private long now() {
        return clock.now() - originNanos;
    }
}
