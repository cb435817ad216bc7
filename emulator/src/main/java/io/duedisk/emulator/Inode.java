package io.duedisk.emulator;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * What {@code statx} says of a path.
 *
 * @param device the {@code major:minor} of a block device, and for anything else of the file system that holds it
 * @param bornNanos tells a file from an earlier one with the same number; 0 if the file system does not keep it
 * @param directAlignment what direct I/O on a file needs; 0 if Linux does not say
 */
record Inode(Kind kind, String device, long number, long bornNanos, long sizeBytes, int directAlignment) {
    enum Kind {
        FILE,
        BLOCK_DEVICE,
        OTHER
    }

    private static final int CURRENT_FOLDER = -100;
    private static final int BASIC_FIELDS = 0x7ff;
    private static final int BIRTH_TIME = 0x800;
    private static final int DIRECT_ALIGNMENT = 0x2000;

    // Offsets in struct statx, which is the same on every processor.
    private static final int STATX_BYTES = 256;
    private static final int MODE = 28;
    private static final int NUMBER = 32;
    private static final int SIZE = 40;
    private static final int BORN = 80;
    private static final int OWN_DEVICE = 128;
    private static final int HOLDING_DEVICE = 136;
    private static final int OFFSET_ALIGNMENT = 156;

    private static final int TYPE_BITS = 0xf000;
    private static final int REGULAR_TYPE = 0x8000;
    private static final int BLOCK_TYPE = 0x6000;

    static Inode of(Path path) throws IOException {
        byte[] found = new byte[STATX_BYTES];
        SystemCall.make(
                "find",
                path,
                c -> c.statx(CURRENT_FOLDER, path.toString(), 0, BASIC_FIELDS | BIRTH_TIME | DIRECT_ALIGNMENT, found));
        ByteBuffer fields = ByteBuffer.wrap(found).order(ByteOrder.nativeOrder());
        Kind kind = switch (fields.getShort(MODE) & TYPE_BITS) {
            case REGULAR_TYPE -> Kind.FILE;
            case BLOCK_TYPE -> Kind.BLOCK_DEVICE;
            default -> Kind.OTHER;
        };
        int device = kind == Kind.BLOCK_DEVICE ? OWN_DEVICE : HOLDING_DEVICE;
        long bornNanos = fields.getLong(BORN) * 1_000_000_000 + fields.getInt(BORN + Long.BYTES);
        return new Inode(
                kind,
                fields.getInt(device) + ":" + fields.getInt(device + Integer.BYTES),
                fields.getLong(NUMBER),
                (fields.getInt(0) & BIRTH_TIME) == 0 ? 0 : bornNanos,
                fields.getLong(SIZE),
                fields.getInt(OFFSET_ALIGNMENT));
    }
}
