package io.duedisk.tools.support;

import io.duedisk.platform.net.Endpoint;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The bytes of an NBD client that skips the negotiation. */
public final class NbdPeer {
    public static final int WRITE = 1;
    public static final int DISC = 2;
    public static final int TRIM = 4;
    public static final int WRITE_ZEROES = 6;
    public static final int FUA = 1;
    public static final int NO_HOLE = 2;

    private NbdPeer() {}

    /** Past the handshake, on the default export. */
    public static Peer connect(Endpoint server) throws IOException {
        Peer peer = new Peer(server);
        peer.send(Peer.hex("00000003 49484156454f5054 00000001 00000000"));
        peer.in.readNBytes(18 + 10);
        return peer;
    }

    public static byte[] command(int flags, int type, long offset, int length, byte... data) {
        return ByteBuffer.allocate(28 + data.length)
                .putInt(0x25609513)
                .putShort((short) flags)
                .putShort((short) type)
                .putLong(offset)
                .putLong(offset)
                .putInt(length)
                .put(data)
                .array();
    }

    /** Sends a command that has no data in its reply, and returns the error number. */
    public static int call(Peer peer, byte[] command) throws IOException {
        peer.send(command);
        return ByteBuffer.wrap(peer.in.readNBytes(16)).getInt(4);
    }
}
