package io.duedisk.wire;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.CorruptedFrameException;

/**
 * What a completion says of the drive: how the call was served, and what the drive holds afterwards. Times are on the
 * daemon's clock.
 *
 * @param state the head's position and the read-ahead, in the drive model's own encoding
 * @param writeOutNanos the time spent writing the cache out since the link began
 */
@SuppressWarnings("ArrayRecordComponent")
public record DriveReport(
        long startNanos,
        long endNanos,
        int seekTracks,
        long seekNanos,
        long rotationNanos,
        long transferNanos,
        boolean readAheadHit,
        int commands,
        long cachedBytes,
        long writeOutNanos,
        long[] state) {
    private static final int MOST_STATE_WORDS = 8;

    void write(ByteBuf out) {
        out.writeLong(startNanos).writeLong(endNanos).writeInt(seekTracks);
        out.writeLong(seekNanos)
                .writeLong(rotationNanos)
                .writeLong(transferNanos)
                .writeBoolean(readAheadHit);
        out.writeInt(commands).writeLong(cachedBytes).writeLong(writeOutNanos).writeByte(state.length);
        for (long word : state) {
            out.writeLong(word);
        }
        out.writeZero((MOST_STATE_WORDS - state.length) * Long.BYTES);
    }

    static DriveReport read(ByteBuf in) {
        return new DriveReport(
                in.readLong(),
                in.readLong(),
                in.readInt(),
                in.readLong(),
                in.readLong(),
                in.readLong(),
                in.readBoolean(),
                in.readInt(),
                in.readLong(),
                in.readLong(),
                readState(in));
    }

    private static long[] readState(ByteBuf in) {
        long[] state = new long[in.readUnsignedByte()];
        if (state.length > MOST_STATE_WORDS) {
            throw new CorruptedFrameException(
                    "got " + state.length + " words of state, expected at most " + MOST_STATE_WORDS);
        }
        for (int i = 0; i < state.length; i++) {
            state[i] = in.readLong();
        }
        in.skipBytes((MOST_STATE_WORDS - state.length) * Long.BYTES);
        return state;
    }
}
