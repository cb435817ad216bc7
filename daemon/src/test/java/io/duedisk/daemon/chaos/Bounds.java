package io.duedisk.daemon.chaos;

import static io.duedisk.daemon.chaos.Model.check;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Cause;
import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.core.Zeroing;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The bounds of docs/policies.md, checked from outside while one command goes at a time; {@link Overtaking} checks what
 * a queue adds. As a client would, this sees only requests, accesses and times. A driver reports each request before it
 * submits it, and each access before it delivers the replies that follow.
 */
final class Bounds {
    private static final int MOST_TURNS = 3;

    private final DiskModel disk;
    private final Map<Request, Watch> watched = new LinkedHashMap<>();

    /** Writes that may have passed the buffer by. They free no frame when they land. */
    private final Set<Request> perhapsUnbuffered = new HashSet<>();

    private long maxWaitNanos = Request.NEVER;
    private int bufferSize;
    private int mostFrames;
    private boolean lastWasAwaited;
    private boolean buffersWrites;
    private boolean applies;

    /** One request, and the accesses that have gone by since the core has owed it. */
    private static final class Watch {
        final boolean durable;
        final byte number;
        final Object connection;
        long bytesToLand;
        boolean everOverdue;
        int policysLead;
        int owedAccesses;
        int mostPieces;

        /** How many more frames may be freed before it is acknowledged. */
        int framesToWait = Integer.MAX_VALUE;

        Watch(boolean durable, byte number, Object connection) {
            this.number = number;
            this.durable = durable;
            this.connection = connection;
        }

        void restart() {
            policysLead = 0;
            owedAccesses = 0;
        }
    }

    Bounds(DiskModel disk) {
        this.disk = disk;
    }

    void configured(Rules rules, Levels levels) {
        buffersWrites = rules.drive().buffersWrites();
        applies = rules.drive().mode().queueDepth() == 1 && buffersWrites;
        maxWaitNanos = rules.maxWaitNanos();
        bufferSize = rules.bufferSize();
        mostFrames = Math.max(bufferSize, levels.framesUsed());
        watched.values().forEach(watch -> {
            watch.restart();
            watch.framesToWait = Integer.MAX_VALUE;
        });
    }

    /** {@code durable} is whether it waits for stable storage, and {@code connections} how many there can be. */
    void submitted(Request request, boolean durable, byte number, Object connection, int connections) {
        Watch watch = new Watch(durable, number, connection);
        if (isBuffered(request)) {
            watch.bytesToLand = request.range().end() - request.offset();
            if (!durable && pieces(request) == 1 && !hasToQueue(request, connection)) {
                watch.framesToWait = connections + mostFrames - bufferSize;
            }
        }
        watched.put(request, watch);
    }

    private boolean hasToQueue(Request write, Object connection) {
        return watched.entrySet().stream()
                .filter(other ->
                        other.getKey() instanceof Write && !other.getKey().isFinished())
                .anyMatch(other -> other.getValue().connection.equals(connection)
                        || other.getKey().range().overlaps(write.range()));
    }

    /** The core was asked for work. Even if it had none to give, frames behind a failing one may now be owed. */
    void asked(Levels levels, long now) {
        if (!buffersWrites || levels.framesFailing() > 0) {
            watched.keySet().stream().filter(request -> !request.isFinished()).forEach(perhapsUnbuffered::add);
        }
        watched.forEach((request, watch) -> watch.everOverdue |= now - request.arrivalNanos() > maxWaitNanos);
        // While an overdue write waits for its first frame, all frames are owed.
        if (watched.keySet().stream()
                .anyMatch(write -> isBuffered(write) && !write.isFinished() && watched.get(write).everOverdue)) {
            watched.forEach((request, watch) -> watch.everOverdue |= isBuffered(request));
        }
    }

