package io.duedisk.emulator;

import static io.duedisk.platform.text.Sizes.PAGE_BYTES;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand.Kind;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.UUID;

/**
 * Drives a scratch emulator until the JIT has compiled the path of an access. At 40 accesses a second that would take
 * minutes, and until then every access would be slower than the model says.
 */
final class WarmUp {
    private static final int ACCESSES = 800;

    /** Staying on a track is instant; the rare seek is long enough to go through both timers. */
    private static final DiskModel DISK = new DiskModel(2, PAGE_BYTES, 2_200_000, 0);

    private static final int ACCESSES_BETWEEN_SEEKS = 100;

    private WarmUp() {}

    static void run() throws IOException {
        Secret secret = new Secret(UUID.randomUUID().toString());
        try (Emulator scratch =
                        Emulator.start(new PaperMechanics(DISK), null, new Endpoint(Endpoint.LOOPBACK, 0), secret);
                Socket link = new Socket(
                        scratch.endpoint().resolve().getAddress(),
                        scratch.endpoint().port())) {
            link.setTcpNoDelay(true);
            link.setSoTimeout(10_000);
            exchange(link, secret.hello(Message.Role.DEVICE));
            exchange(link, new Message.Claim(1, 0, false, false, false, 0, System.nanoTime()));
            for (int i = 0; i < ACCESSES; i++) {
                long offset = DISK.startOf(i / ACCESSES_BETWEEN_SEEKS % 2);
                Kind kind = i % 2 == 0 ? Kind.READ : Kind.WRITE;
                byte[] data = new byte[kind == Kind.WRITE ? PAGE_BYTES : 0];
                exchange(link, Message.DiskCommand.plain(i, kind, offset, PAGE_BYTES, System.nanoTime(), data));
            }
        }
    }

    private static void exchange(Socket link, Message message) throws IOException {
        ByteBuf frame = MessageEncoder.encode(ByteBufAllocator.DEFAULT, message);
        link.getOutputStream().write(ByteBufUtil.getBytes(frame));
        frame.release();
        DataInputStream in = new DataInputStream(link.getInputStream());
        for (int frames = message instanceof Message.Call ? 2 : 1; frames > 0; frames--) {
            in.readFully(new byte[in.readInt()]);
        }
    }
}
