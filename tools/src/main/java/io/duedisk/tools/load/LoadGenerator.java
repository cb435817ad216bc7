package io.duedisk.tools.load;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.client.DiskClient;
import io.duedisk.client.DiskException;
import io.duedisk.daemon.core.Request;
import io.duedisk.disk.Status;
import io.duedisk.platform.time.Clock;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends each request when it is due, by an absolute clock, and counts its latency from then. So a stalled daemon, or a
 * stalled generator, shows in the latencies instead of slowing an open loop.
 *
 * <p>The calling thread does the run. The clients' thread only times each answer, and passes it on.
 */
public final class LoadGenerator {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(50);
    private static final long PATIENCE_AFTER_STOP_NANOS = SECONDS.toNanos(3);

    /** Enough for the JIT to compile the client's path before anything is timed. */
    private static final int WARM_UP_PINGS = 1000;

    private static final long PING_LEAD_NANOS = 1_000_000;
    private static final long TRIP_STEP_NANOS = 20_000;

    /** @param planned as the workload made it, before any verifier moved it */
    private record Answer(
            Arrival planned, Verdict verdict, @Nullable Throwable failure) {}

    private final List<DiskClient> clients;
    private final Workload workload;
    private final Dispatcher dispatcher;
    private final BooleanSupplier stopRequested;
    private final LoadStats stats;
    private final BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
    private final AtomicLong tripNanos = new AtomicLong();
    private final int[] turns;
    private int pingTurn;
    private long startNanos;
    private boolean givenUp;

    /**
     * Shares {@code clients} equally among the workload's connections, and closes them if it has to give up on their
     * requests.
     */
    public LoadGenerator(
            List<DiskClient> clients,
            Workload workload,
            boolean dropLateReads,
            @Nullable Verifier verifier,
            BooleanSupplier stopRequested) {
        this.clients = clients;
        this.workload = workload;
        this.stopRequested = stopRequested;
        dispatcher = new Dispatcher(workload.disk().sizeBytes(), dropLateReads, verifier);
        stats = new LoadStats(workload);
        turns = new int[workload.connections()];
    }

    public LoadStats stats() {
        return stats;
    }

    /** Whether the workload had priorities that the daemon was too old to take. */
    public boolean prioritiesIgnored() {
        return dispatcher.prioritiesIgnored();
    }

    /** Returns when every request has been answered, the run is stopped, or a connection is lost. */
    public void run(long seed, Observer observer) throws IOException {
        for (int i = 0; i < WARM_UP_PINGS; i++) {
            AdminAnswer.await(clients.get(0).ping());
        }
        Traffic traffic = workload.open(seed);
        Consumer<Answer> settle = answer -> {
            stats.finished(answer.verdict, answer.failure, givenUp);
            observer.finished(answer.verdict);
            traffic.finished(answer.planned, answer.verdict.finishNanos());
        };
        startNanos = System.nanoTime();
        try {
            sendAll(traffic, observer, settle);
            awaitAnswers(settle);
            stats.close(traffic);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the run was interrupted");
        }
    }

    private void sendAll(Traffic traffic, Observer observer, Consumer<Answer> settle) throws InterruptedException {
        while (!stopRequested.getAsBoolean()) {
            long dueNanos = traffic.dueNanos();
            long leftNanos = dueNanos - elapsedNanos();
            if (dueNanos == Request.NEVER && stats.outstanding() == 0) {
                return;
            } else if (leftNanos <= 0) {
                if (!send(requireNonNull(traffic.next()), dueNanos, observer)) {
                    return;
                }
                settleOne(0, settle);
            } else if (leftNanos <= 2 * PING_LEAD_NANOS) {
                // A plain park, as at high rates a spin would take a core from the disk. Its lateness counts as lag.
                settleOne(leftNanos, settle);
            } else if (leftNanos > POLL_NANOS + 2 * PING_LEAD_NANOS) {
                if (!settleOne(POLL_NANOS - PING_LEAD_NANOS, settle)
                        && !clients.get(0).isOpen()) {
                    // No request may be due for long, so a ping's failure says why.
                    stats.failed(clients.get(0)
                            .ping()
                            .handle((reply, failure) -> failure)
                            .join());
                    return;
                }
            } else if (!settleOne(leftNanos - PING_LEAD_NANOS, settle)) {
                warmUpFor(dueNanos);
            }
        }
    }

    /**
     * After a long wait the client's code and threads are cold, and would add to the request's time, so a ping goes just
     * ahead. The pings also measure the trip to the daemon and back.
     */
    private void warmUpFor(long dueNanos) {
        long sentNanos = System.nanoTime();
        pingTurn = (pingTurn + 1) % clients.size();
        clients.get(pingTurn).ping().thenRun(() -> noteTrip(System.nanoTime() - sentNanos));
        if (workload.isOpenLoop()) {
            Clock.SYSTEM.await(startNanos + dueNanos);
        }
    }

    /** Moves the estimate a step towards each sample, which finds their median and ignores a stall. */
    private void noteTrip(long nanos) {
        tripNanos.updateAndGet(estimate -> estimate + Long.signum(nanos - estimate) * TRIP_STEP_NANOS);
    }

    /** Returns false if the connection has been lost. */
    private boolean send(Arrival planned, long dueNanos, Observer observer) {
        DiskClient client = clientFor(planned.sender().connection());
        boolean open = client.isOpen();
        Arrival request = dispatcher.adapt(planned);
        long now = elapsedNanos();
        stats.sent(request, now - dueNanos);
        // The daemon counts from receipt to reply, so it is given what the lag and the trip leave of the budget.
        long budgetNanos = request.budgetAfter(now - request.timeNanos() + tripNanos.get());
        dispatcher.send(client, request, budgetNanos).whenComplete((reply, thrown) -> {
            Throwable failure = thrown instanceof CompletionException ? thrown.getCause() : thrown;
            long latencyNanos = elapsedNanos() - request.timeNanos();
            Verdict verdict = reply != null
                    ? Verdict.of(
                            request, Status.OK, latencyNanos, reply.service().toNanos(), reply.missed())
                    : Verdict.of(request, statusOf(failure), latencyNanos, 0, true);
            answers.add(new Answer(planned, verdict, failure));
        });
        observer.sent(request);
        return open;
    }

    private DiskClient clientFor(int connection) {
        int share = clients.size() / turns.length;
        turns[connection] = (turns[connection] + 1) % share;
        return clients.get(connection * share + turns[connection]);
    }

    private static Status statusOf(@Nullable Throwable failure) {
        return failure instanceof DiskException refusal ? refusal.status() : Status.IO_ERROR;
    }

    private void awaitAnswers(Consumer<Answer> settle) throws InterruptedException {
        long patienceEndsNanos = Request.NEVER;
        while (stats.outstanding() > 0) {
            if (stopRequested.getAsBoolean()) {
                patienceEndsNanos = Math.min(patienceEndsNanos, elapsedNanos() + PATIENCE_AFTER_STOP_NANOS);
            }
            if (!settleOne(0, settle) && elapsedNanos() > patienceEndsNanos) {
                givenUp = true;
                clients.forEach(DiskClient::close);
            }
            settleOne(stats.outstanding() > 0 ? POLL_NANOS : 0, settle);
        }
    }

    /** Returns false if no answer came within the time. */
    private boolean settleOne(long nanos, Consumer<Answer> settle) throws InterruptedException {
        Answer answer = answers.poll(nanos, NANOSECONDS);
        if (answer != null) {
            settle.accept(answer);
        }
        return answer != null;
    }

    private long elapsedNanos() {
        return System.nanoTime() - startNanos;
    }
}
