package io.duedisk.daemon.chaos;

import io.duedisk.daemon.core.Range;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profiles;
import java.util.Arrays;

/**
 * A disk of six tracks, so that requests overlap and span tracks. The {@link Model} sees 16 cells a track, and this
 * turns cells into bytes, since no rotating drive has tracks that small.
 */
record TinyDisk(Mechanics mechanics) {
    static final int CELLS = 6 * 16;
    static final TinyDisk PAPER = new TinyDisk(new PaperMechanics(new DiskModel(6, 16, 600_000, 15_000_000)));
    static final TinyDisk ROTATING = new TinyDisk(Profiles.parse("tiny", """
            rpm = 7200
            heads = 1
            zones = 6x8
            seek-ms = 1:2 5:9
            overhead-ms = 0.2
            hit-overhead-ms = 0.03
            min-position-ms = 0.6
            bus-mb-per-s = 600
            read-ahead-sectors = 4
            """));

    int bytes(int cells) {
        return cells * (int) (mechanics.layout().sizeBytes() / CELLS);
    }

    int cells(long bytes) {
        return (int) (bytes / bytes(1));
    }

    Range cells(Range bytes) {
        return new Range(cells(bytes.start()), cells(bytes.end()));
    }

    byte[] toBytes(byte[] cells) {
        byte[] bytes = new byte[bytes(cells.length)];
        for (int cell = 0; cell < cells.length; cell++) {
            Arrays.fill(bytes, bytes(cell), bytes(cell + 1), cells[cell]);
        }
        return bytes;
    }

    byte[] toCells(byte[] bytes) {
        byte[] cells = new byte[cells(bytes.length)];
        for (int cell = 0; cell < cells.length; cell++) {
            cells[cell] = bytes[bytes(cell)];
        }
        Model.check(Arrays.equals(toBytes(cells), bytes), "bytes that no write sent together");
        return cells;
    }
}
