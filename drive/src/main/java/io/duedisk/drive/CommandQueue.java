package io.duedisk.drive;

import io.duedisk.platform.text.Durations;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The commands that wait for the arm, and the firmware's choice among them.
 *
 * <p>It takes the command that it can reach soonest, with three exceptions, of which the first is the strongest.
 *
 * <ol>
 *   <li>Once a command passes the age limit, all that have passed it by then are served before any other.
 *   <li>Commands with NCQ priority, and those that would now end past their duration limit, go before the rest.
 *   <li>The oldest command counts as nearer by the firmware's ageing, and the others in proportion to their age. One
 *       with a duration limit is ranked by the time that it has left instead, so a long limit can put it last.
 * </ol>
 *
 * <p>Ageing is relative to the oldest command because a measured drive's p99 stays near 1.6 times its mean latency at
 * every depth, which no fixed rate of ageing gives.
 *
 * @param <T> what the caller knows a command by
 */
public final class CommandQueue<T> {
    /** The ageing of a command at its duration limit, as a multiple of the oldest command's. Fitted on nearline-22tb. */
    private static final double AGEING_AT_LIMIT = 1.25;

    /** More than any access and any ageing, so that it puts a command in a class of its own. */
    private static final double URGENT_NANOS = 1e15;

    private record Entry<T>(
            T command, boolean write, Place place, long arrivalNanos, boolean highPriority, long dueNanos) {}

    private final Mechanics mechanics;
    private final @Nullable FirmwareView rotating;
    private final Firmware firmware;

    /** Oldest first. */
    private final List<Entry<T>> waiting = new ArrayList<>();

    /** Commands that arrived up to this time are past the age limit. */
    private long overdueUpToNanos = Long.MIN_VALUE;

    public CommandQueue(Mechanics mechanics) {
        this.mechanics = mechanics;
        rotating = FirmwareView.of(mechanics);
        firmware = mechanics.firmware();
    }

    /** Takes a command whose duration limit ends at {@code dueNanos}, which may be {@link Durations#NEVER}. */
    public void add(T command, boolean write, long offset, long arrivalNanos, boolean highPriority, long dueNanos) {
        Place place = rotating == null ? new Place(offset, 0, 0, 0) : rotating.placeOf(offset);
        waiting.add(new Entry<>(command, write, place, arrivalNanos, highPriority, dueNanos));
    }

    public boolean isEmpty() {
        return waiting.isEmpty();
    }

    public int size() {
        return waiting.size();
    }

    /** Whether any command has NCQ priority, or a duration limit that ends by this time. */
    public boolean hasUrgent(long byNanos) {
        for (Entry<T> entry : waiting) {
            if (entry.highPriority || entry.dueNanos <= byNanos) {
                return true;
            }
        }
        return false;
    }

    /** Whether commands wait, and none of them is in the range that the drive is reading ahead. */
    public boolean wouldAbandonReadAhead(DriveState state) {
        return !waiting.isEmpty()
                && state instanceof ArmState reading
                && waiting.stream().noneMatch(entry -> reading.isReadingAhead(entry.place.offset()));
    }

    /** Removes the command to serve next, when the arm is in this state at this time. */
    public T take(DriveState state, long nowNanos) {
        return waiting.remove(waiting.size() == 1 ? 0 : choose(state, nowNanos)).command;
    }

    private int choose(DriveState state, long nowNanos) {
        int candidates = countCandidates(nowNanos);
        Head head = rotating == null ? null : rotating.headAt(state, nowNanos);
        double ageing = (double) firmware.ageingNanos();
        double ageingPerNano = ageing == 0 ? 0 : ageing / (double) ageScaleNanos(nowNanos);
        int best = 0;
        double bestCost = Double.MAX_VALUE;
        for (int i = 0; i < candidates; i++) {
            Entry<T> entry = waiting.get(i);
            double reachNanos = head == null
                    ? (double) mechanics
                            .access(state, nowNanos, entry.write, entry.place.offset(), 1)
                            .serviceNanos()
                    : head.reachNanos(entry.place, entry.write);
            double cost = reachNanos;
            if (entry.highPriority
                    || (entry.dueNanos != Durations.NEVER && entry.dueNanos <= nowNanos + (long) reachNanos)) {
                cost -= URGENT_NANOS;
            } else if (ageing > 0) {
                cost -= entry.dueNanos == Durations.NEVER
                        ? ageingPerNano * (double) (nowNanos - entry.arrivalNanos)
                        : AGEING_AT_LIMIT * ageing - ageingPerNano * (double) (entry.dueNanos - nowNanos);
            }
            if (cost < bestCost) {
                best = i;
                bestCost = cost;
            }
        }
        return best;
    }

    /** How many of the oldest commands may be chosen: those past the age limit, or else all. */
    private int countCandidates(long nowNanos) {
        if (waiting.get(0).arrivalNanos > overdueUpToNanos) {
            overdueUpToNanos = nowNanos - firmware.ageLimitNanos();
        }
        int overdue = 0;
        while (overdue < waiting.size() && waiting.get(overdue).arrivalNanos <= overdueUpToNanos) {
            overdue++;
        }
        return overdue > 0 ? overdue : waiting.size();
    }

    /** The age of the oldest command without a limit, or else of the oldest, and a little so that it is never 0. */
    private long ageScaleNanos(long nowNanos) {
        long arrivalNanos = waiting.get(0).arrivalNanos;
        for (Entry<T> entry : waiting) {
            if (entry.dueNanos == Durations.NEVER) {
                arrivalNanos = entry.arrivalNanos;
                break;
            }
        }
        return nowNanos - arrivalNanos + mechanics.averageNanos() / 2;
    }
}
