package io.duedisk.daemon.system;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.engine.StaleWrites;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.emulator.SimulatedEmulator;
import io.duedisk.wire.Message;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * An emulator, two places where a daemon may run, and their clients. Every event, and the order in which sockets are
 * read, comes from one seed, and {@link History} watches.
 */
final class Site implements Closeable {
    enum Event {
        READ(14),
        WRITE(28),
        FLUSH(4),
        PRIORITY(1),
        CONNECT(9),
        LEAVE(3),
        /** A client sends a read and two writes, and gives up on them. Another then writes the same place. */
        RETRY_ELSEWHERE(2),
        LEAVE_POLITELY(3),
        WAIT(22),
        SWAP(3),
        FULL_DISK(1),
        EMULATOR_RESTART(1),
        /** The emulator hangs, or the power fails. */
        MISHAP(1),
        START(4),
        KILL(1),
        FREEZE(1),
        THAW(2);

        final int percent;

        Event(int percent) {
            this.percent = percent;
        }
    }

    private static final int BLOCKS = 48;
    private static final Mechanics PAPER =
            new PaperMechanics(new DiskModel(6, 8 * History.BLOCK_BYTES, 600_000, 5_000_000));

    /** Of the same six tracks, with a write cache that a few writes fill. */
    private static final Mechanics ROTATING = Profiles.parse("tiny", """
            rpm = 7200
            heads = 1
            zones = 6x16
            seek-ms = 1:1 5:4
            overhead-ms = 0.2
            hit-overhead-ms = 0.05
            min-position-ms = 0.5
            bus-mb-per-s = 100
            read-ahead-sectors = 8
            write-cache-extents = 4
            least-duration-limit-ms = 10
            """);

    /** A ping goes every second, and has two to be answered. */
    private static final int HANG_NOTICED_MILLIS = 3500;

    private static final int EVENTS = 700;
    private static final long TICK_NANOS = 100_000_000;
    private static final List<Event> DECK = Stream.of(Event.values())
            .flatMap(event -> Collections.nCopies(event.percent, event).stream())
            .toList();

    private final Random random;
    private final VirtualClock clock = new VirtualClock();
    private final History history = new History(BLOCKS);
    private final SimulatedEmulator emulator;
    private final List<Socket> emulatorEnds = new ArrayList<>();
    private final Path[] folders = new Path[2];
    private final SimulatedDaemon[] daemons = new SimulatedDaemon[2];

    private final boolean[] mayTakeOver = new boolean[2];
    private final Map<Long, Integer> placeOfClaim = new HashMap<>();
    private int ownersPlace;
    private long ownersClaim;

    private boolean emulatorHung;
    private boolean hangsAreReal;

    Site(long seed, Path scratch) throws IOException {
        random = new Random(new SplittableRandom(seed).nextLong());
        emulator = new SimulatedEmulator(
                random.nextInt(4) == 0 ? PAPER : ROTATING, clock, history, MILLISECONDS.toNanos(random.nextInt(12)));
        for (int place = 0; place < 2; place++) {
            Files.deleteIfExists(scratch.resolve(place + "/buffer.dat"));
            folders[place] = random.nextInt(4) == 0 ? null : scratch.resolve(Integer.toString(place));
        }
        start(0, Ownership.Consent.NONE);
    }

    void run() throws IOException {
        for (int i = 0; i < EVENTS && history.hasNumbersLeft(); i++) {
            apply(DECK.get(random.nextInt(DECK.size())));
            settle();
        }
        finish();
    }

    private void apply(Event event) throws IOException {
        int place = random.nextInt(2);
        SimulatedDaemon daemon = daemons[place];
        switch (event) {
            case WAIT -> pass(random.nextInt(20) == 0 ? random.nextInt(3000) : random.nextInt(16));
            case FULL_DISK -> emulator.failNextWrite(true);
            case EMULATOR_RESTART -> restartEmulator();
            case MISHAP -> {
                if (random.nextInt(3) == 0) {
                    hangEmulator();
                } else {
                    losePower();
                }
            }
            case START -> {
                if (daemon == null || daemon.engine.snapshot().link().phase() == LinkStatus.Phase.REFUSED) {
                    StaleWrites stale = random.nextBoolean() ? StaleWrites.REFUSE : StaleWrites.DISCARD;
                    start(place, new Ownership.Consent(random.nextInt(4) == 0, stale));
                }
            }
            case KILL -> kill(place);
            case FREEZE, THAW -> {
                if (daemon != null) {
                    daemon.frozen = event == Event.FREEZE;
                }
            }
            default -> {
                SimulatedDaemon target = random.nextInt(8) == 0 ? daemon : daemons[ownersPlace];
                if (target != null && !target.frozen && target.engine.attached().isDone()) {
                    use(target, event);
                }
            }
        }
    }

