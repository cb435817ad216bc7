package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import io.duedisk.drive.model.DriveMode;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The accesses that move no arm: syncs, zeroings and maps. They go one at a time and take turns, so none starves
 * another.
 */
final class SyncZeroMapQueue {
    private static final int KINDS = 3;

    private final SyncWaiters syncs;
    private final ZeroingPath zeroings;
    private final WriteBuffer buffer;
    private final Replies replies;
    private final Set<MapQuery> queries = new LinkedHashSet<>();
    private int turn;
    private boolean busy;

    SyncZeroMapQueue(SyncWaiters syncs, ZeroingPath zeroings, WriteBuffer buffer, Replies replies) {
        this.syncs = syncs;
        this.zeroings = zeroings;
        this.buffer = buffer;
        this.replies = replies;
    }

    void submit(MapQuery query) {
        queries.add(query);
    }

    void forget(MapQuery query) {
        queries.remove(query);
    }

    boolean isAnyDue() {
        return !busy && (syncs.wantsSync() || zeroings.due() != null || !queries.isEmpty());
    }

    /** Starts one. Some must be due. */
    Access start(DriveMode mode, long now) {
        Access call = null;
        while (call == null) {
            turn = (turn + 1) % KINDS;
            call = turn == 0 ? sync(mode, now) : turn == 1 ? zero(mode, now) : map(mode, now);
        }
        busy = true;
        return call;
    }

    private @Nullable Access sync(DriveMode mode, long now) {
        if (!syncs.wantsSync()) {
            return null;
        }
        syncs.syncStarted();
        return new Access(Access.Kind.SYNC, Range.NONE, null, mode, now);
    }

    private @Nullable Access zero(DriveMode mode, long now) {
        Zeroing zeroing = zeroings.due();
        return zeroing == null ? null : zeroings.start(zeroing, mode, now);
    }

    private @Nullable Access map(DriveMode mode, long now) {
        if (queries.isEmpty()) {
            return null;
        }
        MapQuery query = queries.iterator().next();
        // By the time the map comes back, these may have left the buffer and still not be in it.
        query.buffered =
                buffer.overlapping(query.range()).stream().map(Piece::range).toList();
        return new Access(Access.Kind.MAP, query.range(), query, mode, now);
    }

    void completed(Access call, byte[] data, long serviceNanos, long now) {
        busy = false;
        if (call.request() instanceof MapQuery query) {
            if (queries.remove(query)) {
                query.diskMap = data;
                replies.succeed(query, now);
            }
        } else if (call.request() instanceof Zeroing zeroing) {
            zeroings.completed(zeroing, call.range(), now);
        } else {
            syncs.syncEnded(Status.OK, "", serviceNanos, now);
        }
    }

    /** The caller fails the request of a zeroing or a map. */
    void failed(Access call, Status status, String reason, long now) {
        busy = false;
        if (call.request() instanceof Zeroing) {
            zeroings.failed();
        } else if (call.kind() == Access.Kind.SYNC) {
            syncs.syncEnded(status, reason, 0, now);
        }
    }
}
