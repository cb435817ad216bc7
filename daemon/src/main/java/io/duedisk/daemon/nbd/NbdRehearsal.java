package io.duedisk.daemon.nbd;

import io.duedisk.net.Endpoint;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;

/** The least NBD client that can read, for warming up the server's code. */
public final class NbdRehearsal {
    private static final int GREETING_BYTES = 18;
    private static final int EXPORT_BYTES = 10;

    private NbdRehearsal() {}

    public static void read(Endpoint server, int times, int length) throws IOException {
        try (Socket socket = new Socket(server.host(), server.port())) {
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(10_000);
            DataInputStream in = new DataInputStream(socket.getInputStream());
            socket.getOutputStream()
                    .write(ByteBuffer.allocate(20)
                            .putInt(NbdHandshake.FIXED_NEWSTYLE | NbdHandshake.NO_ZEROES)
                            .putLong(NbdDecoder.OPTION_MAGIC)
                            .putInt(NbdHandshake.OPT_EXPORT_NAME)
                            .array());
            in.readFully(new byte[GREETING_BYTES + EXPORT_BYTES]);
            byte[] read = ByteBuffer.allocate(NbdDecoder.COMMAND_BYTES)
                    .putInt(NbdDecoder.REQUEST_MAGIC)
                    .putInt(NbdDecoder.COMMAND_BYTES - Integer.BYTES, length)
                    .array();
            byte[] reply = new byte[NbdSession.REPLY_HEADER_BYTES + length];
            for (int i = 0; i < times; i++) {
                socket.getOutputStream().write(read);
                in.readFully(reply);
            }
        }
    }
}
