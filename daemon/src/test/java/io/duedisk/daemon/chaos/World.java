package io.duedisk.daemon.chaos;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.core.MapQuery;
import io.duedisk.daemon.core.Origin;
import io.duedisk.daemon.core.Range;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.core.Zeroing;
import io.duedisk.daemon.journal.BufferFile;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The real core, policies, settings and buffer file, over an {@link UnrulyDrive} of either kind. Clients,
 * the clock, the disk and every fault come from one seed, and {@link Model} and {@link Bounds} watch.
 */
final class World implements Closeable {
    enum Event {
        READ(20),
        WRITE(18),
        ZEROING(3),
        MAP(1),
        FLUSH(3),
        CARRYING_OUT(8),
        COMPLETION(36),
        WAIT(4),
        SWAP(4),
        DISCONNECT(2),
        DEVICE_ERROR(3),
        EMULATOR_RESTART(2),
        DAEMON_KILL(1),
        POWER_LOSS(1);

        final int percent;

        Event(int percent) {
            this.percent = percent;
        }
    }

    static final int DEEPEST_QUEUE = 32;

    private static final int SIZE = TinyDisk.CELLS;
    private static final int EVENTS = 900;
    private static final List<Event> DECK = Stream.of(Event.values())
            .flatMap(event -> Collections.nCopies(event.percent, event).stream())
            .toList();

    private final Random random;
    private final Path file;
    private final TinyDisk disk;
    private final UnrulyDrive drive;
    private final Model model = new Model(SIZE);
    private final List<Origin> connections = List.of(new Origin(), new Origin(), new Origin());

    /** The model's zeroings write their number too, so that their order shows. */
    private final Map<Request, byte[]> zeroings = new HashMap<>();

    private final Set<Request> unanswered = new LinkedHashSet<>();
    private Settings settings = Settings.DEFAULT;
    private BufferFile buffer;
    private byte[] syncedFile;
    private Scheduler core;
    private Bounds bounds;
    private Overtaking overtaking;
    private int frameLimit;
    private long now;

    World(long seed, Path folder) throws IOException {
        random = new Random(new SplittableRandom(seed).nextLong());
        disk = random.nextBoolean() ? TinyDisk.PAPER : TinyDisk.ROTATING;
        drive = new UnrulyDrive(disk, model, random);
        file = folder.resolve("buffer.dat");
        Files.deleteIfExists(file);
        startDaemon();
    }

    /** Returns the kinds of event that happened. */
    Set<Event> run() throws IOException {
        Set<Event> seen = EnumSet.noneOf(Event.class);
        for (int i = 0; i < EVENTS; i++) {
            Event event = DECK.get(random.nextInt(DECK.size()));
            seen.add(event);
            apply(event);
            advance();
        }
        flush();
        finishAllWork();
        read(0, SIZE, Request.NEVER, false);
        finishAllWork();
        model.checkRead(0, model.disk, model.owed());
        return seen;
    }

    private void apply(Event event) throws IOException {
        int length = 1 + random.nextInt(random.nextInt(4) == 0 ? 50 : 8);
        int offset = random.nextInt(SIZE - length + 1);
        switch (event) {
            case READ -> read(offset, length, anyBudgetNanos(), random.nextInt(4) == 0);
            case WRITE -> write(offset, length, random.nextInt(6) == 0);
            case ZEROING -> zero(offset, length, random.nextInt(4) == 0);
            case MAP -> map(offset, length);
            case FLUSH -> flush();
            case CARRYING_OUT -> drive.carryOutOne(now);
            case COMPLETION -> complete();
            case WAIT -> now += MILLISECONDS.toNanos(random.nextInt(300));
            case SWAP -> swap();
            case DISCONNECT ->
                List.copyOf(unanswered).stream()
                        .filter(any -> random.nextBoolean())
                        .forEach(request -> core.abort(request, Status.UNAVAILABLE, "gone", now));
            case DEVICE_ERROR -> failAccess();
            case EMULATOR_RESTART -> drive.restart();
            case DAEMON_KILL, POWER_LOSS -> restart(event == Event.POWER_LOSS);
        }
    }

