package io.duedisk.drive.model;

import static io.duedisk.platform.text.Durations.NEVER;

import io.duedisk.drive.CommandQueue;
import io.duedisk.drive.Firmware;
import io.duedisk.drive.FirmwareView;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A drive that takes commands and yields their completions in time order. Its results depend on the commands and their
 * times alone, and not on when it is polled.
 *
 * <p>A write goes to the write cache if that is on, and a read that a cache holds is served from there. Other commands
 * wait in the {@link CommandQueue} for the {@link Arm}, which they share with the writing out of the cache. A flush is
 * not a queued command, as on SATA: it waits for all earlier commands, and all later ones wait for it.
 *
 * @param <T> the tag by which the host knows a command
 */
public final class DriveModel<T> {
    /** A cache that is not nearly full is written out once the drive has had no command for this long. */
    private static final long IDLE_NANOS = 50_000_000;

    private record Submitted<T>(T tag, Command command, long arrivalNanos) {}

    /** The number orders those that end together. */
    private record Started<T>(T tag, Timing timing, long number) implements Comparable<Started<T>> {
        @Override
        public int compareTo(Started<T> other) {
            int byTime = Long.compare(timing.endNanos(), other.timing.endNanos());
            return byTime != 0 ? byTime : Long.compare(number, other.number);
        }
    }

    private final Mechanics mechanics;
    private final Firmware firmware;
    private final @Nullable FirmwareView view;
    private final Arm arm;
    private final @Nullable WriteCache cache;
    private final LimitDescriptors readLimits;
    private final LimitDescriptors writeLimits;

    // A command is in one of these at a time, and moves down the list.
    private final ArrayDeque<Submitted<T>> behindFlush = new ArrayDeque<>();
    private final ArrayDeque<Submitted<T>> awaitingRoom = new ArrayDeque<>();
    private final CommandQueue<Submitted<T>> queue;
    private final PriorityQueue<Started<T>> started = new PriorityQueue<>();
    private final ArrayDeque<Completion<T>> completed = new ArrayDeque<>();

    /** The time of the last event. */
    private long nowNanos = Long.MIN_VALUE;

    private long lastCommandNanos;
    private long flushEndNanos = Long.MIN_VALUE;
    private long busFreeNanos = Long.MIN_VALUE;

    /** The end of all the service and writing out that has been reported so far. */
    private long busyUntilNanos = Long.MIN_VALUE;

    /** When the write-out must let the queue have the arm, or {@code NEVER} if it does not have the arm. */
    private long sliceEndNanos = NEVER;

    private int commandsBeforeNextSlice;
    private boolean emptyingCache;
    private int commands;
    private long nextNumber;
    private long writeOutNanos;

    public DriveModel(Mechanics mechanics, int headTrack) {
        this.mechanics = mechanics;
        firmware = mechanics.firmware();
        view = FirmwareView.of(mechanics);
        arm = new Arm(mechanics, view, headTrack);
        queue = new CommandQueue<>(mechanics);
        cache = view != null && firmware.writeCacheBytes() > 0 ? new WriteCache(mechanics, view) : null;
        readLimits = new LimitDescriptors(firmware.leastLimitNanos());
        writeLimits = new LimitDescriptors(firmware.leastLimitNanos());
    }

    /** Takes a command in. A time before the drive's last event counts as the time of that event. */
    public void submit(T tag, Command command, long atNanos) {
        long arrivalNanos = Math.max(nowNanos, atNanos);
        advanceTo(arrivalNanos);
        nowNanos = arrivalNanos;
        lastCommandNanos = arrivalNanos;
        commands++;
        behindFlush.add(new Submitted<>(tag, command, arrivalNanos));
        startWork();
    }

    /** When to {@link #poll} next, or {@code NEVER}. Not every event completes a command. */
    public long nextEventNanos() {
        Completion<T> next = completed.peek();
        return next != null ? next.timing().endNanos() : nextStepNanos();
    }