    /** A frame whose write failed rests, so while any is failing, nothing that may wait for it has a bound. */
    void dispatched(Access access, boolean driveWasEmpty, Levels levels, long now) {
        boolean bounded = applies && driveWasEmpty;
        if (!bounded || levels.framesFailing() > 0) {
            watched.values().forEach(watch -> watch.framesToWait = Integer.MAX_VALUE);
        }
        asked(levels, now);
        watched.entrySet().removeIf(each -> isOver(each.getKey(), each.getValue()));
        int waitingPieces = mostFrames
                + levels.writersWaiting()
                + watched.keySet().stream()
                        .filter(Read.class::isInstance)
                        .mapToInt(this::pieces)
                        .sum();
        boolean awaited = access.cause() != Cause.POLICY && access.cause() != Cause.MAX_WAIT;
        watched.forEach((request, watch) -> {
            check(
                    !(bounded && awaited && lastWasAwaited && request instanceof Read && !watch.everOverdue),
                    "bound: a read was passed over for two awaited frames running");
            check(
                    watch.framesToWait > 0 || request.isFinished(),
                    "bound: a small write was refused its turn at the frames");
            if (bounded && levels.framesFailing() == 0 && isOwed(request, watch, now)) {
                count(request, watch, access, waitingPieces);
            } else {
                watch.restart();
            }
        });
        Watch served = watched.get(access.request());
        check(
                access.cause() != Cause.MAX_WAIT || served == null || served.everOverdue,
                "bound: max-wait forced what was not overdue");
        lastWasAwaited = bounded && awaited;
    }

    /** The policy gets one turn for each owed access; and at most two rounds go by, each of what was waiting. */
    private void count(Request request, Watch watch, Access access, int waitingPieces) {
        watch.mostPieces = Math.max(watch.mostPieces, waitingPieces);
        if (!access.kind().movesArm()) {
            // While a request waits for a sync or a zeroing, no piece need be owed, and the policy gets its turns back.
            watch.policysLead = watch.durable ? 0 : watch.policysLead;
        } else if (access.cause() == Cause.POLICY) {
            watch.policysLead++;
        } else {
            watch.policysLead--;
            watch.owedAccesses++;
        }
        // One more may go between a durable request's last frame and its sync.
        int mostLead = MOST_TURNS + (watch.durable ? 1 : 0);
        check(watch.policysLead <= mostLead, "bound: the policy took %d turns too many", watch.policysLead - mostLead);
        // A durable write also waits for the writes ahead of it in the line.
        check(
                (request instanceof Write && watch.durable)
                        || watch.owedAccesses <= 2 * watch.mostPieces + (watch.durable ? 3 : 0),
                "bound: %d owed accesses went by, with at most %d pieces waiting",
                watch.owedAccesses,
                watch.mostPieces);
    }

    void landed(Access access) {
        if (access.kind() == Access.Kind.WRITE) {
            int[] bytesOf = new int[Model.MOST_WRITES + 1];
            for (byte number : access.data()) {
                bytesOf[Byte.toUnsignedInt(number)]++;
            }
            watched.values().forEach(watch -> {
                watch.framesToWait -= perhapsUnbuffered.contains(access.request()) ? 0 : 1;
                watch.bytesToLand -= bytesOf[Byte.toUnsignedInt(watch.number)];
            });
        } else if (access.request() instanceof Zeroing) {
            // It may have taken the place of their frames.
            watched.forEach((write, watch) ->
                    watch.bytesToLand = write.range().overlaps(access.range()) ? 0 : watch.bytesToLand);
        }
    }

    /** An acknowledged write's frames have all joined the queue, so they are overdue a max-wait later. */
    private boolean isOwed(Request request, Watch watch, long now) {
        if (watch.durable || request instanceof Read) {
            return watch.durable || now - request.arrivalNanos() > maxWaitNanos;
        }
        return request.isFinished() && now - request.arrivalNanos() - request.responseNanos() > maxWaitNanos;
    }

    private static boolean isOver(Request request, Watch watch) {
        return request.isFinished() && (request.status() != Status.OK || watch.bytesToLand <= 0);
    }

    private static boolean isBuffered(Request request) {
        return request instanceof Write && !(request instanceof Zeroing);
    }

    private int pieces(Request request) {
        return disk.trackOf(request.range().end() - 1) - disk.trackOf(request.offset()) + 1;
    }
}
