package io.duedisk.daemon.nbd;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.core.MapQuery;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Write;
import io.duedisk.disk.Status;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.util.List;

/** Encodes one connection's replies. Once structured ones are agreed, a read or a block status must have one. */
record NbdReplies(ByteBufAllocator memory, boolean structured) {
    static final int EINVAL = 22;

    /** The id of {@code base:allocation}, our only context. */
    static final int ALLOCATION_CONTEXT = 1;

    private static final int EPERM = 1;
    private static final int EIO = 5;
    private static final int ENOSPC = 28;
    private static final int ESHUTDOWN = 108;

    private static final int SIMPLE_MAGIC = 0x67446698;
    private static final int SIMPLE_HEADER_BYTES = 16;
    private static final int CHUNK_MAGIC = 0x668e33ef;
    private static final int CHUNK_HEADER_BYTES = 20;
    private static final int FLAG_DONE = 1;
    private static final int TYPE_OFFSET_DATA = 1;
    private static final int TYPE_BLOCK_STATUS = 5;
    private static final int TYPE_ERROR = 1 << 15 | 1;
    private static final int HOLE_OF_ZEROES = 3;
    private static final int LONGEST_MESSAGE_CHARS = 1024;

    /** For a request that has finished, and is not a successful block status. */
    ByteBuf to(long cookie, Request request) {
        byte[] data = request.data();
        if (request.status() != Status.OK) {
            return error(cookie, errorOf(request), request.reason());
        } else if (structured && request instanceof Read) {
            return chunk(cookie, TYPE_OFFSET_DATA, Long.BYTES + data.length)
                    .writeLong(request.offset())
                    .writeBytes(data);
        }
        return simple(cookie, 0, data);
    }

    ByteBuf blockStatus(long cookie, MapQuery query, boolean onlyOne) {
        if (query.status() != Status.OK) {
            return to(cookie, query);
        }
        List<Extent> extents = Extent.of(query);
        int count = onlyOne ? 1 : extents.size();
        ByteBuf out = chunk(cookie, TYPE_BLOCK_STATUS, Integer.BYTES + count * 2 * Integer.BYTES)
                .writeInt(ALLOCATION_CONTEXT);
        for (Extent extent : extents.subList(0, count)) {
            out.writeInt((int) extent.length()).writeInt(extent.isData() ? 0 : HOLE_OF_ZEROES);
        }
        return out;
    }

    ByteBuf error(long cookie, int error, String reason) {
        if (!structured) {
            return simple(cookie, error);
        }
        byte[] text = reason.substring(0, Math.min(reason.length(), LONGEST_MESSAGE_CHARS))
                .getBytes(UTF_8);
        return chunk(cookie, TYPE_ERROR, Integer.BYTES + Short.BYTES + text.length)
                .writeInt(error)
                .writeShort(text.length)
                .writeBytes(text);
    }

    private static int errorOf(Request request) {
        return switch (request.status()) {
            case INVALID -> EINVAL;
            case OUT_OF_RANGE -> request instanceof Write ? ENOSPC : EINVAL;
            case NO_SPACE -> ENOSPC;
            case READ_ONLY -> EPERM;
            case STOPPING -> ESHUTDOWN;
            default -> EIO;
        };
    }

    private ByteBuf simple(long cookie, int error, byte... data) {
        return memory.ioBuffer(SIMPLE_HEADER_BYTES + data.length)
                .writeInt(SIMPLE_MAGIC)
                .writeInt(error)
                .writeLong(cookie)
                .writeBytes(data);
    }

    private ByteBuf chunk(long cookie, int type, int payloadBytes) {
        return memory.ioBuffer(CHUNK_HEADER_BYTES + payloadBytes)
                .writeInt(CHUNK_MAGIC)
                .writeShort(FLAG_DONE)
                .writeShort(type)
                .writeLong(cookie)
                .writeInt(payloadBytes);
    }
}
