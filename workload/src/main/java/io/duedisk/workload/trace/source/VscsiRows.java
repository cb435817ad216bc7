package io.duedisk.workload.trace.source;

import io.duedisk.platform.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The binary records of VMware's vscsiStats, as the rows of text in which the CloudPhysics set is also published. */
final class VscsiRows extends Reader {
    /** A version's record: its size, and where it has each field. Both have the sector and the time in one place. */
    private record RecordShape(int version, int bytes, int versionAt, int opcodeAt, int lengthAt) {
        boolean fits(ByteBuffer records, int index) {
            int at = index * bytes;
            return records.get(at + versionAt) == version && records.get(at + opcodeAt + 1) == 0;
        }
    }

    private static final int SECTOR_AT = 16;
    private static final int MICROS_AT = 24;

    private final String name;
    private final InputStream in;
    private final RecordShape shape;
    private CharBuffer row = CharBuffer.wrap("version,time,op,size,lbn\n");

    private VscsiRows(String name, InputStream in, RecordShape shape) {
        this.name = name;
        this.in = in;
        this.shape = shape;
    }

    /** The file has no signature, but each record has its version. */
    static Optional<Reader> recognise(String name, byte[] start, InputStream in) {
        ByteBuffer records = ByteBuffer.wrap(start);
        return Stream.of(new RecordShape(1, 32, 15, 12, 4), new RecordShape(2, 40, 3, 0, 8))
                .filter(shape -> start.length >= 2 * shape.bytes
                        && IntStream.range(0, start.length / shape.bytes).allMatch(i -> shape.fits(records, i)))
                .findFirst()
                .map(shape -> new VscsiRows(name, in, shape));
    }

    @Override
    public int read(char[] out, int offset, int length) throws IOException {
        if (!row.hasRemaining()) {
            ByteBuffer record = ByteBuffer.wrap(in.readNBytes(shape.bytes)).order(ByteOrder.LITTLE_ENDIAN);
            if (!record.hasRemaining()) {
                return -1;
            }
            row = CharBuffer.wrap(format(record));
        }
        int count = Math.min(length, row.remaining());
        row.get(out, offset, count);
        return count;
    }

    private String format(ByteBuffer record) {
        if (record.remaining() < shape.bytes || !shape.fits(record, 0)) {
            throw new BadInputException(name + ": a vscsi record is damaged or cut short; fetch the file again");
        }
        return shape.version + ","
                + BigDecimal.valueOf(record.getLong(MICROS_AT), 6).toPlainString() + ","
                + HexFormat.of().toHexDigits(record.get(shape.opcodeAt)) + ","
                + Integer.toUnsignedString(record.getInt(shape.lengthAt)) + ","
                + Long.toUnsignedString(record.getLong(SECTOR_AT)) + "\n";
    }

    @Override
    public void close() {}
}
