package io.duedisk.tools.load;

import static java.util.Objects.requireNonNull;

import io.duedisk.client.DiskClient;
import io.duedisk.workload.Arrival;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * Checks that a read returns the newest write acknowledged before it was sent, or a later one.
 *
 * <p>Writes that are in flight together may land in either order, so a page has a set of versions that it may hold. One
 * leaves the set when a write that was sent after it had been acknowledged is acknowledged too. Thread-safe.
 */
public final class Verifier {
    private static final long UNACKNOWLEDGED = Long.MAX_VALUE;
    private static final int RECENT_WRITES = 16;

    /** A write on its way. Its version is also when it was sent, by {@link #clock}. */
    @SuppressWarnings("ArrayRecordComponent")
    public record PendingWrite(long offset, byte[] data, long version) {}

    /** A read on its way, with the versions that each of its pages could hold when it was sent. */
    public record PendingRead(long offset, long sentAt, List<Set<Long>> possible) {}

    private final Pages pages = new Pages(new SecureRandom().nextLong() | 1);
    private final SplittableRandom aim;

    /** For each page that this run wrote: the versions that it may hold, and when each was acknowledged. */
    private final Map<Long, Map<Long, Long>> possible = new HashMap<>();

    private final List<Long> written = new ArrayList<>();
    private long clock;
    private long checkedPages;
    private long failures;
    private String firstFailure = "";

    public Verifier(long seed) {
        aim = new SplittableRandom(seed).split();
    }

    /** Widens a request to whole pages, and points half of the reads at pages that have been written. */
    public synchronized Arrival adapt(Arrival arrival, long diskBytes) {
        long start = arrival.offset() / Pages.BYTES * Pages.BYTES;
        long end = (arrival.offset() + arrival.length() + Pages.BYTES - 1) / Pages.BYTES * Pages.BYTES;
        int length = (int) Math.min(end - start, DiskClient.MAX_TRANSFER_BYTES);
        if (!arrival.write() && !written.isEmpty() && aim.nextBoolean()) {
            // The latest writes may still be in the buffer, and the rest have gone to the disk: both paths matter.
            int among = aim.nextBoolean() ? Math.min(RECENT_WRITES, written.size()) : written.size();
            start = Math.min(written.get(written.size() - 1 - aim.nextInt(among)) * Pages.BYTES, diskBytes - length);
        }
        return new Arrival(arrival.timeNanos(), arrival.op(), start, length, arrival.budgetNanos(), arrival.sender());
    }

    public synchronized PendingWrite beginWrite(long offset, int length) {
        PendingWrite write = new PendingWrite(offset, new byte[length], ++clock);
        for (int start = 0; start < length; start += Pages.BYTES) {
            long page = (offset + start) / Pages.BYTES;
            pages.fill(write.data, start, page, write.version);
            if (!possible.containsKey(page)) {
                written.add(page);
            }
            possible.computeIfAbsent(page, first -> new HashMap<>(Map.of(Pages.FOREIGN, 0L)))
                    .put(write.version, UNACKNOWLEDGED);
        }
        return write;
    }

    /** Not to be called for a write that failed, which may or may not have landed. */
    public synchronized void acknowledged(PendingWrite write) {
        clock++;
        for (int start = 0; start < write.data.length; start += Pages.BYTES) {
            Map<Long, Long> versions = requireNonNull(possible.get((write.offset + start) / Pages.BYTES));
            versions.put(write.version, clock);
            versions.values().removeIf(acknowledgedAt -> acknowledgedAt < write.version);
        }
    }

    public synchronized PendingRead beginRead(long offset, int length) {
        List<Set<Long>> each = LongStream.range(offset / Pages.BYTES, (offset + length) / Pages.BYTES)
                .mapToObj(page -> Set.copyOf(
                        possible.getOrDefault(page, Map.of(Pages.FOREIGN, 0L)).keySet()))
                .toList();
        return new PendingRead(offset, clock, each);
    }

    public synchronized void check(PendingRead read, byte[] data) {
        for (int i = 0; i < read.possible.size(); i++) {
            long page = read.offset / Pages.BYTES + i;
            Set<Long> allowed = read.possible.get(i);
            long found = data.length == read.possible.size() * Pages.BYTES
                    ? pages.versionOf(data, i * Pages.BYTES, page)
                    : Pages.DAMAGED;
            checkedPages += allowed.contains(Pages.FOREIGN) ? 0 : 1;
            if (found <= read.sentAt && !allowed.contains(found) && failures++ == 0) {
                firstFailure = "the page at offset " + page * Pages.BYTES + " " + describe(found)
                        + "; expected version " + new TreeSet<>(allowed) + " or a later one";
            }
        }
    }

    private static String describe(long version) {
        if (version == Pages.DAMAGED) {
            return "is damaged or misplaced";
        }
        return version == Pages.FOREIGN ? "holds nothing that this run wrote" : "holds the stale version " + version;
    }

    /** Pages that were read after a write to them had been acknowledged. */
    public synchronized long checkedPages() {
        return checkedPages;
    }

    public synchronized long failures() {
        return failures;
    }

    public synchronized String firstFailure() {
        return firstFailure;
    }
}
