package io.duedisk.drive.model;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.platform.text.Durations;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A drive that takes commands and yields their completions in time order. It serves the shortest access first.
 *
 * @param <T> the tag by which the host knows a command
 */
public final class DriveModel<T> {
    private static final long AGE_LIMIT_NANOS = 1_000_000_000;

    private record Queued<T>(T tag, Command command, long arrivalNanos) {}

    private final Mechanics mechanics;
    private final List<Queued<T>> queue = new ArrayList<>();
    private final ArrayDeque<Completion<T>> completed = new ArrayDeque<>();
    private DriveState state;
    private long lastEventNanos = Long.MIN_VALUE;
    private @Nullable Completion<T> serving;

    public DriveModel(Mechanics mechanics, int headTrack) {
        this.mechanics = mechanics;
        state = mechanics.restingAt(headTrack);
    }

    /** Takes a command in. A time before the drive's last event counts as the time of that event. */
    public void submit(T tag, Command command, long nowNanos) {
        advanceTo(nowNanos);
        lastEventNanos = Math.max(lastEventNanos, nowNanos);
        queue.add(new Queued<>(tag, command, lastEventNanos));
        if (serving == null) {
            serveNext();
        }
    }

    /** When to {@link #poll} next, or {@link Durations#NEVER}. Not every event completes a command. */
    public long nextEventNanos() {
        Completion<T> next = peek();
        return next == null ? Durations.NEVER : next.timing().endNanos();
    }

    /** Advances to this time, and returns the earliest completion up to it that has not been returned yet. */
    public @Nullable Completion<T> poll(long nowNanos) {
        advanceTo(nowNanos);
        Completion<T> next = completed.peek();
        return next != null && next.timing().endNanos() <= nowNanos ? completed.poll() : null;
    }

    /**
     * The earliest completion whose tag and timing are already certain. Its levels are an estimate, and a write that is
     * submitted later may reach the cache before it.
     */
    public @Nullable Completion<T> peek() {
        return completed.isEmpty() ? serving : completed.peek();
    }

    /** The track of the last access that has begun. */
    public int headTrack() {
        return state.track();
    }

    public DriveLevels levels() {
        return new DriveLevels(queue.size() + (serving == null ? 0 : 1), 0, 0);
    }

    private void advanceTo(long nowNanos) {
        while (serving != null && serving.timing().endNanos() <= nowNanos) {
            Completion<T> ended = serving;
            serving = null;
            lastEventNanos = ended.timing().endNanos();
            completed.add(new Completion<>(ended.tag(), ended.timing(), levels()));
            if (!queue.isEmpty()) {
                serveNext();
            }
        }
    }

    private void serveNext() {
        int best = 0;
        Queued<T> oldest = queue.get(0);
        Timing timing = timingOf(oldest.command);
        if (!oldest.command.mode().isPlain() && lastEventNanos - oldest.arrivalNanos < AGE_LIMIT_NANOS) {
            for (int i = 1; i < queue.size(); i++) {
                Timing other = timingOf(queue.get(i).command);
                if (other.endNanos() < timing.endNanos()) {
                    best = i;
                    timing = other;
                }
            }
        }
        state = timing.state();
        serving = new Completion<>(queue.remove(best).tag, timing, levels());
    }

    private Timing timingOf(Command command) {
        return command.kind() == Command.Kind.FLUSH
                ? Timing.instant(state, lastEventNanos)
                : mechanics.access(
                        state,
                        lastEventNanos,
                        command.kind() == Command.Kind.WRITE,
                        command.offset(),
                        command.length());
    }
}
