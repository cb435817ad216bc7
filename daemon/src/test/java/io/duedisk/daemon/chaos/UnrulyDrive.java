package io.duedisk.daemon.chaos;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Range;
import io.duedisk.daemon.core.Zeroing;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A drive that does all that a real one may. It carries commands out in any order, reports them later still, and
 * starves its oldest for as long as it has another. A sync covers only what it had done before that was sent.
 */
final class UnrulyDrive {
    private static final class Held {
        final Access access;
        final byte[] cells;
        final boolean passesWrites;
        byte[] found;
        Timing timing;

        Held(Access access, byte[] cells, boolean passesWrites) {
            this.access = access;
            this.cells = cells;
            this.passesWrites = passesWrites;
        }
    }

    /** For a read or a map, {@code cells} is what it found; for a write, what it wrote. */
    record Ended(Access access, Timing timing, byte[] cells) {}

    private final TinyDisk disk;
    private final Model model;
    private final Random random;
    private final boolean starves;
    private final List<Held> queue = new ArrayList<>();
    private DriveState state;

    UnrulyDrive(TinyDisk disk, Model model, Random random) {
        this.disk = disk;
        this.model = model;
        this.random = random;
        starves = random.nextBoolean();
        state = disk.mechanics().restingAt(0);
    }

    int size() {
        return queue.size();
    }

    /** {@code cells} is what it writes. A zeroing that {@code passesWrites} may have older ones land after it. */
    void send(Access access, byte[] cells, boolean passesWrites) {
        for (Held other : queue) {
            boolean bothWrite = writes(access) && writes(other.access);
            Model.check(
                    !bothWrite || !access.range().overlaps(other.access.range()),
                    "write order: the drive holds two writes to %s",
                    access.range());
        }
        queue.add(new Held(access, access.kind() == Access.Kind.SYNC ? model.disk.clone() : cells, passesWrites));
    }

    void carryOutOne(long now) {
        if (!queue.isEmpty()) {
            carryOut(pick(), now);
        }
    }

    /** There must be one. */
    Ended completeOne(long now) {
        Held held = pick();
        carryOut(held, now);
        queue.remove(held);
        return new Ended(held.access, held.timing, held.found);
    }

    /** There must be one. */
    Access failOne() {
        Held held = pick();
        landInPart(held);
        queue.remove(held);
        return held.access;
    }

    /** Each command may have been done in part, and is done again from the start, as the link sends it again. */
    void restart() {
        queue.forEach(this::landInPart);
        queue.forEach(held -> held.found = null);
    }

    void forgetAll() {
        restart();
        queue.clear();
    }

    private static boolean writes(Access access) {
        return access.kind() == Access.Kind.WRITE || access.request() instanceof Zeroing;
    }

    private Held pick() {
        int skipped = starves && queue.size() > 1 ? 1 : 0;
        return queue.get(skipped + random.nextInt(queue.size() - skipped));
    }

    private void carryOut(Held held, long now) {
        if (held.found != null) {
            return;
        }
        Access access = held.access;
        Range cells = disk.cells(access.range());
        held.found = held.cells;
        switch (access.kind()) {
            case READ, MAP -> held.found = Arrays.copyOfRange(model.disk, (int) cells.start(), (int) cells.end());
            case SYNC -> model.sync(held.cells);
            case WRITE, PUNCH, ZERO ->
                model.land((int) cells.start(), held.cells, held.cells.length, held.passesWrites);
        }
        held.timing = access.kind().movesArm()
                ? disk.mechanics()
                        .access(state, now, access.kind() == Access.Kind.WRITE, access.offset(), (int) access.length())
                : Timing.instant(state, now);
        state = held.timing.state();
    }

    private void landInPart(Held held) {
        if (held.found == null && held.access.kind() != Access.Kind.SYNC) {
            model.land(
                    disk.cells(held.access.offset()),
                    held.cells,
                    random.nextInt(held.cells.length + 1),
                    held.passesWrites);
        }
    }
}
