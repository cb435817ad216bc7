package io.duedisk.drive.model;

import static io.duedisk.platform.text.Durations.NEVER;

import io.duedisk.drive.Mechanics;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Closed loops over a {@link DriveModel}, as fio would run them on a host that takes 100 µs to send the next command. */
final class Host {
    static final long SECOND = 1_000_000_000;
    static final long MILLI = 1_000_000;

    private static final long TURNAROUND_NANOS = 100_000;

    /** One fio job. Its commands are counted under its name, or under that of their mark, or under "flush". */
    final class Job {
        private final String name;
        private final Command.Kind kind;
        private final int bytes;
        private long spanBytes = mechanics.layout().sizeBytes();
        private long nextOffset = -1;
        private int flushEvery;
        private int unflushed;
        private double[] shares = {};
        private long[] limits = {};

        private Job(String name, Command.Kind kind, int bytes) {
            this.name = name;
            this.kind = kind;
            this.bytes = bytes;
        }

        Job within(long span) {
            spanBytes = span;
            return this;
        }

        Job sequentialFrom(long offset) {
            nextOffset = offset;
            return this;
        }

        Job flushingEvery(int writes) {
            flushEvery = writes;
            return this;
        }

        /** Gives this share a duration limit, counted as "50ms", or with a limit of 0 NCQ priority, counted as "0ms". */
        Job marking(double share, long limitMillis) {
            shares = Arrays.copyOf(shares, shares.length + 1);
            limits = Arrays.copyOf(limits, shares.length);
            shares[shares.length - 1] = share;
            limits[limits.length - 1] = limitMillis;
            return this;
        }

        Host atDepth(int depth) {
            for (int i = 0; i < depth; i++) {
                due.addFirst(next(nowNanos));
            }
            return Host.this;
        }

        private Sent next(long nanos) {
            if (flushEvery > 0 && unflushed++ == flushEvery) {
                unflushed = 0;
                return new Sent(this, "flush", Command.flush(mode), nanos);
            }
            long offset = nextOffset < 0 ? random.nextLong(spanBytes / bytes) * bytes : nextOffset;
            nextOffset += nextOffset < 0 ? 0 : bytes;
            double draw = random.nextDouble();
            for (int i = 0; i < shares.length; draw -= shares[i++]) {
                if (draw < shares[i]) {
                    long limit = limits[i] == 0 ? NEVER : limits[i] * MILLI;
                    return new Sent(
                            this,
                            limits[i] + "ms",
                            new Command(kind, offset, bytes, limits[i] == 0, limit, mode),
                            nanos);
                }
            }
            return new Sent(this, name, new Command(kind, offset, bytes, mode), nanos);
        }
    }

    private record Sent(Job job, String label, Command command, long nanos) {}

    /** Sorted latencies in nanoseconds, by label. */
    record Results(Map<String, long[]> latencies, double seconds) {
        double iops() {
            return latencies.keySet().stream().mapToDouble(this::iops).sum();
        }

        double iops(String label) {
            return latencies.getOrDefault(label, new long[0]).length / seconds;
        }

        double millis(String label, double percentile) {
            long[] sorted = latencies.get(label);
            return sorted[(int) (percentile / 100 * (sorted.length - 1))] / 1e6;
        }

        double meanMillis(String label) {
            return Arrays.stream(latencies.get(label)).average().orElseThrow() / 1e6;
        }
    }

    private final Mechanics mechanics;
    private final DriveMode mode;
    private final DriveModel<Sent> drive;
    private final SplittableRandom random = new SplittableRandom(1);
    private final ArrayDeque<Sent> due = new ArrayDeque<>();
    private long nowNanos;

    /** With a queue of 32, and the write cache on if the drive ships so. */
    Host(Mechanics mechanics) {
        this.mechanics = mechanics;
        mode = new DriveMode(32, mechanics.firmware().writeCache());
        drive = new DriveModel<>(mechanics, 0);
    }

    Job reads(int bytes) {
        return reads("read", bytes);
    }

    Job reads(String name, int bytes) {
        return new Job(name, Command.Kind.READ, bytes);
    }

    Job writes(int bytes) {
        return new Job("write", Command.Kind.WRITE, bytes);
    }

    /** Runs the jobs, and discards the results. */
    Host after(double seconds) {
        run(seconds);
        return this;
    }

    Results run(double seconds) {
        long endNanos = nowNanos + (long) (seconds * SECOND);
        Map<String, LongStream.Builder> latencies = new HashMap<>();
        while (true) {
            long sendNanos = due.isEmpty() ? NEVER : due.element().nanos;
            nowNanos = Math.min(endNanos, Math.min(sendNanos, drive.nextEventNanos()));
            if (nowNanos == endNanos) {
                break;
            }
            Completion<Sent> done = drive.poll(nowNanos);
            if (done != null) {
                latencies
                        .computeIfAbsent(done.tag().label, label -> LongStream.builder())
                        .add(nowNanos - done.tag().nanos);
                due.add(done.tag().job.next(nowNanos + TURNAROUND_NANOS));
            } else if (sendNanos == nowNanos) {
                Sent sent = due.remove();
                drive.submit(sent, sent.command, nowNanos);
            }
        }
        Map<String, long[]> sorted = new HashMap<>();
        latencies.forEach(
                (label, values) -> sorted.put(label, values.build().sorted().toArray()));
        return new Results(sorted, seconds);
    }
}
