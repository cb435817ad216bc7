package io.duedisk.tools.load;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.client.Reply;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a workload's request into a client's call, with bytes to write and any check of the bytes read. */
final class Dispatcher {

    private static final byte FILLER = (byte) 0xD5;

    private final long diskBytes;
    private final boolean dropLateReads;
    private final @Nullable Verifier verifier;

    /** Whose class and priority each connection was last given. */
    private final Map<DiskClient, Sender> senders = new HashMap<>();

    /** The client copies what it writes, so one array serves while the size stays the same. */
    private byte[] filler = {};

    private boolean prioritiesIgnored;

    Dispatcher(long diskBytes, boolean dropLateReads, @Nullable Verifier verifier) {
        this.diskBytes = diskBytes;
        this.dropLateReads = dropLateReads;
        this.verifier = verifier;
    }

    /** The request as it will be sent. */
    Arrival adapt(Arrival planned) {
        return verifier == null || planned.op() == Op.FLUSH ? planned : verifier.adapt(planned, diskBytes);
    }

    CompletableFuture<Reply> send(DiskClient client, Arrival request, long budgetNanos) {
        announce(client, request.sender());

        Deadline deadline = request.hasDeadline() ? Deadline.within(Duration.ofNanos(budgetNanos)) : Deadline.NONE;
        return switch (request.op()) {
            case READ -> read(client, request, dropLateReads ? deadline.orDrop() : deadline);
            case WRITE -> write(client, request, deadline);
            case FLUSH -> client.flush(deadline);
        };
    }

    private void announce(DiskClient client, Sender sender) {
        Sender last = requireNonNullElse(senders.put(client, sender), Sender.DEFAULT);
        if (!sender.className().equals(last.className())) {
            // Only the daemon's own metrics depend on this, so one that is too old for it may refuse.
            client.setClass(sender.className());
        }
        if (sender.priority() != last.priority()) {
            // The client refuses at once if the daemon is too old.
            prioritiesIgnored |= client.setPriority(sender.priority()).isCompletedExceptionally();
        }
    }

    boolean prioritiesIgnored() {
        return prioritiesIgnored;
    }

    private CompletableFuture<Reply> read(DiskClient client, Arrival request, Deadline deadline) {
        Verifier checker = verifier;
        if (checker == null) {
            return client.read(request.offset(), request.length(), deadline);
        }
        Verifier.PendingRead read = checker.beginRead(request.offset(), request.length());
        return after(
                client.read(request.offset(), request.length(), deadline), reply -> checker.check(read, reply.data()));
    }

    private CompletableFuture<Reply> write(DiskClient client, Arrival request, Deadline deadline) {
        Verifier checker = verifier;
        if (checker == null) {
            return write(client, request, filler(request.length()), deadline);
        }
        Verifier.PendingWrite write = checker.beginWrite(request.offset(), request.length());
        return after(write(client, request, write.data(), deadline), reply -> checker.acknowledged(write));
    }

    private static CompletableFuture<Reply> write(DiskClient client, Arrival request, byte[] data, Deadline deadline) {
        return request.sender().durable()
                ? client.writeDurably(request.offset(), data, deadline)
                : client.write(request.offset(), data, deadline);
    }

    private static CompletableFuture<Reply> after(CompletableFuture<Reply> answer, Consumer<Reply> check) {
        return answer.thenApply(reply -> {
            check.accept(reply);
            return reply;
        });
    }

    private byte[] filler(int length) {
        if (filler.length != length) {
            filler = new byte[length];
            Arrays.fill(filler, FILLER);
        }
        return filler;
    }
}