    private void read(int offset, int length, long budgetNanos, boolean drop) {
        int[] owed = model.owed();
        Read read = new Read(disk.bytes(offset), disk.bytes(length), budgetNanos, drop, onSuccess(done -> {
            Model.check(
                    done.data().length == done.length(),
                    "stale read: %d bytes, not %d",
                    done.data().length,
                    done.length());
            model.checkRead(offset, disk.toCells(done.data()), owed);
        }));
        submit(read, false, (byte) 0);
        Model.check(!model.isWhollyBuffered(offset, length) || read.isFinished(), "a buffered read went to the disk");
    }

    private void write(int offset, int length, boolean durable) {
        if (model.hasNumbersLeft()) {
            byte[] data = model.newWrite(offset, length);
            Write.Source bytes = Write.Source.of(disk.toBytes(data));
            Consumer<Request> onReply = onSuccess(done -> model.writeAcknowledged(offset, data, durable));
            long budgetNanos = random.nextBoolean() ? 0 : anyBudgetNanos();
            submit(
                    new Write(disk.bytes(offset), disk.bytes(length), bytes, budgetNanos, durable, onReply),
                    durable,
                    data[0]);
        }
    }

    private long anyBudgetNanos() {
        return random.nextInt(5) == 0 ? Request.NEVER : MILLISECONDS.toNanos(random.nextInt(200));
    }

    private void zero(int offset, int length, boolean durable) {
        if (model.hasNumbersLeft()) {
            byte[] data = model.newWrite(offset, length);
            Zeroing zeroing = new Zeroing(
                    disk.bytes(offset),
                    disk.bytes(length),
                    random.nextBoolean(),
                    durable,
                    onSuccess(done -> model.writeAcknowledged(offset, data, durable)));
            zeroings.put(zeroing, data);
            submit(zeroing, durable, data[0]);
        }
    }

    private void map(int offset, int length) {
        int[] owed = model.owed();
        Consumer<Request> onReply = onSuccess(done -> {
            List<Range> buffered =
                    ((MapQuery) done).buffered().stream().map(disk::cells).toList();
            model.checkMap(offset, disk.toCells(done.data()), buffered, owed);
        });
        submit(new MapQuery(disk.bytes(offset), disk.bytes(length), onReply), false, (byte) 0);
    }

    private void flush() {
        int[] owed = model.owed();
        submit(new Flush(anyBudgetNanos(), onSuccess(done -> model.flushAcknowledged(owed))), true, (byte) 0);
    }

    private void submit(Request request, boolean durable, byte number) {
        request.prioritize(Priority.values()[random.nextInt(Priority.values().length)]);
        Origin connection = connections.get(random.nextInt(connections.size()));
        if (request instanceof Write write) {
            write.sentBy(connection);
        }
        bounds.submitted(request, durable, number, connection, connections.size());
        unanswered.add(request);
        core.submit(request, now);
    }

    /** Guarantee 1. */
    private Consumer<Request> onSuccess(Consumer<Request> check) {
        return request -> {
            Model.check(unanswered.remove(request), "a second reply");
            if (request.status() == Status.OK) {
                check.accept(request);
            }
        };
    }

    private void swap() throws IOException {
        Map<String, String> changes = Map.of(
                "policy",
                any(PolicyKind.labels().toArray(String[]::new)),
                "buffer-policy",
                any("none", "space", "time", "auto", "auto"),
                "buffer-size",
                any("1", "2", "4", "8"),
                "space-threshold",
                any("1", "1", "3"),
                "expected-write-rate",
                any("auto", "0", "20"),
                "max-wait",
                any("off", "0", "100ms"),
                "queue-depth",
                any("auto", "1", "1", "2", "4", "32"),
                "write-cache",
                any("auto", "off", "on"),
                "hints",
                any("none", "ncq-priority", "cdl"));
        try {
            settings = settings.with(changes);
        } catch (Settings.ConflictException refusedWhole) {
            return;
        }
        buffer.reserve(settings.bufferSize());
        core.configure(settings.newRules(disk.mechanics()), now);
        tellCheckers();
    }

