package io.duedisk.daemon.core;

import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.DriveMode;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One command to the disk, from its dispatch until the driver reports its end. Each is equal only to itself. */
public final class Access {
    public enum Kind {
        READ,
        WRITE,
        SYNC,
        /** Makes a range read as zeroes, and frees its space. */
        PUNCH,
        /** Makes a range read as zeroes, and keeps it allocated. */
        ZERO,
        /** Asks which parts of a range are allocated. */
        MAP;

        public boolean movesArm() {
            return this == READ || this == WRITE;
        }
    }

    /** What it reads or writes; empty for the other kinds. */
    final List<Piece> pieces;

    private final Kind kind;
    private final Range range;
    private final @Nullable Request request;
    private final @Nullable Command command;
    private final byte[] data;
    private final Cause cause;
    private long startNanos;

    /** Its place in the order of sending, for {@link InFlight}. */
    long ordinal;

    Access(List<Piece> pieces, Command command, long startNanos) {
        this.pieces = pieces;
        this.command = command;
        this.startNanos = startNanos;
        Piece first = pieces.get(0);
        kind = first instanceof WritePiece ? Kind.WRITE : Kind.READ;
        range = new Range(command.offset(), command.offset() + command.length());
        request = first.request();
        data = first instanceof WritePiece frame ? joined(frame.data) : Request.NO_BYTES;
        cause = first.cause;
    }

    /** A sync, a zeroing or a map. */
    Access(Kind kind, Range range, @Nullable Request request, DriveMode mode, long now) {
        this.kind = kind;
        this.range = range;
        this.request = request;
        pieces = List.of();
        command = kind == Kind.SYNC ? Command.flush(mode) : null;
        data = Request.NO_BYTES;
        cause = Cause.POLICY;
        startNanos = now;
    }

    private byte[] joined(byte[] first) {
        // A simulation carries no bytes.
        if (pieces.size() == 1 || first.length == 0) {
            return first;
        }
        byte[] all = new byte[(int) length()];
        for (Piece piece : pieces) {
            System.arraycopy(((WritePiece) piece).data, 0, all, (int) (piece.offset - offset()), piece.length);
        }
        return all;
    }

    void restartAt(long now) {
        startNanos = now;
    }

    /** One piece's part of what a read found. */
    byte[] partFor(Piece piece, byte[] found) {
        int from = (int) (piece.offset - offset());
        return pieces.size() == 1 || found.length == 0 ? found : Arrays.copyOfRange(found, from, from + piece.length);
    }

    public Kind kind() {
        return kind;
    }

    public long offset() {
        return range.start();
    }

    public long length() {
        return range.end() - range.start();
    }

    public Range range() {
        return range;
    }

    /** The first that it reads or writes; there must be one. */
    public Piece piece() {
        return pieces.get(0);
    }

    /** The bytes to write; otherwise empty. */
    public byte[] data() {
        return data;
    }

    /** The first, if several were merged. Null for a sync, and for a write recovered from an earlier run. */
    public @Nullable Request request() {
        return request;
    }

    /** What the drive's model is sent. Null for a zeroing or a map, which take no modelled time. */
    public @Nullable Command command() {
        return command;
    }

    /** Who chose it; {@link Cause#POLICY} for all that move no arm. */
    public Cause cause() {
        return cause;
    }

    /** The earliest that it may start, which live may be a little before its dispatch. */
    public long startNanos() {
        return startNanos;
    }
}
