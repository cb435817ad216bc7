package io.duedisk.daemon.chaos;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.core.MapQuery;
import io.duedisk.daemon.core.Origin;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.core.Zeroing;
import io.duedisk.daemon.journal.BufferFile;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.PaperMechanics;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
 * The real core, policies, settings and buffer file, on a tiny disk so that requests overlap and span tracks. Clients,
 * the clock, the disk and every fault come from one seed, and {@link Model} and {@link Bounds} watch.
 */
final class World implements Closeable {
    enum Event {
        READ(21),
        WRITE(19),
        ZEROING(3),
        MAP(1),
        FLUSH(3),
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

    private static final DiskModel DISK = new DiskModel(6, 16, 600_000, 15_000_000);
    private static final int SIZE = (int) DISK.sizeBytes();
    private static final int EVENTS = 900;
    private static final int FILE_SECTOR = 16;
    private static final List<Event> DECK = Stream.of(Event.values())
            .flatMap(event -> Collections.nCopies(event.percent, event).stream())
            .toList();

    private final Random random;
    private final Path file;
    private final Disk disk = new Disk(new UUID(0, 1), DISK, true);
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
    private Access access;
    private int frameLimit;
    private long now;

    World(long seed, Path folder) throws IOException {
        random = new Random(new SplittableRandom(seed).nextLong());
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
            case READ ->
                read(
                        offset,
                        length,
                        random.nextInt(5) == 0 ? Request.NEVER : MILLISECONDS.toNanos(random.nextInt(200)),
                        random.nextInt(4) == 0);
            case WRITE -> write(offset, length, random.nextInt(6) == 0);
            case ZEROING -> zero(offset, length, random.nextInt(4) == 0);
            case MAP -> map(offset, length);
            case FLUSH -> flush();
            case COMPLETION -> complete();
            case WAIT -> now += MILLISECONDS.toNanos(random.nextInt(300));
            case SWAP -> swap();
            case DISCONNECT ->
                List.copyOf(unanswered).stream()
                        .filter(any -> random.nextBoolean())
                        .forEach(request -> core.abort(request, Status.UNAVAILABLE, "gone", now));
            case DEVICE_ERROR -> failAccess();
            case EMULATOR_RESTART -> landInPart(); // The link sends the same access again.
            case DAEMON_KILL, POWER_LOSS -> restart(event == Event.POWER_LOSS);
        }
    }

    private void read(int offset, int length, long budgetNanos, boolean drop) {
        int[] owed = model.owed();
        Read read = new Read(offset, length, budgetNanos, drop, onSuccess(done -> {
            Model.check(done.data().length == length, "read %d bytes, not %d", done.data().length, length);
            model.checkRead(offset, done.data(), owed);
        }));
        submit(read, false);
        Model.check(!model.isWhollyBuffered(offset, length) || read.isFinished(), "a buffered read went to the disk");
    }

    private void write(int offset, int length, boolean durable) {
        if (model.hasNumbersLeft()) {
            byte[] data = model.newWrite(offset, length);
            submit(
                    new Write(
                            offset,
                            length,
                            Write.Source.of(data),
                            0,
                            durable,
                            onSuccess(done -> model.writeAcknowledged(offset, data, durable))),
                    durable);
        }
    }

    private void zero(int offset, int length, boolean durable) {
        if (model.hasNumbersLeft()) {
            byte[] data = model.newWrite(offset, length);
            Zeroing zeroing = new Zeroing(
                    offset,
                    length,
                    random.nextBoolean(),
                    durable,
                    onSuccess(done -> model.writeAcknowledged(offset, data, durable)));
            zeroings.put(zeroing, data);
            submit(zeroing, durable);
        }
    }

    private void map(int offset, int length) {
        int[] owed = model.owed();
        submit(
                new MapQuery(
                        offset,
                        length,
                        onSuccess(done -> model.checkMap(offset, done.data(), ((MapQuery) done).buffered(), owed))),
                false);
    }

    private void flush() {
        int[] owed = model.owed();
        submit(new Flush(onSuccess(done -> model.flushAcknowledged(owed))), true);
    }

    private void submit(Request request, boolean durable) {
        Origin connection = connections.get(random.nextInt(connections.size()));
        if (request instanceof Write write) {
            write.sentBy(connection);
        }
        bounds.submitted(request, durable, connection, connections.size());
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
                "policy", any(PolicyKind.labels().toArray(String[]::new)),
                "buffer-policy", any("none", "space", "time", "auto", "auto"),
                "buffer-size", any("1", "2", "4", "8"),
                "space-threshold", any("1", "1", "3"),
                "expected-write-rate", any("auto", "0", "20"),
                "max-wait", any("off", "0", "100ms"));
        try {
            settings = settings.with(changes);
        } catch (Settings.ConflictException refusedWhole) {
            return;
        }
        buffer.reserve(settings.bufferSize());
        core.configure(settings.newRules(), now);
        bounds.configured(settings, core.levels(now).framesUsed());
    }

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void advance() {
        Access next = core.dispatch(now);
        Model.check(next == null || access == null, "two accesses at once");
        if (next != null) {
            access = next;
            bounds.dispatched(next, now);
        } else if (access == null) {
            bounds.asked(now);
        }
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
        if (access == null) {
            return;
        }
        int offset = (int) access.offset();
        model.land(offset, bytesWritten(), bytesWritten().length);
        bounds.ended(access, true);
        if (access.kind() == Access.Kind.SYNC) {
            model.sync();
            syncedFile = Files.readAllBytes(file); // Stands for the driver's call of sync.
        }
        now += access.timing().serviceNanos();
        core.complete(
                access.kind() == Access.Kind.READ || access.kind() == Access.Kind.MAP
                        ? Arrays.copyOfRange(model.disk, offset, offset + (int) access.length())
                        : new byte[0],
                now);
        access = null;
    }

    private void failAccess() {
        if (access != null) {
            landInPart();
            now = Math.max(now, access.timing().endNanos());
            bounds.ended(access, false);
            access = null;
            core.fail(Status.IO_ERROR, "injected", now);
        }
    }

    private void landInPart() {
        if (access != null) {
            model.land((int) access.offset(), bytesWritten(), random.nextInt(bytesWritten().length + 1));
        }
    }

    private byte[] bytesWritten() {
        return zeroings.getOrDefault(access.request(), access.data());
    }

    private void restart(boolean powerLoss) throws IOException {
        landInPart();
        buffer.close();
        if (powerLoss) {
            model.losePower(random);
            byte[] bytes = Files.readAllBytes(file);
            for (int at = 0; at + FILE_SECTOR <= syncedFile.length; at += FILE_SECTOR) {
                if (random.nextBoolean()) {
                    System.arraycopy(syncedFile, at, bytes, at, FILE_SECTOR);
                }
            }
            Files.write(file, bytes);
        }
        unanswered.clear();
        access = null;
        startDaemon();
    }

    private void startDaemon() throws IOException {
        buffer = BufferFile.open(file.getParent());
        buffer.prepare(disk, settings.bufferSize(), 1);
        List<Journal.Entry> recovered = buffer.begin(1, false);
        syncedFile = Files.readAllBytes(file);
        core = new Scheduler(new PaperMechanics(DISK), 0, settings.newRules(), buffer, recovered, now);
        frameLimit = recovered.size();
        bounds = new Bounds(DISK);
        bounds.configured(settings, frameLimit);
    }

    private void finishAllWork() throws IOException {
        for (int turn = 0; !unanswered.isEmpty() || core.levels(now).framesUsed() > 0; turn++) {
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
