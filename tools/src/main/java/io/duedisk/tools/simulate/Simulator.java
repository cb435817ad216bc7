package io.duedisk.tools.simulate;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Origin;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.Write;
import io.duedisk.drive.model.Completion;
import io.duedisk.drive.model.DriveModel;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** One run of a scenario. The disk takes exactly the time that its model says, and the scheduler takes none. */
public final class Simulator {
    /**
     * From a reply to the request that it lets a closed loop send. Without it, a loop that the k-buffer answers would
     * never let time pass.
     */
    public static final long TURNAROUND_NANOS = 100_000;

    private static final byte[] NO_BYTES = {};
    private static final int REPORT_EVERY = 1024;

    /** What a waiting request takes of the heap for each track that it reads, with room for the collector to work in. */
    private static final int BYTES_A_WAITING_PIECE = 700;

    private final Scenario scenario;
    private final int trackBytes;
    private final Scheduler core;
    private final DriveModel<Access> drive;
    private final List<Origin> connections;
    private final Traffic traffic;
    private final Observer observer;
    private final Scorecard score;

    private long now;
    private int inDrive;
    private long unanswered;
    private long waitingPieces;

    public Simulator(Scenario scenario, long seed, Observer observer) {
        this(scenario, scenario.newScheduler(), seed, observer);
    }

    /** With a scheduler of the caller's own making, which may have another policy, or be wrong about the drive's timing. */
    public Simulator(Scenario scenario, Scheduler core, long seed, Observer observer) {
        Workload workload = scenario.workload();
        this.scenario = scenario;
        this.observer = observer;
        trackBytes = workload.disk().trackBytes();
        this.core = core;
        drive = new DriveModel<>(workload.mechanics(), 0);
        connections = Stream.generate(Origin::new).limit(workload.connections()).toList();
        traffic = workload.open(seed);
        score = new Scorecard(workload.disk(), workload.classes());
    }

    /** Serves every request, within {@code heapBytes}, and tells {@code progress} how many more have arrived. */
    public Scorecard run(long heapBytes, LongConsumer progress) {
        long count = 0;
        for (long due = dueNanos(), event = eventNanos();
                Math.min(due, event) != Request.NEVER;
                due = dueNanos(), event = eventNanos()) {
            if (event <= due) {
                now = Math.max(now, event);
                complete();
            } else {
                now = Math.max(now, due);
                submit(requireNonNull(traffic.next()));
                if (++count % REPORT_EVERY == 0) {
                    progress.accept(REPORT_EVERY);
                    checkBacklog(heapBytes);
                }
            }
            dispatch();
            core.deliverReplies(any -> {});
        }
        progress.accept(count % REPORT_EVERY);
        if (unanswered != 0) {
            throw new IllegalStateException(unanswered + " requests were never answered");
        }
        score.close(traffic);
        return score;
    }

    private long dueNanos() {
        return observer.hasSeenEnough() ? Request.NEVER : traffic.dueNanos();
    }

    private void submit(Arrival arrival) {
        long budgetNanos = arrival.budgetAfter(now - arrival.timeNanos());
        Consumer<Request> onReply = request -> judge(arrival, request);
        Request request = switch (arrival.op()) {
            case READ -> new Read(arrival.offset(), arrival.length(), budgetNanos, scenario.dropLateReads(), onReply);
            case WRITE ->
                new Write(
                                arrival.offset(),
                                arrival.length(),
                                Write.Source.NOTHING,
                                budgetNanos,
                                arrival.sender().durable(),
                                onReply)
                        .sentBy(connections.get(arrival.sender().connection()));
            case FLUSH -> new Flush(budgetNanos, onReply);
        };
        Sender sender = arrival.sender();
        request.prioritize(scenario.settings().priorities().of(sender.className(), sender.priority()));
        unanswered++;
        waitingPieces += piecesOf(arrival);
        observer.sent(arrival);
        core.submit(request, now);
    }

    /** An idle drive may still be writing its cache out, which no request waits for. */
    private long eventNanos() {
        return Math.min(core.wakeNanos(), inDrive == 0 ? Request.NEVER : drive.nextEventNanos());
    }

    private void dispatch() {
        for (Access access = core.dispatch(now); access != null; access = core.dispatch(now)) {
            drive.submit(access, requireNonNull(access.command()), now);
            inDrive++;
        }
    }

    private void complete() {
        Completion<Access> completion = drive.poll(now);
        if (completion != null) {
            inDrive--;
            if (completion.tag().kind().movesArm()) {
                score.access(completion.timing().seekTracks());
            }
            core.complete(completion.tag(), completion.timing(), NO_BYTES, now);
        }
    }

    private void judge(Arrival arrival, Request request) {
        unanswered--;
        waitingPieces -= piecesOf(arrival);
        Verdict verdict = Verdict.of(
                arrival, request.status(), now - arrival.timeNanos(), request.serviceNanos(), request.missed());
        score.add(verdict);

        observer.finished(verdict);
        traffic.finished(arrival, now + TURNAROUND_NANOS);
    }

    private int piecesOf(Arrival arrival) {
        return arrival.op() == Op.READ ? 1 + arrival.length() / trackBytes : 1;
    }

    private void checkBacklog(long heapBytes) {
        if (waitingPieces > heapBytes / BYTES_A_WAITING_PIECE) {
            throw new BadInputException(
                    scenario.settings().policy().label() + " falls ever further behind on "
                            + scenario.workload().label() + ", and its " + unanswered
                            + " waiting requests fill the heap; lower the rate or --requests, or raise -Xmx in DUEDISK_JAVA_OPTS");
        }
    }
}