    private void use(SimulatedDaemon daemon, Event event) {
        List<Client> clients = daemon.clients.stream().filter(Client::canSend).toList();
        if (clients.isEmpty() || (event == Event.CONNECT && daemon.clients.size() < 6)) {
            daemon.accept(random.nextBoolean(), history);
            return;
        }
        Client client = clients.get(random.nextInt(clients.size()));
        int blocks = 1 + random.nextInt(random.nextBoolean() ? 22 : 4);
        int first = random.nextInt(BLOCKS - blocks + 1);
        switch (event) {
            case READ -> client.read(first, blocks, () -> {});
            case PRIORITY -> client.prioritize(anyOf(List.of(Priority.values())));
            case FLUSH -> client.flush();
            case LEAVE, LEAVE_POLITELY -> client.leave(event == Event.LEAVE_POLITELY);
            case RETRY_ELSEWHERE -> {
                Client leaver = daemon.accept(random.nextBoolean(), history);
                int half = BLOCKS / 2;
                leaver.read(half, 1 + random.nextInt(half), () -> {});
                leaver.write(half, 1 + random.nextInt(half), false);
                leaver.write(first, 1, false);
                leaver.leave(false);
                settle();
                daemon.accept(random.nextBoolean(), history).write(first, 1, true);
            }
            case SWAP -> daemon.engine.change(anySettings());
            default -> client.write(first, blocks, random.nextInt(8) == 0);
        }
    }

    private Map<String, String> anySettings() {
        return Map.of(
                "policy", anyOf(random.nextInt(4) == 0 ? List.of("none", "mq-deadline") : PolicyKind.labels()),
                "buffer-size", Integer.toString(1 + random.nextInt(16)),
                "queue-depth", anyOf(List.of("auto", "1", "2", "3", "8", "32")),
                "write-cache", anyOf(List.of("auto", "on", "off")),
                "hints", anyOf(List.of("none", "ncq-priority", "cdl")));
    }

    private <T> T anyOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Now and then as an earlier release, which takes one command at a time. */
    private void restartEmulator() {
        emulatorEnds.forEach(Socket::close);
        emulator.restart(random.nextInt(4) == 0 ? 2 : Message.VERSION);
    }

    /** When it wakes, it finds calls on the links that were given up, and new links that repeat them. */
    private void hangEmulator() {
        emulatorHung = true;
        hangsAreReal = true;
        SimulatedDaemon owner = daemons[ownersPlace];
        boolean watching =
                owner != null && !owner.frozen && owner.engine.snapshot().link().isUp();
        if (watching && random.nextBoolean()) {
            owner.accept(false, history).flush();
            settle();
        }
        boolean syncing = watching && isSyncing(owner);
        pass(HANG_NOTICED_MILLIS);
        // An earlier release may not have been sent the sync yet, as it takes one call at a time.
        if (watching
                && syncing == isSyncing(owner)
                && (!syncing || owner.engine.snapshot().attached().takesCommands())) {
            history.check(
                    owner.engine.snapshot().link().isUp() == syncing,
                    syncing ? "bound: a slow sync was taken for a hang" : "bound: a hang went unnoticed");
        }
        emulatorHung = false;
        pass(HANG_NOTICED_MILLIS);
        hangsAreReal = false;
    }

    private static boolean isSyncing(SimulatedDaemon daemon) {
        return daemon.engine.traffic().inFlight().stream().anyMatch(access -> access.kind() == Access.Kind.SYNC);
    }

    private void losePower() throws IOException {
        for (int place = 0; place < 2; place++) {
            SimulatedDaemon daemon = daemons[place];
            kill(place);
            if (daemon != null && random.nextBoolean()) {
                daemon.loseUnsyncedRows();
            }
        }
        restartEmulator();
        emulator.revert(0, history.losePower(random));
        start(ownersPlace, Ownership.Consent.NONE);
    }

    private void start(int place, Ownership.Consent consent) throws IOException {
        kill(place);
        long claimId = placeOfClaim.size() + 1;
        placeOfClaim.put(claimId, place);
        mayTakeOver[place] = consent.takeOver();
        daemons[place] = new SimulatedDaemon(
                clock,
                emulator,
                emulatorEnds,
                folders[place],
                consent,
                claimId,
                Settings.DEFAULT.with(anySettings()),
                random);
        SimulatedDaemon daemon = daemons[place];
        daemon.engine.attached().thenRun(() -> daemon.writesLandedBefore = history.writesLanded());
        daemon.engine.tick();
    }