    private void tellCheckers() {
        Rules rules = settings.newRules(disk.mechanics());
        bounds.configured(rules, core.levels(now));
        overtaking.configured(rules);
    }

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void advance() {
        int depth = settings.modeOn(disk.mechanics()).queueDepth();
        for (Access next = core.dispatch(now); next != null; next = core.dispatch(now)) {
            Model.check(drive.size() < depth, "bound: a command too many for a depth of %d", depth);
            boolean zeroes = zeroings.containsKey(next.request());
            bounds.dispatched(next, drive.size() == 0, core.levels(now), now);
            overtaking.dispatched(next, now);
            drive.send(
                    next,
                    zeroes ? zeroings.get(next.request()) : disk.toCells(next.data()),
                    zeroes && core.levels(now).framesFailing() > 0);
        }
        bounds.asked(core.levels(now), now);
        core.deliverReplies(any -> {});
        // Guarantee 5: frames beyond k remain only from before a shrink.
        int used = core.levels(now).framesUsed();
        Model.check(
                used <= Math.max(frameLimit, settings.bufferSize()),
                "%d frames in a buffer of %d",
                used,
                settings.bufferSize());
        frameLimit = used;
    }

    private void complete() throws IOException {
        if (drive.size() == 0) {
            return;
        }
        UnrulyDrive.Ended ended = drive.completeOne(now);
        Access access = ended.access();
        bounds.landed(access);
        overtaking.ended(access);
        if (access.kind() == Access.Kind.SYNC) {
            syncedFile = Files.readAllBytes(file); // Stands for the driver's call of sync.
        }
        now = Math.max(now, ended.timing().endNanos());
        core.complete(access, ended.timing(), disk.toBytes(ended.cells()), now);
    }

    private void failAccess() {
        if (drive.size() > 0) {
            Access access = drive.failOne();
            now += disk.mechanics().longestNanos();
            overtaking.ended(access);
            core.fail(access, Status.IO_ERROR, "injected", now);
        }
    }

    private void restart(boolean powerLoss) throws IOException {
        drive.forgetAll();
        buffer.close();
        if (powerLoss) {
            model.losePower(random);
            byte[] bytes = Files.readAllBytes(file);
            int sector = disk.bytes(16);
            for (int at = 0; at + sector <= syncedFile.length; at += sector) {
                if (random.nextBoolean()) {
                    System.arraycopy(syncedFile, at, bytes, at, sector);
                }
            }
            Files.write(file, bytes);
        }
        unanswered.clear();
        startDaemon();
    }

    private void startDaemon() throws IOException {
        buffer = BufferFile.open(file.getParent());
        buffer.prepare(new Disk(new UUID(0, 1), disk.mechanics().layout(), true), settings.bufferSize(), 1);
        List<Journal.Entry> recovered = buffer.begin(1, false);
        syncedFile = Files.readAllBytes(file);
        core = new Scheduler(disk.mechanics(), 0, settings.newRules(disk.mechanics()), buffer, recovered, now);
        frameLimit = recovered.size();
        bounds = new Bounds(disk.mechanics().layout());
        overtaking = new Overtaking();
        tellCheckers();
    }

    private void finishAllWork() throws IOException {
        for (int turn = 0; !unanswered.isEmpty() || core.levels(now).framesUsed() > 0 || drive.size() > 0; turn++) {
            Model.check(turn < 10_000, "work never finishes: %d requests and %s", unanswered.size(), core.levels(now));
            complete();
            now += MILLISECONDS.toNanos(10);
            advance();
        }
        Model.check(
                core.levels(now).readsQueued() == 0 && core.levels(now).writersWaiting() == 0,
                "%s at rest",
                core.levels(now));
    }

    @Override
    public void close() throws IOException {
        buffer.close();
    }
}
