package io.duedisk.daemon.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.disk.Status;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.DriveLevels;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Flusher;
import io.duedisk.wire.AllocationMap;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.Message;
import io.netty.channel.Channel;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The calls of one connection, from its GRANT on. It matches answers to calls in any order, and pings the emulator. A hang
 * shows as an unanswered ping, since nothing here can say how long the firmware will keep a command waiting.
 */
final class LinkSession {
    /** Far above any pause of a healthy emulator. */
    static final long HANG_NANOS = SECONDS.toNanos(2);

    private static final long PING_INTERVAL_NANOS = SECONDS.toNanos(1);

    private static final class Unanswered {
        final BiConsumer<Message.Completion, byte[]> onAnswer;

        /** Until when the emulator may be too busy with this call to answer a ping; 0 if it cannot be. */
        final long blocksUntilNanos;

        byte @Nullable [] data;

        Unanswered(BiConsumer<Message.Completion, byte[]> onAnswer, long blocksUntilNanos) {
            this.onAnswer = onAnswer;
            this.blocksUntilNanos = blocksUntilNanos;
        }
    }

    private final Channel channel;
    private final Flusher flusher;
    private final LinkCalls calls;
    private final LinkTraffic traffic;
    private final long storageTimeoutNanos;
    private final BusyPoll busyPoll;
    private final LongSupplier clock;
    private final Map<Long, Unanswered> unanswered = new HashMap<>();
    private final Queue<Runnable> unsent = new ArrayDeque<>();
    private long nextId;
    private boolean pinging;
    private long pingedNanos;
    private long answeredNanos;
    private long lastServiceNanos;

    LinkSession(
            Channel channel,
            LinkCalls calls,
            LinkTraffic traffic,
            LinkConfig config,
            BusyPoll busyPoll,
            LongSupplier clock) {
        this.channel = channel;
        this.calls = calls;
        this.traffic = traffic;
        this.busyPoll = busyPoll;
        this.clock = clock;
        flusher = new Flusher(channel);
        storageTimeoutNanos = config.timeout().toNanos();
    }

    void send(Access access) {
        inTurn(() -> call(access));
    }

    void ping() {
        pinging = true;
        pingedNanos = clock.getAsLong();
        inTurn(() -> transmit(new Message.Ping(nextId++), 0, (completion, data) -> {
            pinging = false;
            traffic.checked(completion);
        }));
    }

    void release(Runnable onAnswer) {
        inTurn(() -> transmit(new Message.Release(nextId++), 0, (completion, data) -> onAnswer.run()));
    }

    void pingIfDue(long now) {
        if (!pinging && now - pingedNanos >= PING_INTERVAL_NANOS) {
            ping();
        }
    }

    /** Answers to other calls excuse a late ping, but not for ever: it may be waiting behind a sync that hangs. */
    boolean isHung(long now) {
        long excusedUntil = Math.max(pingedNanos, Math.min(answeredNanos, pingedNanos + storageTimeoutNanos));
        for (Unanswered call : unanswered.values()) {
            excusedUntil = Math.max(excusedUntil, call.blocksUntilNanos);
        }
        return pinging && now - excusedUntil > HANG_NANOS;
    }

    void receive(Message.Transfer transfer) {
        Unanswered call = unanswered.get(transfer.id());
        if (call == null || call.data != null) {
            throw new CorruptedFrameException("got data for call " + transfer.id() + ", which awaits none");
        }
        call.data = transfer.data();
    }

    void receive(Message.Completion completion) {
        Unanswered call = unanswered.remove(completion.id());
        if (call == null || call.data == null) {
            throw new CorruptedFrameException("got an answer to call " + completion.id() + " out of turn");
        }
        answeredNanos = clock.getAsLong();
        call.onAnswer.accept(completion, call.data);
        sendUnsent();
        DriveReport report = completion.report();
        if (report != null) {
            traffic.reported(new DriveLevels(report.commands(), report.cachedBytes(), report.writeOutNanos()));
        }
    }

    private void inTurn(Runnable sending) {
        unsent.add(sending);
        sendUnsent();
    }

    private void sendUnsent() {
        while (!unsent.isEmpty() && (unanswered.isEmpty() || calls instanceof QueuedCalls)) {
            unsent.remove().run();
        }
    }

    private void call(Access access) {
        Message.Call call = calls.callFor(nextId++, access);
        transmit(call, access.kind().movesArm() ? calls.blockingNanos() : storageTimeoutNanos, (completion, data) -> {
            Timing timing = calls.timingOf(access, completion);
            if (timing == null) {
                call(access);
                return;
            }
            lastServiceNanos = timing.serviceNanos();
            byte[] found = completion.status() == Status.OK ? checked(access, call, data) : data;
            traffic.completed(new AccessResult(
                    access, completion.status(), completion.reason(), found, timing, completion.timerLateNanos()));
        });
        busyPoll.noteAccess(lastServiceNanos);
    }

    private static byte[] checked(Access access, Message.Call call, byte[] data) {
        if (access.kind() == Access.Kind.READ && data.length != access.length()) {
            throw new CorruptedFrameException("got " + data.length + " bytes, expected " + access.length());
        } else if (call instanceof Message.DiskMap map && !AllocationMap.answers(data, map)) {
            throw new CorruptedFrameException("got a map that is not of the range asked for");
        }
        // An emulator that cannot be asked for a map has no holes.
        return call instanceof Message.Ping
                ? AllocationMap.encode(access.offset(), access.offset() + access.length())
                : data;
    }

    private void transmit(Message.Call call, long blockingNanos, BiConsumer<Message.Completion, byte[]> onAnswer) {
        unanswered.put(call.id(), new Unanswered(onAnswer, blockingNanos == 0 ? 0 : clock.getAsLong() + blockingNanos));
        channel.write(call, channel.voidPromise());
        flusher.flush(unanswered.size() == 1);
    }
}
