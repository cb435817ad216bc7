package io.duedisk.tools.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;

/** Asks an NBD server for an export's size, which fio learns but does not report. */
final class NbdExport {
    private static final int DEFAULT_PORT = 10809;
    private static final int PATIENCE_MILLIS = 10_000;
    private static final long NBDMAGIC = 0x4e42444d41474943L;
    private static final long IHAVEOPT = 0x49484156454f5054L;
    private static final int FIXED_NEWSTYLE = 1;
    private static final int OPT_EXPORT_NAME = 1;

    private NbdExport() {}

    static long sizeOf(String address) throws IOException {
        URI uri = parse(address);
        byte[] name = uri.getPath().replaceFirst("^/", "").getBytes(UTF_8);
        try (Socket socket = new Socket()) {
            int port = uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort();
            socket.connect(new InetSocketAddress(uri.getHost(), port), PATIENCE_MILLIS);
            socket.setSoTimeout(PATIENCE_MILLIS);
            DataInputStream in = new DataInputStream(socket.getInputStream());
            if (in.readLong() != NBDMAGIC || in.readLong() != IHAVEOPT) {
                throw new IOException("it is not an NBD server");
            }
            ByteBuffer request = ByteBuffer.allocate(20 + name.length)
                    .putInt(in.readShort() & FIXED_NEWSTYLE)
                    .putLong(IHAVEOPT)
                    .putInt(OPT_EXPORT_NAME)
                    .putInt(name.length)
                    .put(name);
            socket.getOutputStream().write(request.array());
            return in.readLong();
        } catch (IOException e) {
            String cause = e instanceof EOFException ? "the server has no such export" : Printable.cause(e);
            throw new IOException("cannot open " + Printable.line(address) + ": " + cause, e);
        }
    }

    private static URI parse(String address) {
        try {
            URI uri = new URI(address);
            if (uri.getHost() != null && uri.getPort() <= 0xffff) {
                return uri;
            }
        } catch (URISyntaxException e) {
            // The message below serves for this too.
        }
        throw new BadInputException(Printable.quote(address) + " is not of the form nbd://HOST:PORT/EXPORT");
    }
}
