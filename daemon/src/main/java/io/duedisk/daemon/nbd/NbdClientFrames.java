package io.duedisk.daemon.nbd;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/** The least that an NBD client must say in order to read. */
public final class NbdClientFrames {
    private NbdClientFrames() {}

    /** Asks for the default export. */
    public static ByteBuf handshake() {
        return Unpooled.buffer()
                .writeInt(NbdHandshake.FIXED_NEWSTYLE)
                .writeLong(NbdDecoder.OPTION_MAGIC)
                .writeInt(NbdHandshake.OPT_EXPORT_NAME)
                .writeInt(0);
    }

    public static ByteBuf read(long offset, int length) {
        return Unpooled.buffer()
                .writeInt(NbdDecoder.REQUEST_MAGIC)
                .writeShort(0)
                .writeShort(NbdDecoder.CMD_READ)
                .writeLong(0)
                .writeLong(offset)
                .writeInt(length);
    }
}
