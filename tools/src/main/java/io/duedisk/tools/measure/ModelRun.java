package io.duedisk.tools.measure;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.Completion;
import io.duedisk.drive.model.DriveMode;
import io.duedisk.drive.model.DriveModel;
import io.duedisk.platform.text.Durations;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Runs a test on a modelled drive in virtual time, as fio would under the scheduler {@code none}. A fit makes thousands
 * of these runs, so they go straight to the drive, and not through the simulator.
 */
final class ModelRun {
    /**
     * What the host adds to reads, outside the drive.
     *
     * @param stallMillis the mean of a further delay, which one read in {@value #READS_A_STALL} gets
     */
    record Host(double delayMillis, double stallMillis) {
        private static final int READS_A_STALL = 10;

        double meanMillis() {
            return delayMillis + stallMillis / READS_A_STALL;
        }

        private long nextNanos(SplittableRandom random) {
            double stall = random.nextInt(READS_A_STALL) == 0 ? stallMillis * -Math.log(1 - random.nextDouble()) : 0;
            return Math.round(1e6 * (delayMillis + stall));
        }
    }

    private static final class Read {
        final long sentNanos;
        int piecesLeft;

        Read(long sentNanos) {
            this.sentNanos = sentNanos;
        }
    }

    private record Piece(Read read, Command command, long arrivalNanos) {}

    private final ReadTest test;
    private final Host host;
    private final DiskModel layout;
    private final DriveMode mode;
    private final DriveModel<Read> drive;
    private final SplittableRandom random;
    private final long firstBlock;
    private final long blocks;
    private final ArrayDeque<Piece> unsent = new ArrayDeque<>();
    private long nextBlock;
    private int inDrive;

    ModelRun(Mechanics mechanics, ReadTest test, Host host, long seed) {
        this.host = host;
        this.test = test;
        layout = mechanics.layout();
        mode = new DriveMode(mechanics.firmware().queueDepth(), false);
        drive = new DriveModel<>(mechanics, 0);
        random = new SplittableRandom(seed);
        long allBlocks = layout.sizeBytes() / test.blockBytes();
        firstBlock = (long) (test.start() * (double) allBlocks);
        blocks = Math.max(1, (long) (test.span() * (double) allBlocks));
    }

    ReadResult run(int reads) {
        for (int i = 0; i < test.depth(); i++) {
            send(0);
        }
        long[] latencies = new long[reads];
        long startNanos = 0;
        long nowNanos = 0;
        // The first reads all came at once, and are not counted.
        for (int done = -2 * test.depth(); done < reads; ) {
            Piece next = inDrive < mode.queueDepth() ? unsent.peek() : null;
            long sendNanos = next == null ? Durations.NEVER : next.arrivalNanos;
            nowNanos = Math.max(nowNanos, Math.min(sendNanos, drive.nextEventNanos()));
            Completion<Read> completion = drive.poll(nowNanos);
            if (completion != null) {
                inDrive--;
                if (--completion.tag().piecesLeft == 0) {
                    if (done < 0) {
                        startNanos = nowNanos;
                    } else {
                        latencies[done] = nowNanos - completion.tag().sentNanos;
                    }
                    done++;
                    send(nowNanos);
                }
            } else if (next != null && sendNanos <= nowNanos) {
                inDrive++;
                drive.submit(next.read, unsent.remove().command, nowNanos);
            }
        }
        return new ReadResult(test, reads, reads * 1e9 / (double) (nowNanos - startNanos), percentiles(latencies));
    }

    /** The drive takes one command for each track that a read touches. */
    private void send(long nowNanos) {
        long block = firstBlock + (test.random() ? random.nextLong(blocks) : nextBlock++ % blocks);
        long end = (block + 1) * test.blockBytes();
        long arrivalNanos = nowNanos + host.nextNanos(random);
        Read read = new Read(nowNanos);
        for (long offset = block * test.blockBytes(); offset < end; read.piecesLeft++) {
            int length = (int) (Math.min(end, layout.startOf(layout.trackOf(offset) + 1)) - offset);
            unsent.add(new Piece(read, new Command(Command.Kind.READ, offset, length, mode), arrivalNanos));
            offset += length;
        }
    }

    private static Map<Integer, Double> percentiles(long[] nanos) {
        Arrays.sort(nanos);
        Map<Integer, Double> millis = new HashMap<>();
        ReadResult.PERCENTS.forEach(percent -> millis.put(percent, (double) nanos[percent * nanos.length / 100] / 1e6));
        return millis;
    }
}
