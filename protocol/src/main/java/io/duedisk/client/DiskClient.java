package io.duedisk.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;

/**
 * One connection to a duedisk daemon.
 *
 * <pre>{@code
 * try (DiskClient disk = DiskClient.connect("127.0.0.1", 7420)) {
 *     disk.write(0, page).join();
 *     Reply reply = disk.read(0, page.length, Deadline.within(Duration.ofMillis(80))).join();
 * }
 * }</pre>
 *
 * <p>It is safe to use from any thread, and no request blocks. Requests are pipelined, and their replies come in the
 * order that the scheduler chooses. A request that fails completes its future with a {@link DiskException}; one that is
 * merely late completes normally, with {@link Reply#missed}. Beyond 65,536 outstanding requests or 64 MiB of unsent
 * data, requests fail with {@link Status#BUSY}. A closed connection is not reopened.
 *
 * <p>Futures complete on one I/O thread that all clients share, and that ends when the last is closed. Code that
 * blocks, {@link #connect} included, belongs in a future's {@code async} methods.
 */
public final class DiskClient implements AutoCloseable {
    /** The most bytes that one read or write can move. */
    public static final int MAX_TRANSFER_BYTES = Message.MAX_TRANSFER_BYTES;

    private static final int MAX_COMMAND_BYTES = 4096;
    private static final int CONNECT_SECONDS = 10;

    private final Channel channel;
    private final Exchange exchange;
    private final Message.Welcome welcome;
    private final AtomicBoolean closed = new AtomicBoolean();

    private DiskClient(Channel channel, Exchange exchange, Message.Welcome welcome) {
        this.channel = channel;
        this.exchange = exchange;
        this.welcome = welcome;
    }

    /**
     * {@return a connection to a daemon that needs no token}
     *
     * @throws DiskException if the daemon cannot be reached, refuses, or has no disk yet
     */
    public static DiskClient connect(String host, int port) throws DiskException {
        return connect(host, port, "");
    }

    /**
     * {@return a connection made with the daemon's shared secret, which may be empty}
     *
     * @throws DiskException if the daemon cannot be reached, refuses, or has no disk yet
     */
    public static DiskClient connect(String host, int port, String token) throws DiskException {
        return open(new Endpoint(host, port), new Secret(token).hello(Message.Role.CLIENT));
    }

    /**
     * {@return a connection for {@link #admin}, {@link #flush} and {@link #ping} alone} The daemon accepts these when it
     * has no disk yet, and when it has no room for other clients.
     *
     * @throws DiskException if the daemon cannot be reached, or refuses
     */
    public static DiskClient connectAsAdmin(String host, int port, String token) throws DiskException {
        return open(new Endpoint(host, port), new Secret(token).hello(Message.Role.ADMIN));
    }

    private static DiskClient open(Endpoint daemon, Message.Hello hello) throws DiskException {
        EventLoop loop = IoThread.acquire();
        try {
            Exchange exchange = new Exchange(daemon);
            Channel channel = dial(loop, daemon, exchange);
            channel.writeAndFlush(MessageEncoder.encode(channel.alloc(), hello), channel.voidPromise());
            return new DiskClient(channel, exchange, exchange.awaitWelcome(channel, CONNECT_SECONDS));
        } catch (DiskException | RuntimeException e) {
            IoThread.release();
            throw e;
        }
    }

