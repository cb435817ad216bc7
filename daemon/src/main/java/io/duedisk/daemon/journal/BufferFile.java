package io.duedisk.daemon.journal;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Journal;
import io.duedisk.disk.Disk;
import io.duedisk.file.OwnedFile;
import io.duedisk.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The frames, in a memory-mapped file: a header, a table with a row for each slot, and the slots. A store into the
 * mapping survives the process, so an acknowledgement costs a copy and no system call.
 *
 * <p>A row is marked live last, and so a frame torn by a kill is never seen. After a power loss any page may be stale;
 * the checksums then discard what is torn, and {@link #syncRetirements} keeps old frames off flushed data.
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
    private final List<MappedByteBuffer> slots = new ArrayList<>();
    private final ArrayDeque<Integer> freeSlots = new ArrayDeque<>();
    private final Map<Long, Integer> slotOfFrame = new HashMap<>();
    private final List<Entry> recovered = new ArrayList<>();
    private @Nullable BufferHeader header;
    private @Nullable MappedByteBuffer table;

    private BufferFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Locks and reads {@code buffer.dat} in {@code folder}, or creates it empty. */
    public static BufferFile open(Path folder) throws IOException {
        Path file = folder.resolve("buffer.dat");
        BufferFile buffer = new BufferFile(file, OwnedFile.open(file, "daemon"));
        try {
            if (buffer.channel.size() > 0) {
                buffer.recover();
            }
            return buffer;
        } catch (IOException e) {
            buffer.channel.close();
            throw new IOException(
                    "cannot use " + file + ": " + Printable.cause(e)
                            + "; restore it, or move it away to give up the writes that it holds",
                    e);
        }
    }

    private void recover() throws IOException {
        if (channel.size() < SLOTS_START) {
            throw new IOException("it is cut short");
        }
        BufferHeader found = BufferHeader.decode(read(0, BufferHeader.BYTES));
        ByteBuffer rows = read(BufferHeader.BYTES, ROWS * ROW_BYTES);
        for (int slot = 0; slot < ROWS; slot++) {
            if (rows.getInt(slot * ROW_BYTES + STATE) != FREE) {
                recoverFrame(found, rows, slot);
            }
        }
        recovered.sort(Comparator.comparingLong(Entry::number));
        header = found;
    }

    private void recoverFrame(BufferHeader found, ByteBuffer rows, int slot) throws IOException {
        int row = slot * ROW_BYTES;
        long number = rows.getLong(row + NUMBER);
        long offset = rows.getLong(row + OFFSET);
        int length = rows.getInt(row + LENGTH);
        if (slotStart(found, slot + 1) > channel.size()) {
            throw new IOException("it is cut short");
        }
        if (found.isOnOneTrack(offset, length)) {
            Entry entry = new Entry(
                    number, offset, read(slotStart(found, slot), length).array());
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

    /**
     * Ties the file to {@code disk}, with room for {@code frames}, and returns the frames still to be written, oldest
     * first. A file that holds frames for another disk is left as it is.
     */
    public List<Entry> attach(Disk disk, int frames) throws IOException {
        BufferHeader wanted = BufferHeader.of(disk);
        if (header != null && !header.equals(wanted) && !recovered.isEmpty()) {
            throw new IOException(file + " holds " + recovered.size() + " acknowledged writes for disk "
                    + header.diskId()
                    + ", but the emulator has disk " + disk.id() + "; start the emulator on its earlier --data, or stop"
                    + " the daemon and move that file away to give them up");
        }
        if (!wanted.equals(header)) {
            format(wanted);
        }
        MappedByteBuffer rows = channel.map(FileChannel.MapMode.READ_WRITE, BufferHeader.BYTES, ROWS * ROW_BYTES);
        table = rows;
        reserve(Math.max(
                frames,
                slotOfFrame.values().stream().mapToInt(slot -> slot + 1).max().orElse(0)));
        Set<Integer> inUse = Set.copyOf(slotOfFrame.values());
        for (int slot = 0; slot < ROWS; slot++) {
            if (!inUse.contains(slot)) {
                rows.putInt(slot * ROW_BYTES + STATE, FREE);
            }
        }
        freeSlots.removeAll(inUse);
        // Numbering may start again now, so no row of the last run may come back.
        syncRetirements();
        List<Entry> entries = List.copyOf(recovered);
        recovered.clear();
        return entries;
    }

    private void format(BufferHeader wanted) throws IOException {
        header = null;
        ByteBuffer start = ByteBuffer.allocate(SLOTS_START);
        wanted.encode(start);
        channel.truncate(0);
        append(start.clear(), 0);
        channel.force(true);
        OwnedFile.syncFolderOf(file);
        slots.clear();
        freeSlots.clear();
        header = wanted;
    }

    /** Makes room for this many frames. Slots are written out, as a store into a hole on a full disk is fatal. */
    public void reserve(int frames) throws IOException {
        BufferHeader layout = requireNonNull(header);
        long sizeBefore = channel.size();
        for (int slot = slots.size(); slot < frames; slot++) {
            long start = slotStart(layout, slot);
            if (start + layout.trackBytes() > channel.size()) {
                append(ByteBuffer.allocate(layout.trackBytes()), start);
            }
            slots.add(channel.map(FileChannel.MapMode.READ_WRITE, start, layout.trackBytes()));
            freeSlots.add(slot);
        }
        if (channel.size() > sizeBefore) {
            channel.force(true);
        }
    }

    @Override
    public void add(Entry entry) {
        int slot = freeSlots.pop();
        slotOfFrame.put(entry.number(), slot);
        slots.get(slot).put(0, entry.data());
        int row = slot * ROW_BYTES;
        ByteBuffer rows = requireNonNull(table);
        rows.putLong(row + NUMBER, entry.number()).putLong(row + OFFSET, entry.offset());
        rows.putInt(row + LENGTH, entry.data().length).putInt(row + CHECKSUM, checksum(entry));
        VarHandle.storeStoreFence();
        rows.putInt(row + STATE, LIVE);
    }

    @Override
    public void retire(long number) {
        int slot = requireNonNull(slotOfFrame.remove(number));
        requireNonNull(table).putInt(slot * ROW_BYTES + STATE, FREE);
        VarHandle.storeStoreFence();
        freeSlots.push(slot);
    }

    /** Puts the table on stable storage. It blocks, and alone of these methods may be called from another thread. */
    public void syncRetirements() throws IOException {
        try {
            requireNonNull(table).force();
        } catch (UncheckedIOException e) {
            throw new IOException("cannot sync " + file + ": " + Printable.cause(e), e);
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

    private void append(ByteBuffer bytes, long position) throws IOException {
        try {
            OwnedFile.writeFully(channel, bytes, position);
        } catch (IOException e) {
            channel.truncate(position);
            throw new IOException("cannot extend " + file + ": " + Printable.cause(e), e);
        }
    }

    private ByteBuffer read(long position, int length) throws IOException {
        return ByteBuffer.wrap(OwnedFile.readFully(channel, position, length));
    }

    private static long slotStart(BufferHeader layout, int slot) {
        return SLOTS_START + (long) slot * layout.trackBytes();
    }

    private static int checksum(Entry entry) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(entry.number())
                .putLong(entry.offset())
                .flip());
        crc.update(entry.data());
        return (int) crc.getValue();
    }
}
