package io.duedisk.emulator;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import io.duedisk.platform.text.Sizes;
import java.io.IOException;

/**
 * Reads and writes any range of a block device or a file, by direct I/O, which takes only whole sectors. A write of part of
 * one reads the rest of it first, so the caller must keep apart the writes that share a sector.
 */
final class DirectFile {
    private final RealDevice device;
    private final int sectorBytes;
    private final int trackBytes;
    private final long sizeBytes;
    private final ThreadLocal<Pointer> buffers;

    DirectFile(RealDevice device, int trackBytes) {
        this.device = device;
        sectorBytes = device.sectorBytes;
        sizeBytes = device.sizeBytes;
        this.trackBytes = trackBytes;
        int alignment = Math.max(sectorBytes, Sizes.PAGE_BYTES);
        buffers = ThreadLocal.withInitial(() -> new Memory((long) trackBytes + alignment).align(alignment));
    }

    /** Of a range within one track. */
    byte[] read(long offset, int length) throws IOException {
        Pointer buffer = buffers.get();
        long start = sectorStart(offset);
        readSectors(buffer, start, sectorEnd(offset + length));
        return buffer.getByteArray(offset - start, length);
    }

    void write(long offset, byte[] data) throws IOException {
        for (int done = 0; done < data.length; ) {
            int count = (int) Math.min(data.length - done, trackBytes - (offset + done) % trackBytes);
            writeOnTrack(offset + done, data, done, count);
            done += count;
        }
    }

    private void writeOnTrack(long offset, byte[] data, int from, int count) throws IOException {
        Pointer buffer = buffers.get();
        long end = offset + count;
        long start = sectorStart(offset);
        long directEnd = Math.min(sectorEnd(end), sectorStart(sizeBytes));
        if (start < offset && start < directEnd) {
            readSectors(buffer, start, start + sectorBytes);
        }
        long last = sectorStart(end);
        if (end < directEnd && last >= offset) {
            readSectors(buffer.share(last - start), last, directEnd);
        }
        buffer.write(offset - start, data, from, count);
        device.direct.write(buffer, directEnd - start, start);
        long tail = Math.max(offset, directEnd);
        if (tail < end) {
            // Writing the whole of a file's last sector would lengthen the file.
            device.cached.write(buffer.share(tail - start), end - tail, tail);
        }
    }

    /** Makes a range read as zeroes: whole sectors by a hole if that can be done, and the rest by writing them. */
    void punch(long offset, long end) throws IOException {
        long holeStart = sectorEnd(offset);
        long holeEnd = sectorStart(end);
        if (holeStart < holeEnd && device.direct.punch(holeStart, holeEnd - holeStart)) {
            writeZeroes(offset, holeStart);
            writeZeroes(holeEnd, end);
        } else {
            writeZeroes(offset, end);
        }
    }

    private void writeZeroes(long offset, long end) throws IOException {
        byte[] zeroes = new byte[(int) Math.min(end - offset, trackBytes)];
        for (long at = offset; at < end; at += trackBytes - at % trackBytes) {
            writeOnTrack(at, zeroes, 0, (int) Math.min(end - at, trackBytes - at % trackBytes));
        }
    }

    private void readSectors(Pointer buffer, long start, long end) throws IOException {
        for (long at = start; at < Math.min(end, sizeBytes); ) {
            // After part of a sector there is only the file's end.
            long count = at % sectorBytes == 0 ? device.direct.read(buffer.share(at - start), end - at, at) : 0;
            if (count == 0) {
                throw device.shrunk();
            }
            at += count;
        }
    }

    private long sectorStart(long offset) {
        return offset - offset % sectorBytes;
    }

    private long sectorEnd(long offset) {
        return sectorStart(offset + sectorBytes - 1);
    }
}