    private static Channel dial(EventLoop loop, Endpoint daemon, Exchange exchange) throws DiskException {
        // Looked up here, as a slow resolver on the shared thread would stall every other client.
        InetSocketAddress address = new InetSocketAddress(daemon.host(), daemon.port());
        if (address.isUnresolved()) {
            throw noDaemon(daemon, " (no host has that name)");
        }
        ChannelFuture connected = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_SECONDS * 1000)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        new MessageDecoder(
                                                FrameType.WELCOME, FrameType.REAL_WELCOME, FrameType.GOODBYE),
                                        exchange);
                    }
                })
                .connect(address)
                .awaitUninterruptibly();
        if (!connected.isSuccess()) {
            String cause = connected.cause() instanceof ConnectException
                    ? ""
                    : " (" + Printable.cause(connected.cause()) + ")";
            throw noDaemon(daemon, cause);
        }
        return connected.channel();
    }

    private static DiskException noDaemon(Endpoint daemon, String cause) {
        return new DiskException(
                Status.UNAVAILABLE,
                "no daemon at " + daemon + cause + "; start one with 'duedisk up', or check the address");
    }

    /**
     * {@return the disk that the daemon serves}
     *
     * @throws IllegalStateException on an admin connection that was made before the daemon had one
     */
    public Disk disk() {
        Disk disk = welcome.disk();
        if (disk == null) {
            throw new IllegalStateException("the daemon had no disk when this connection was made");
        }
        return disk;
    }

    /**
     * {@return the drive's profile, as {@code --disk} reads it} The model in {@link #disk} has a rotating drive's size, but
     * only the closest that the paper's formula comes to its timing.
     *
     * @throws IllegalStateException as {@link #disk} does
     */
    public String diskProfile() {
        DiskModel model = disk().model();
        return welcome.profile().isEmpty() ? model.profile() : welcome.profile();
    }

    /**
     * {@return whether the disk is a block device or a file that is served at its own speed} Its profile is then only what
     * the policies assume, and may be of another size.
     */
    public boolean isRealDisk() {
        return welcome.real() != null;
    }

    /** {@return whether every write will fail, with {@link Status#READ_ONLY}} */
    public boolean isReadOnly() {
        return welcome.real() != null && welcome.real().readOnly();
    }

    /** {@return how many of this connection's requests the daemon takes in at once} The rest wait their turn. */
    public int maxInFlight() {
        return welcome.maxInFlight();
    }

    /**
     * Reads {@code length} bytes. They are those of the newest write that was acknowledged before this call, on any
     * connection, or of a later one. Bytes that were never written are zero.
     *
     * @return the reply, with its {@link Reply#data}
     */
    public CompletableFuture<Reply> read(long offset, int length, Deadline deadline) {
        return transfer(length, id -> new Message.Read(id, offset, length, deadline.budgetNanos, deadline.dropIfLate));
    }

    /**
     * Writes with the deadline {@link Deadline#AT_ONCE}.
     *
     * @return the reply, once the write is acknowledged
     */
    public CompletableFuture<Reply> write(long offset, byte[] data) {
        return write(offset, data, Deadline.AT_ONCE);
    }

    /**
     * Writes {@code data}, which is copied before this returns. A write that fails may be partly written.
     *
     * @return the reply, once the bytes are in the k-buffer or, under {@code none} and {@code mq-deadline} on a rotating
     *     drive, once the drive has taken them
     */
    public CompletableFuture<Reply> write(long offset, byte[] data, Deadline deadline) {
        return transfer(data.length, id -> new Message.Write(id, offset, deadline.budgetNanos, false, data));
    }

    /**
     * Writes through to stable storage (FUA). A deadline above zero includes the time that this takes.
     *
     * @return the reply, once the bytes are on stable storage
     */
    public CompletableFuture<Reply> writeDurably(long offset, byte[] data, Deadline deadline) {
        return transfer(data.length, id -> new Message.Write(id, offset, deadline.budgetNanos, true, data));
    }

    /** {@return a reply, once every write acknowledged so far, on any connection, is on stable storage} */
    public CompletableFuture<Reply> flush() {
        return exchange.call(channel, Message.Flush::new);
    }

    /**
     * Flushes, with a deadline. A daemon too old to judge that does not count it in its metrics, and {@link Reply#missed}
     * then comes from the time that it reports.
     *
     * @return a reply, once every write acknowledged so far, on any connection, is on stable storage
     */
    public CompletableFuture<Reply> flush(Deadline deadline) {
        if (deadline.budgetNanos <= 0) {
            return flush();
        }
        return knows(FrameType.TIMED_FLUSH)
                ? exchange.call(channel, id -> new Message.TimedFlush(id, deadline.budgetNanos))
                : flush().thenApply(reply -> reply.judgedBy(deadline));
    }

    /**
     * Sets the I/O priority of this connection's requests from now on; there is no need to wait for the reply. A new
     * connection has {@link Priority#BE}, and a priority that the daemon's settings give to the class overrides this one.
     *
     * @return a reply, or a failure with {@link Status#INVALID} if the daemon is too old to have priorities
     */
    public CompletableFuture<Reply> setPriority(Priority priority) {
        return knows(FrameType.PRIORITY)
                ? exchange.call(channel, id -> new Message.SetPriority(id, priority))
                : invalid("this daemon is too old to have priorities");
    }

    /**
     * Names the class under which the daemon counts this connection's requests from now on; there is no need to wait for
     * the reply. A class affects scheduling only if the daemon's settings give it a priority. Threads that need different
     * classes need different connections.
     *
     * @param name 1 to 64 bytes of printable text that does not start with {@code =}, {@code +}, {@code -} or an at sign;
     *     {@code default} is a new connection's
     * @return a reply, or a failure with {@link Status#INVALID} if the name is refused or the daemon is too old to count
     *     classes; the class then stays as it was
     */
    public CompletableFuture<Reply> setClass(String name) {
        if (!knows(FrameType.CLASS)) {
            return invalid("this daemon is too old to count classes");
        }
        try {
            ClassNames.check(name);
        } catch (BadInputException e) {
            return invalid(Printable.cause(e));
        }
        return exchange.call(channel, id -> new Message.SetClass(id, name));
    }

    /** {@return a reply that touches neither the scheduler nor the disk} */
    public CompletableFuture<Reply> ping() {
        return exchange.call(channel, Message.Ping::new);
    }

    /**
     * Runs {@code status}, {@code policies} or {@code set KEY=VALUE...}, such as {@code set policy=sstf}.
     *
     * @return the daemon's answer, as JSON
     */
    public CompletableFuture<String> admin(String command) {
        if (command.getBytes(UTF_8).length > MAX_COMMAND_BYTES) {
            return invalid("an admin command has at most " + MAX_COMMAND_BYTES + " bytes");
        }
        return exchange.call(channel, id -> new Message.Admin(id, command))
                .thenApply(reply -> new String(reply.data(), UTF_8));
    }

    /** {@return whether the connection is still open} */
    public boolean isOpen() {
        return !closed.get() && channel.isActive();
    }

    /** Closes the connection. Outstanding requests fail; acknowledged writes are kept. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            exchange.fail(new DiskException(Status.UNAVAILABLE, "the client was closed"));
            channel.close();
            IoThread.release();
        }
    }

    private boolean knows(FrameType call) {
        return welcome.version() >= call.firstVersion();
    }

    private CompletableFuture<Reply> transfer(int length, LongFunction<Message.Call> call) {
        if (length < 1 || length > MAX_TRANSFER_BYTES) {
            return invalid("a request moves 1 to " + MAX_TRANSFER_BYTES + " bytes, not " + length);
        }
        return exchange.call(channel, call);
    }

    private static <T> CompletableFuture<T> invalid(String reason) {
        return CompletableFuture.failedFuture(new DiskException(Status.INVALID, reason));
    }
}