    private void kill(int place) throws IOException {
        if (daemons[place] != null) {
            daemons[place].kill();
            daemons[place] = null;
        }
    }

    /** A long wait goes in longer steps, as if the processes woke late. */
    private void pass(int millis) {
        long stepNanos = MILLISECONDS.toNanos(2 + millis / 40);
        for (long end = clock.now() + MILLISECONDS.toNanos(millis); clock.now() < end; ) {
            long ticks = clock.now() / TICK_NANOS;
            clock.await(clock.now() + stepNanos);
            settle();
            if (clock.now() / TICK_NANOS > ticks) {
                awake().forEach(daemon -> daemon.engine.tick());
                settle();
            }
        }
    }

    private List<SimulatedDaemon> awake() {
        return Stream.of(daemons)
                .filter(daemon -> daemon != null && !daemon.frozen)
                .toList();
    }

    private void settle() {
        for (boolean progress = true; progress; ) {
            progress = !emulatorHung && pollEmulator();
            for (SimulatedDaemon daemon : awake()) {
                progress |= daemon.poll(random);
            }
            history.rethrow();
        }
        emulatorEnds.removeIf(end -> !end.isActive());
        awake().forEach(this::checkAtRest);
        history.rethrow();
    }

    private boolean pollEmulator() {
        boolean progress = emulator.poll();
        List<Socket> ends = new ArrayList<>(emulatorEnds);
        Collections.shuffle(ends, random);
        for (Socket end : ends) {
            long before = clock.now();
            progress |= end.poll(Integer.MAX_VALUE);
            Integer depth = end.attr(SimulatedDaemon.QUEUE_DEPTH).get();
            history.check(
                    depth == null || depth == 1 || clock.now() - before < MILLISECONDS.toNanos(1),
                    "bound: the emulator ignored its queue for %d ns",
                    clock.now() - before);
            noteOwner();
        }
        return progress;
    }

    private void checkAtRest(SimulatedDaemon daemon) {
        Snapshot now = daemon.engine.snapshot();
        history.check(
                hangsAreReal || !now.link().detail().contains("does not answer"),
                "bound: a busy emulator was taken for hung");
        if (daemon.ownsDisk() && !now.needsFlush() && now.drive().commands() == 0) {
            history.check(
                    history.isSyncedSince(daemon.writesLandedBefore),
                    "not stable: the daemon would stop without a sync");
        }
    }

    /** Acknowledged writes may be given up only if their daemon had no file, or the user said to take over. */
    private void noteOwner() {
        if (emulator.ownersClaim() != ownersClaim) {
            ownersClaim = emulator.ownersClaim();
            int place = placeOfClaim.get(ownersClaim);
            if (folders[ownersPlace] == null || (place != ownersPlace && mayTakeOver[place])) {
                history.forgiveUnlanded();
            }
            ownersPlace = place;
        }
    }

    /** The owner's restart needs no option. It serves everything, nothing is left held, and no write has been lost. */
    private void finish() throws IOException {
        int place = ownersPlace;
        kill(1 - place);
        if (daemons[place] == null || !daemons[place].ownsDisk()) {
            start(place, new Ownership.Consent(false, StaleWrites.DISCARD));
        }
        SimulatedDaemon daemon = daemons[place];
        daemon.frozen = false;
        passUntil(
                () -> daemon.engine.snapshot().link().isUp()
                        && daemon.engine.snapshot().levels().framesUsed() == 0
                        && daemon.clients.stream().noneMatch(Client::isWaiting),
                daemon);
        AtomicBoolean read = new AtomicBoolean();
        daemon.accept(false, history).read(0, BLOCKS, () -> read.set(true));
        passUntil(read::get, daemon);
        // A write that failed unbuffered is not tried again, so its fault lasts until another succeeds.
        emulator.failNextWrite(false);
        daemon.accept(false, history).write(0, 1, true);
        passUntil(() -> daemon.engine.snapshot().isHealthy(), daemon);
        history.check(daemon.intake.throttled() == 0, "a connection is throttled at rest");
        history.rethrow();
    }

    private void passUntil(BooleanSupplier done, SimulatedDaemon daemon) {
        for (int turn = 0; !done.getAsBoolean(); turn++) {
            history.check(turn < 1000, "not served: work never finishes: %s", daemon.engine.snapshot());
            pass(20);
        }
    }

    @Override
    public void close() throws IOException {
        kill(0);
        kill(1);
        emulatorEnds.forEach(Socket::discard);
    }
}
