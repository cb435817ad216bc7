package io.duedisk.daemon.system;

import io.duedisk.disk.Priority;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A client of either protocol, which sends real bytes and reports what it is told to the {@link History}. */
final class Client {
    private static final byte[] NBD_HANDSHAKE = ByteBufUtil.decodeHexDump("0000000149484156454f50540000000100000000");
    private static final int NBD_FLUSH = 3;
    private static final int NBD_DISC = 2;

    /** The write is null for other calls. */
    private record Call(History.Write write, Consumer<byte[]> onSuccess) {}

    final Socket socket;
    private final History history;
    private final BooleanSupplier daemonOwnsDisk;
    private final boolean nbd;
    private final Map<Long, Call> unanswered = new LinkedHashMap<>();
    private long nextId;
    private boolean left;
    private boolean polite;

    /** What a daemon says once it has lost the disk, in the moment before it learns that, is void. */
    Client(Socket socket, boolean nbd, History history, BooleanSupplier daemonOwnsDisk) {
        this.socket = socket;
        this.nbd = nbd;
        this.history = history;
        this.daemonOwnsDisk = daemonOwnsDisk;
        send(nbd ? Unpooled.wrappedBuffer(NBD_HANDSHAKE) : encode(Secret.NONE.hello(Message.Role.CLIENT)));
        socket.poll(Integer.MAX_VALUE);
        socket.onWrite(this::answered);
    }

    boolean canSend() {
        return !left && socket.isActive();
    }

    boolean isWaiting() {
        return socket.isActive() && (!unanswered.isEmpty() || left);
    }

    void read(int firstBlock, int blocks, Runnable onSuccess) {
        long id = expect(null, history.read(firstBlock).andThen(data -> onSuccess.run()));
        long offset = (long) firstBlock * History.BLOCK_BYTES;
        int length = blocks * History.BLOCK_BYTES;
        send(nbd ? command(0, 0, id, offset, length) : encode(new Message.Read(id, offset, length, 50_000_000, false)));
    }

    void write(int firstBlock, int blocks, boolean durable) {
        History.Write write = history.send(firstBlock, blocks);
        long id = expect(write, empty -> write.acknowledged(durable));
        long offset = (long) firstBlock * History.BLOCK_BYTES;
        byte[] data = write.data();
        send(
                nbd
                        ? command(durable ? 1 : 0, 1, id, offset, data.length).writeBytes(data)
                        : encode(new Message.Write(id, offset, 0, durable, data)));
    }

    void flush() {
        Runnable check = history.flush();
        long id = expect(null, empty -> check.run());
        send(nbd ? command(0, NBD_FLUSH, id, 0, 0) : encode(new Message.Flush(id)));
    }

    /** NBD has no way to say it. */
    void prioritize(Priority priority) {
        if (!nbd) {
            send(encode(new Message.SetPriority(expect(null, empty -> {}), priority)));
        }
    }

    /** Closes the socket without waiting for anything. Only NBD has a polite way. */
    void leave(boolean politely) {
        polite = politely && nbd;
        left = true;
        if (polite) {
            send(command(0, NBD_DISC, 0, 0, 0));
        } else {
            endWrites();
        }
        socket.peerCloses();
    }

    /** To be called whenever the system has come to rest. */
    void observe() {
        if (!socket.isActive() || socket.hasSeenAll()) {
            endWrites();
        }
        history.check(
                socket.isActive() || !polite || socket.hasLostBytes() || unanswered.isEmpty(),
                "not served: %d calls that were sent before DISC",
                unanswered.size());
    }

    /** Its daemon is gone. */
    void cutOff() {
        polite = false;
        socket.onWrite(bytes -> {});
        endWrites();
    }

    private void endWrites() {
        unanswered.values().stream().map(Call::write).filter(Objects::nonNull).forEach(History.Write::end);
    }

    private long expect(History.Write write, Consumer<byte[]> onSuccess) {
        unanswered.put(nextId, new Call(write, onSuccess));
        return nextId++;
    }

    private void answered(byte[] frame) {
        ByteBuffer in = ByteBuffer.wrap(frame);
        Call call = unanswered.remove(in.getLong(nbd ? 8 : 5));
        history.check(call != null, "a second reply");
        if ((nbd ? in.getInt(4) : in.get(13)) == 0 && daemonOwnsDisk.getAsBoolean()) {
            call.onSuccess.accept(Arrays.copyOfRange(frame, nbd ? 16 : 31, frame.length));
        }
    }

    private void send(ByteBuf frame) {
        socket.arrive(ByteBufUtil.getBytes(frame));
        frame.release();
    }

    private static ByteBuf encode(Message message) {
        return MessageEncoder.encode(UnpooledByteBufAllocator.DEFAULT, message);
    }

    private static ByteBuf command(int flags, int type, long id, long offset, int length) {
        return Unpooled.buffer()
                .writeInt(0x25609513)
                .writeShort(flags)
                .writeShort(type)
                .writeLong(id)
                .writeLong(offset)
                .writeInt(length);
    }
}
