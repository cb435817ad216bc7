package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Decision;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What Linux's block layer would hold as one request: queued pieces that lie end to end, up to its size limit. It goes
 * to the drive as one command for each track.
 */
final class BlockRequest {
    /** The kernel's default {@code max_sectors_kb}. */
    private static final long MOST_BYTES = 1280 * 1024;

    private final ArrayDeque<Piece> unsent = new ArrayDeque<>(2);
    private final long address;

    /** The request that holds {@code member}, and its neighbours in {@code pool}. */
    BlockRequest(Piece member, Pool pool, SchedulerView view) {
        unsent.add(member);
        if (pool.size() > 1) {
            addNeighbours(member, pool, view);
        }
        address = unsent.getFirst().address();
    }

    private void addNeighbours(Piece member, Pool pool, SchedulerView view) {
        Piece before = view.endingAt(member.offset(), pool);
        while (before != null && member.end() - before.offset() <= MOST_BYTES) {
            unsent.addFirst(before);
            before = view.endingAt(before.offset(), pool);
        }
        Piece after = view.startingAt(member.end(), pool);
        while (after != null && after.end() - unsent.getFirst().offset() <= MOST_BYTES) {
            unsent.addLast(after);
            after = view.startingAt(after.end(), pool);
        }
    }

    long address() {
        return address;
    }

    /** Null once all has been sent. Pieces that have left {@code offered} meanwhile are skipped. */
    @Nullable
    Decision nextCommand(Pool offered) {
        if (unsent.isEmpty()) {
            return null;
        }
        unsent.removeIf(piece -> !offered.contains(piece));
        Piece first = unsent.poll();
        if (first == null || !continues(first)) {
            return first;
        }
        List<Piece> merged = new ArrayList<>(List.of(first));
        while (continues(merged.get(merged.size() - 1))) {
            merged.add(unsent.remove());
        }
        return new Decision.Merge(merged);
    }

    private boolean continues(Piece piece) {
        Piece next = unsent.peek();
        return next != null && next.offset() == piece.end() && next.track() == piece.track();
    }
}