    /** Advances to this time, and returns the earliest completion up to it that has not been returned yet. */
    public @Nullable Completion<T> poll(long untilNanos) {
        advanceTo(untilNanos);
        Completion<T> next = completed.peek();
        return next != null && next.timing().endNanos() <= untilNanos ? completed.poll() : null;
    }

    /**
     * The earliest completion whose tag and timing are already certain. Its levels are an estimate, and a command that
     * is submitted later may be served from a cache before it.
     */
    public @Nullable Completion<T> peek() {
        Started<T> next = started.peek();
        return !completed.isEmpty() || next == null
                ? completed.peek()
                : new Completion<>(next.tag, next.timing, levelsWith(commands - 1));
    }

    /** The track of the last access that the arm has been given. */
    public int headTrack() {
        return arm.state().track();
    }

    public DriveLevels levels() {
        return levelsWith(commands);
    }

    private DriveLevels levelsWith(int count) {
        return new DriveLevels(count, cache == null ? 0 : cache.bytes(), writeOutNanos);
    }

    private long nextStepNanos() {
        Arm.Operation operation = arm.current();
        long armNanos = operation != null ? operation.endNanos() : isDirty() ? lastCommandNanos + IDLE_NANOS : NEVER;
        Started<T> next = started.peek();
        return next == null ? armNanos : Math.min(armNanos, next.timing.endNanos());
    }

    private void advanceTo(long untilNanos) {
        for (long next = nextStepNanos(); next <= untilNanos && next != NEVER; next = nextStepNanos()) {
            nowNanos = next;
            endOperation();
            while (!started.isEmpty() && started.element().timing.endNanos() <= nowNanos) {
                Started<T> ended = started.remove();
                completed.add(new Completion<>(ended.tag, ended.timing, levelsWith(--commands)));
                lastCommandNanos = nowNanos;
            }
            startWork();
        }
    }

    private void endOperation() {
        Arm.Operation operation = arm.current();
        if (operation != null && operation.endNanos() <= nowNanos) {
            arm.endCurrent();
            if (cache != null && operation.extent() != null) {
                cache.release(operation.extent());
                writeOutNanos += operation.endNanos() - operation.startNanos();
            }
        }
    }

    private void startWork() {
        cacheWrites();
        emptyingCache = false;
        while (!behindFlush.isEmpty() && nowNanos >= flushEndNanos && admit(behindFlush.element())) {
            behindFlush.remove();
        }
        while (arm.operations() <= firmware.committedCommands()) {
            if (cache != null && !cache.isEmpty() && isWriteOutsTurn(cache)) {
                if (arm.operations() == 0) {
                    arm.writeOut(cache, nowNanos);
                    sliceEndNanos =
                            Math.min(sliceEndNanos, nowNanos + firmware.cache().sliceNanos());
                    busyUntilNanos = Math.max(busyUntilNanos, arm.freeNanos(nowNanos));
                }
                return;
            }
            if (queue.isEmpty()) {
                return;
            }
            if (arm.returnedToStream() && queue.wouldAbandonReadAhead(arm.state())) {
                arm.finishReadAhead(nowNanos);
            } else {
                serve(queue.take(arm.state(), arm.freeNanos(nowNanos)));
            }
        }
    }

    /** Sends a command on its way, unless it must first wait for the drive to empty its queue or its cache. */
    private boolean admit(Submitted<T> submitted) {
        Command command = submitted.command;
        boolean caching = cache != null && command.mode().writeCache();
        if (!caching && isDirty()) {
            emptyingCache = true;
            return false;
        }
        if (command.kind() == Command.Kind.FLUSH) {
            return flush(submitted.tag, caching);
        }
        if (command.kind() == Command.Kind.WRITE && caching) {
            awaitingRoom.add(submitted);
            cacheWrites();
        } else if (command.kind() == Command.Kind.WRITE || !readFromCache(submitted)) {
            enqueue(submitted);
        }
        return true;
    }

