package io.duedisk.daemon.journal;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Journal;
import io.duedisk.disk.Disk;
import io.duedisk.platform.file.Checksum;
import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The frames, in a file: a header, a table with a row for each slot, and the slots. A write to it survives the process,
 * so an acknowledgement waits for no disk.
 *
 * <p>A row is written after its data, and so a frame torn by a kill is never seen. After a power loss any page may be
 * stale; the checksums then discard what is torn, and {@link #sync} keeps old frames off flushed data.
 *
 * <p>It is not mapped: a store into a mapping whose file was cut short kills the thread, and a mapping's {@code force} is
 * only {@code msync}, which on macOS stops at the drive's cache.
 */
public final class BufferFile implements Journal, Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(BufferFile.class);

    private static final int ROWS = 1024;
    private static final int ROW_BYTES = 32;
    private static final int NUMBER = 0;
    private static final int OFFSET = 8;
    private static final int LENGTH = 16;
    private static final int CHECKSUM = 20;
    private static final int STATE = 24;
    private static final int FREE = 0;
    private static final int LIVE = 1;
    private static final int SLOTS_START = BufferHeader.BYTES + ROWS * ROW_BYTES;

    private final Path file;
    private final FileChannel channel;
    private final ArrayDeque<Integer> freeSlots = new ArrayDeque<>();
    private final Map<Long, Integer> slotOfFrame = new HashMap<>();
    private final List<Entry> recovered = new ArrayList<>();
    private BufferHeader header = BufferHeader.NO_DISK;
    private Epoch epoch = Epoch.NONE;
    private int slots;
    private volatile long sizeBytes;
    private volatile String failure = "";

    private interface Change {
        void apply() throws IOException;
    }

    private BufferFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Locks and reads {@code buffer.dat} in {@code folder}, or creates it. */
    public static BufferFile open(Path folder) throws IOException {
        Path file = folder.resolve("buffer.dat");
        if (Files.notExists(file)) {
            DataFiles.create(file, blank(BufferHeader.NO_DISK).array());
        }
        BufferFile buffer = new BufferFile(file, DataFiles.open(file, "daemon"));
        try {
            buffer.recover();
            return buffer;
        } catch (IOException e) {
            buffer.channel.close();
            throw new IOException(
                    "cannot use " + file + ": " + Printable.cause(e)
                            + "; restore it, or move it away to give up any writes that it held",
                    e);
        }
    }

    private static ByteBuffer blank(BufferHeader header) {
        ByteBuffer start = ByteBuffer.allocate(SLOTS_START);
        header.encode(start);
        return start.clear();
    }

    private void recover() throws IOException {
        sizeBytes = channel.size();
        if (sizeBytes < SLOTS_START) {
            throw new IOException(sizeBytes == 0 ? "it is empty, so it may have been cut short" : "it is cut short");
        }
        header = BufferHeader.decode(read(0, BufferHeader.BYTES));
        epoch = Epoch.decode(read(Epoch.POSITION, Epoch.BYTES));
        ByteBuffer rows = read(BufferHeader.BYTES, ROWS * ROW_BYTES);
        for (int slot = 0; slot < ROWS; slot++) {
            if (rows.getInt(slot * ROW_BYTES + STATE) != FREE) {
                recoverFrame(rows, slot);
            }
        }
        recovered.sort(Comparator.comparingLong(Entry::number));
    }

    private void recoverFrame(ByteBuffer rows, int slot) throws IOException {
        int row = slot * ROW_BYTES;
        long number = rows.getLong(row + NUMBER);
        long offset = rows.getLong(row + OFFSET);
        int length = rows.getInt(row + LENGTH);
        if (slotStart(slot + 1) > sizeBytes) {
            throw new IOException("it is cut short");
        }
        if (header.isOnOneTrack(offset, length)) {
            Entry entry =
                    new Entry(number, offset, read(slotStart(slot), length).array());
            if (checksum(entry) == rows.getInt(row + CHECKSUM)) {
                if (number < 0 || number > Long.MAX_VALUE / 2 || slotOfFrame.put(number, slot) != null) {
                    throw new IOException("its frames are wrongly numbered");
                }
                recovered.add(entry);
                return;
            }
        }
        LOG.warn(
                "{}: discarding a damaged frame, for {} bytes at offset {}; a power loss can leave these",
                file,
                length,
                offset);
    }

    /** How many frames an earlier run left, until {@link #begin}. */
    public int recoveredFrames() {
        return recovered.size();
    }

    /**
     * Ties the file to {@code disk}, with room for {@code frames}, and records the claim that is about to be made: one that
     * is still open, or else {@code claimId}. A file that holds frames for another disk is left as it is.
     */
    public Epoch prepare(Disk disk, int frames, long claimId) throws IOException {
        BufferHeader wanted = BufferHeader.of(disk);
        if (!header.equals(wanted)) {
            if (!recovered.isEmpty()) {
                throw new IOException(file + " holds " + recovered.size() + " acknowledged writes for disk "
                        + header.diskId() + ", but the emulator has disk " + disk.id()
                        + "; start the emulator on its earlier --data or --real-disk (with --disk-id, if only its id has changed),"
                        + " or stop the daemon and move that file away to give them up");
            }
            format(wanted);
        }
        reserve(Math.max(
                frames,
                slotOfFrame.values().stream().mapToInt(slot -> slot + 1).max().orElse(0)));
        if (epoch.openClaim() == 0) {
            record(new Epoch(epoch.number(), claimId));
        }
        return epoch;
    }

    /** The disk is ours, in this epoch. Returns the frames still to be written, oldest first, unless told to discard them. */
    public List<Entry> begin(long newEpoch, boolean discard) throws IOException {
        if (discard) {
            recovered.clear();
            slotOfFrame.clear();
        }
        ByteBuffer rows = read(BufferHeader.BYTES, ROWS * ROW_BYTES);
        Set<Integer> inUse = Set.copyOf(slotOfFrame.values());
        for (int slot = 0; slot < ROWS; slot++) {
            rows.putInt(slot * ROW_BYTES + STATE, inUse.contains(slot) ? LIVE : FREE);
        }
        freeSlots.removeAll(inUse);
        // Numbering may start again now, so no row of the last run may come back, least of all in the new epoch.
        DataFiles.writeFully(channel, rows, BufferHeader.BYTES);
        channel.force(false);
        record(new Epoch(newEpoch, 0));
        List<Entry> entries = List.copyOf(recovered);
        recovered.clear();
        return entries;
    }

    private void record(Epoch next) throws IOException {
        DataFiles.writeFully(channel, next.encode(), Epoch.POSITION);
        channel.force(false);
        epoch = next;
    }

    private void format(BufferHeader wanted) throws IOException {
        DataFiles.writeFully(channel, blank(wanted), 0);
        channel.truncate(SLOTS_START).force(true);
        sizeBytes = SLOTS_START;
        slots = 0;
        freeSlots.clear();
        header = wanted;
        epoch = Epoch.NONE;
    }

    /** Makes room for this many frames. Slots are written out, so that a full folder cannot fail an acknowledged write. */
    public void reserve(int frames) throws IOException {
        DataFiles.checkSize(file, channel, sizeBytes);
        long sizeBefore = sizeBytes;
        for (; slots < frames; slots++) {
            if (slotStart(slots + 1) > sizeBytes) {
                appendSlot();
            }
            freeSlots.add(slots);
        }
        if (sizeBytes > sizeBefore) {
            channel.force(true);
        }
    }

    private void appendSlot() throws IOException {
        try {
            DataFiles.writeFully(channel, ByteBuffer.allocate(header.trackBytes()), slotStart(slots));
            sizeBytes = slotStart(slots + 1);
        } catch (IOException e) {
            channel.truncate(sizeBytes);
            throw new IOException("cannot extend " + file + ": " + Printable.cause(e), e);
        }
    }

    @Override
    public void add(Entry entry) {
        int slot = freeSlots.pop();
        slotOfFrame.put(entry.number(), slot);
        ByteBuffer row = ByteBuffer.allocate(ROW_BYTES)
                .putLong(NUMBER, entry.number())
                .putLong(OFFSET, entry.offset())
                .putInt(LENGTH, entry.data().length)
                .putInt(CHECKSUM, checksum(entry))
                .putInt(STATE, LIVE);
        attempt(() -> {
            DataFiles.writeFully(channel, ByteBuffer.wrap(entry.data()), slotStart(slot));
            DataFiles.writeFully(channel, row, rowStart(slot));
        });
    }

    @Override
    public void retire(long number) {
        int slot = requireNonNull(slotOfFrame.remove(number));
        freeSlots.push(slot);
        attempt(() -> DataFiles.writeFully(
                channel, ByteBuffer.allocate(Integer.BYTES).putInt(0, FREE), rowStart(slot) + STATE));
    }

    /** Puts the file on stable storage. It blocks, and may be called from another thread. */
    public void sync() {
        attempt(() -> channel.force(false));
    }

    /** Looks for damage that no write has come across yet. */
    public void check() {
        attempt(() -> DataFiles.checkPresent(file));
    }

    /** Why the file can no longer be trusted; empty if it can. Once it has failed, it is not written again. */
    public String failure() {
        return failure;
    }

    private void attempt(Change change) {
        if (failure.isEmpty()) {
            try {
                DataFiles.checkSize(file, channel, sizeBytes);
                change.apply();
            } catch (IOException e) {
                failure = "the buffer file failed (" + Printable.cause(e) + ")";
            }
        }
    }

    public Path path() {
        return file;
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            channel.force(false);
        }
    }

    private ByteBuffer read(long position, int length) throws IOException {
        return ByteBuffer.wrap(DataFiles.readFully(channel, position, length));
    }

    private static long rowStart(int slot) {
        return BufferHeader.BYTES + (long) slot * ROW_BYTES;
    }

    private long slotStart(int slot) {
        return SLOTS_START + (long) slot * header.trackBytes();
    }

    private static int checksum(Entry entry) {
        return Checksum.of(
                ByteBuffer.allocate(2 * Long.BYTES)
                        .putLong(entry.number())
                        .putLong(entry.offset())
                        .flip(),
                ByteBuffer.wrap(entry.data()));
    }
}
