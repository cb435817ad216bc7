package io.duedisk.tools.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.client.Reply;
import io.duedisk.time.PreciseTimer;
import io.duedisk.tools.workload.Arrival;
import io.duedisk.tools.workload.Arrivals;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends each request at its own absolute time, whatever has become of the earlier ones. So a stalled daemon, or a
 * stalled generator, shows in the latencies instead of slowing the load.
 */
public final class LoadGenerator {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(20);
    private static final long PATIENCE_AFTER_STOP_NANOS = SECONDS.toNanos(3);

    /** Far beyond the daemon's own timeouts, so only a daemon that has hung is this quiet. */
    private static final long LONGEST_SILENCE_NANOS = SECONDS.toNanos(90);

    /** Enough for the JIT to compile the client's path before anything is timed. */
    private static final int WARM_UP_PINGS = 1000;

    private static final long PING_LEAD_NANOS = 1_000_000;
    private static final long TRIP_STEP_NANOS = 20_000;

    private static final byte FILLER = (byte) 0xD5;

    private final List<DiskClient> clients;
    private final boolean dropLateReads;
    private final @Nullable Verifier verifier;
    private final BooleanSupplier stopRequested;
    private final LoadStats stats;
    private final AtomicLong tripNanos = new AtomicLong();
    private volatile boolean givenUp;

    /** Takes turns among {@code clients}, and closes them if it has to give up on their requests. */
    public LoadGenerator(
            List<DiskClient> clients,
            boolean dropLateReads,
            @Nullable Verifier verifier,
            BooleanSupplier stopRequested) {
        this.clients = clients;
        this.dropLateReads = dropLateReads;
        this.verifier = verifier;
        this.stopRequested = stopRequested;
        stats = new LoadStats(clients.get(0).disk().model());
    }

    public LoadStats stats() {
        return stats;
    }

    /** Returns when every request has been answered, the run is stopped, or a connection is lost. */
    public void run(Arrivals arrivals, Consumer<Arrival> onSent) throws IOException {
        for (int i = 0; i < WARM_UP_PINGS; i++) {
            AdminAnswer.await(clients.get(0).ping());
        }
        long diskBytes = clients.get(0).disk().model().sizeBytes();
        Arrival arrival = arrivals.next();
        long startNanos = System.nanoTime();
        for (int turn = 0;
                arrival != null && getReady(clients.get(turn), startNanos + arrival.timeNanos());
                turn = (turn + 1) % clients.size()) {
            Arrival request = verifier == null ? arrival : verifier.adapt(arrival, diskBytes);
            DiskClient client = clients.get(turn);
            boolean open = client.isOpen();
            send(client, request, startNanos + request.timeNanos());
            onSent.accept(request);
            arrival = open ? arrivals.next() : null;
        }
        awaitAnswers();
    }

    /**
     * Waits until a request is due. After a long wait the client's code and threads are cold, and would add to the
     * request's time, so a ping goes just ahead. The pings also measure the trip to the daemon and back.
     */
    private boolean getReady(DiskClient client, long dueNanos) {
        if (dueNanos - System.nanoTime() > 2 * PING_LEAD_NANOS && waitUntil(dueNanos - PING_LEAD_NANOS)) {
            long sentNanos = System.nanoTime();
            client.ping().thenRun(() -> noteTrip(System.nanoTime() - sentNanos));
            PreciseTimer.await(dueNanos);
        }
        return waitUntil(dueNanos);
    }

    /** Moves the estimate a step towards each sample, which finds their median and ignores a stall. */
    private void noteTrip(long nanos) {
        tripNanos.updateAndGet(estimate -> estimate + Long.signum(nanos - estimate) * TRIP_STEP_NANOS);
    }

    /** A plain park, as at high rates a spin would take a core from the disk. Its lateness counts as lag. */
    private boolean waitUntil(long dueNanos) {
        while (!stopRequested.getAsBoolean()) {
            long left = dueNanos - System.nanoTime();
            if (left <= 0) {
                return true;
            }
            LockSupport.parkNanos(Math.min(left, 5 * POLL_NANOS));
        }
        return false;
    }

    private void send(DiskClient client, Arrival request, long dueNanos) {
        long lagNanos = System.nanoTime() - dueNanos;
        stats.sent(request, lagNanos);
        // The daemon counts from receipt to reply, so it is given what the lag and the trip leave of the budget.
        Deadline deadline = request.hasDeadline()
                ? Deadline.within(Duration.ofNanos(Math.max(0, request.budgetNanos() - lagNanos - tripNanos.get())))
                : Deadline.NONE;
        CompletableFuture<Reply> answer;
        Consumer<Reply> verify = reply -> {};
        Verifier checker = verifier;
        if (!request.write()) {
            if (checker != null) {
                Verifier.PendingRead read = checker.beginRead(request.offset(), request.length());
                verify = reply -> checker.check(read, reply.data());
            }
            answer = client.read(request.offset(), request.length(), dropLateReads ? deadline.orDrop() : deadline);
        } else if (checker != null) {
            Verifier.PendingWrite write = checker.beginWrite(request.offset(), request.length());
            verify = reply -> checker.acknowledged(write);
            answer = client.write(request.offset(), write.data(), deadline);
        } else {
            byte[] data = new byte[request.length()];
            Arrays.fill(data, FILLER);
            answer = client.write(request.offset(), data, deadline);
        }
        score(request, dueNanos, answer, verify);
    }

    private void score(Arrival request, long dueNanos, CompletableFuture<Reply> answer, Consumer<Reply> verify) {
        answer.whenComplete((reply, failure) -> {
            long latencyNanos = System.nanoTime() - dueNanos;
            if (failure == null) {
                verify.accept(reply);
                stats.served(request, reply, latencyNanos);
            } else {
                stats.lost(request, failure, givenUp);
            }
        });
    }

    private void awaitAnswers() {
        long answered = -1;
        long quietNanos = 0;
        long stoppedNanos = 0;
        while (stats.outstanding() > 0) {
            if (stoppedNanos > PATIENCE_AFTER_STOP_NANOS || quietNanos > LONGEST_SILENCE_NANOS) {
                givenUp = stopRequested.getAsBoolean();
                clients.forEach(DiskClient::close);
            }
            LockSupport.parkNanos(POLL_NANOS);
            quietNanos = stats.answered() == answered ? quietNanos + POLL_NANOS : 0;
            answered = stats.answered();
            stoppedNanos += stopRequested.getAsBoolean() ? POLL_NANOS : 0;
        }
    }
}