    private boolean flush(T tag, boolean caching) {
        if (caching && (!queue.isEmpty() || !awaitingRoom.isEmpty() || arm.operations() > 0)) {
            return false;
        }
        if (isDirty() && !firmware.cache().logsFlushes()) {
            emptyingCache = true;
            return false;
        }
        long logNanos = isDirty() ? Objects.requireNonNull(cache).log() : 0;
        Timing timing = logNanos > 0 ? arm.log(logNanos, nowNanos) : Timing.instant(arm.state(), nowNanos);
        flushEndNanos = timing.endNanos();
        start(tag, timing);
        return true;
    }

    private void enqueue(Submitted<T> submitted) {
        Command command = submitted.command;
        boolean write = command.kind() == Command.Kind.WRITE;
        long dueNanos = command.limitNanos() == NEVER || !firmware.durationLimits()
                ? NEVER
                : submitted.arrivalNanos + (write ? writeLimits : readLimits).limitFor(command.limitNanos());
        boolean highPriority = command.highPriority() && firmware.ncqPriority();
        queue.add(submitted, write, command.offset(), submitted.arrivalNanos, highPriority, dueNanos);
    }

    private void serve(Submitted<T> submitted) {
        start(submitted.tag, arm.access(submitted.command, nowNanos));
        commandsBeforeNextSlice = Math.max(0, commandsBeforeNextSlice - 1);
    }

    private boolean readFromCache(Submitted<T> read) {
        Command command = read.command;
        long readyNanos =
                cache != null && cache.holds(command.offset(), command.length()) ? nowNanos : arm.cachedNanos(command);
        if (readyNanos != NEVER) {
            transfer(read, 0, readyNanos);
        }
        return readyNanos != NEVER;
    }

    private void cacheWrites() {
        while (cache != null
                && !awaitingRoom.isEmpty()
                && cache.hasRoomFor(awaitingRoom.element().command.length())) {
            Submitted<T> write = awaitingRoom.remove();
            boolean merged = cache.add(write.command.offset(), write.command.length());
            transfer(write, merged ? 0 : firmware.cache().acceptNanos(), nowNanos);
        }
    }

    /**
     * Moves a command's data between the host and a cache. Time during which the drive was busy anyway is left out of
     * its service, so that service times and the write-out add up to the drive's busy time.
     */
    private void transfer(Submitted<T> submitted, long overheadNanos, long readyNanos) {
        Command command = submitted.command;
        long nanos = overheadNanos + Objects.requireNonNull(view).cacheTransferNanos(command.length());
        busFreeNanos = Math.max(nowNanos, busFreeNanos) + nanos;
        long endNanos = Math.max(busFreeNanos, readyNanos);
        long startNanos = Math.min(endNanos, Math.max(nowNanos, busyUntilNanos));
        boolean hit = command.kind() == Command.Kind.READ;
        start(submitted.tag, new Timing(startNanos, endNanos, 0, 0, 0, endNanos - startNanos, hit, arm.state()));
    }

    private void start(T tag, Timing timing) {
        busyUntilNanos = Math.max(busyUntilNanos, timing.endNanos());
        started.add(new Started<>(tag, timing, nextNumber++));
    }

    /** A cache that needs the arm has it for a slice of time, and then the queue has it for as many commands as wait. */
    private boolean isWriteOutsTurn(WriteCache dirty) {
        if (nowNanos >= sliceEndNanos) {
            sliceEndNanos = NEVER;
            commandsBeforeNextSlice = queue.size();
        }
        if (!emptyingCache && awaitingRoom.isEmpty() && !dirty.isNearlyFull()) {
            return queue.isEmpty() && nowNanos >= lastCommandNanos + IDLE_NANOS;
        }
        return queue.isEmpty() || (commandsBeforeNextSlice == 0 && !isUrgentCommandsTurn());
    }

    private boolean isUrgentCommandsTurn() {
        Submitted<T> write = awaitingRoom.peek();
        return (write == null || nowNanos - write.arrivalNanos < firmware.ageLimitNanos())
                && queue.hasUrgent(nowNanos + 2 * mechanics.averageNanos());
    }

    private boolean isDirty() {
        return cache != null && !cache.isEmpty();
    }
}
