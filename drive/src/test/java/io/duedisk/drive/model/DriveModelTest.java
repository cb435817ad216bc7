package io.duedisk.drive.model;

import static io.duedisk.drive.model.Command.Kind.FLUSH;
import static io.duedisk.drive.model.Command.Kind.READ;
import static io.duedisk.drive.model.Command.Kind.WRITE;
import static io.duedisk.drive.model.Host.MILLI;
import static io.duedisk.drive.model.Host.SECOND;
import static io.duedisk.platform.text.Durations.NEVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriveModelTest {
    private static final Mechanics DRIVE = Profiles.load("nearline-8tb");
    private static final DriveMode CACHING = new DriveMode(32, true);
    private static final DriveMode QUEUEING = new DriveMode(32, false);

    @ParameterizedTest
    @ValueSource(strings = {"paper", "nearline-22tb"})
    void plainModeIsExactlyTheMechanics(String preset) {
        Mechanics mechanics = Profiles.load(preset);
        DriveModel<Integer> drive = new DriveModel<>(mechanics, 7);
        SplittableRandom random = new SplittableRandom(1);
        Timing last = Timing.instant(mechanics.restingAt(7), 0);
        Command command = Command.flush(DriveMode.PLAIN);
        for (int i = 0; i < 2000; i++) {
            command = randomCommand(random, mechanics, command, DriveMode.PLAIN);
            long sentNanos = last.endNanos() + random.nextLong(-MILLI, MILLI);
            long startNanos = Math.max(i == 0 ? sentNanos : last.endNanos(), sentNanos);
            last = command.kind() == FLUSH
                    ? Timing.instant(last.state(), startNanos)
                    : mechanics.access(
                            last.state(), startNanos, command.kind() == WRITE, command.offset(), command.length());
            drive.submit(i, command, sentNanos);
            assertThat(drive.peek())
                    .isEqualTo(new Completion<>(i, last, DriveLevels.EMPTY))
                    .isEqualTo(drive.poll(last.endNanos()));
        }
    }

    @Test
    void withAnyFirmwareEachCommandEndsOnceAndPollingChangesNothing() {
        for (int seed = 0; seed < 60; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Mechanics mechanics = with(
                    "committed-commands = " + random.nextInt(3) * 4,
                    "ageing-ms = " + random.nextInt(2) * 10,
                    "least-duration-limit-ms = 20",
                    "write-cache-extents = " + random.nextInt(1, 40),
                    "write-cache-mb = " + random.nextInt(3) * 0.1,
                    "write-out-slice-ms = " + random.nextInt(2) * 30,
                    "flush-log-ms = " + random.nextInt(2) * 9);
            DriveModel<Integer> watched = new DriveModel<>(mechanics, 0);
            DriveModel<Integer> ignored = new DriveModel<>(mechanics, 0);
            List<Completion<Integer>> seen = new ArrayList<>();
            DriveMode mode = CACHING;
            Command command = Command.flush(mode);
            long nowNanos = 0;
            for (int i = 0; i < 400; i++) {
                nowNanos += random.nextInt(3) * random.nextLong(random.nextInt(30) == 0 ? 300 * MILLI : 5 * MILLI);
                seen.addAll(stepUntil(watched, nowNanos));
                mode = random.nextInt(40) > 0 ? mode : new DriveMode(random.nextInt(1, 3), random.nextBoolean());
                command = randomCommand(random, mechanics, command, mode);
                watched.submit(i, command, nowNanos);
                ignored.submit(i, command, nowNanos);
            }
            seen.addAll(stepUntil(watched, NEVER - 1));
            assertThat(seen)
                    .as("seed %d", seed)
                    .allSatisfy(done -> assertThat(ignored.poll(NEVER)).isEqualTo(done));
            assertThat(seen.stream().map(Completion::tag).sorted())
                    .isEqualTo(IntStream.range(0, 400).boxed().toList());
            assertThat(seen.stream().map(done -> done.timing().endNanos())).isSorted();
            assertThat(watched.levels())
                    .extracting(DriveLevels::commands, DriveLevels::cachedBytes)
                    .containsExactly(0, 0L);
        }
    }

    @Test
    void thePapersDiskServesTheClosestFirstAndCachesNothing() {
        DriveModel<Integer> drive = new DriveModel<>(PaperMechanics.DEFAULT, 0);
        for (int track : new int[] {500, 100, 900, 450, 600}) {
            drive.submit(track, new Command(WRITE, DiskModel.PAPER.startOf(track), 4096, CACHING), 0);
        }
        assertThat(stepUntil(drive, SECOND)).extracting(Completion::tag).containsExactly(500, 450, 600, 900, 100);
    }

    @Test
    void neitherAStreamNorPriorityStarvesACommand() {
        Host host = new Host(DRIVE)
                .reads("stream", 65_536)
                .sequentialFrom(0)
                .marking(1, 0)
                .atDepth(4)
                .reads(4096)
                .atDepth(4);
        assertThat(host.run(10).millis("read", 100)).isBetween(1000.0, 1100.0);

        Host.Results writes = new Host(with("write-cache-extents = 50", "committed-commands = 8"))
                .reads(4096)
                .marking(1, 0)
                .atDepth(16)
                .writes(4096)
                .atDepth(1)
                .after(5)
                .run(10);
        assertThat(writes.millis("write", 100)).isBetween(1000.0, 1400.0);
    }

    @Test
    void hintsThatADriveLacksChangeNothing() {
        Mechanics plain = with("ncq-priority = off");
        Host.Results results = new Host(plain)
                .reads(4096)
                .marking(0.3, 0)
                .marking(0.3, 50)
                .atDepth(16)
                .run(60);
        assertThat(List.of("0ms", "50ms"))
                .allSatisfy(mark -> assertThat(results.meanMillis(mark))
                        .isCloseTo(results.meanMillis("read"), withinPercentage(10)));
    }

    @Test
    void limitsAreMappedOntoSevenDescriptors() {
        LimitDescriptors descriptors = new LimitDescriptors(20 * MILLI);
        assertThat(LongStream.of(5, 50, 155, 4000).map(millis -> descriptors.limitFor(millis * MILLI) / MILLI))
                .containsExactly(20L, 50L, 150L, 4000L);
        long[] wanted = new SplittableRandom(1).longs(2000, 20 * MILLI, SECOND).toArray();
        LongStream.of(wanted).forEach(descriptors::limitFor);
        assertThat(LongStream.of(wanted).boxed())
                .allSatisfy(nanos -> assertThat(descriptors.limitFor(nanos)).isBetween(nanos / 4, nanos + MILLI));
        assertThat(LongStream.of(wanted).map(descriptors::limitFor).distinct()).hasSizeBetween(5, 7);
    }

    @Test
    void writesThatTouchMergeAndAreReadFromTheCache() {
        DriveModel<Integer> drive = new DriveModel<>(DRIVE, 1000);
        for (int block : new int[] {0, 2, 2, 1}) {
            drive.submit(block, new Command(WRITE, block * 4096L, 4096, CACHING), 0);
        }
        drive.submit(9, new Command(READ, 0, 3 * 4096, CACHING), 0);
        assertThat(stepUntil(drive, MILLI)).hasSize(5).last().satisfies(read -> {
            assertThat(read.timing().readAheadHit()).isTrue();
            assertThat(read.levels()).isEqualTo(new DriveLevels(0, 3 * 4096, 0));
        });
        stepUntil(drive, SECOND);
        assertThat(drive.levels().cachedBytes()).isZero();
        assertThat(drive.levels().writeOutNanos()).isBetween(MILLI, 11 * MILLI);
    }

    @Test
    void aLoggedFlushLeavesTheCacheFullAndHoldsLaterCommands() {
        List<Completion<Integer>> done =
                afterWrites(DRIVE, Command.flush(CACHING), new Command(WRITE, 0, 512, CACHING));
        assertThat(done).extracting(Completion::tag).containsExactly(0, 1);
        assertThat(done.get(0).timing().serviceNanos()).isBetween(14 * MILLI, 15 * MILLI);
        assertThat(done.get(0).levels().cachedBytes()).isEqualTo(64 * 4096);
    }

    @Test
    void aFlushWithNoLogAndTurningTheCacheOffBothWriteItOut() {
        assertThat(List.of(
                        afterWrites(with("flush-log-ms = 0"), Command.flush(CACHING)),
                        afterWrites(DRIVE, new Command(READ, 0, 512, QUEUEING))))
                .allSatisfy(done -> {
                    assertThat(done.get(0).levels().cachedBytes()).isZero();
                    assertThat(done.get(0).levels().writeOutNanos()).isBetween(200 * MILLI, 600 * MILLI);
                    assertThat(done.get(0).timing().startNanos())
                            .isEqualTo(40 * MILLI + done.get(0).levels().writeOutNanos());
                });
    }

    @Test
    void segmentsLetInterleavedStreamsReadAheadAndCostALoneStreamNothing() {
        assertThat(streamsMegabytesPerSecond(DRIVE, 1)).isCloseTo(265, withinPercentage(1));
        // Each visit reads 1 MiB ahead, where one segment gives 64 KiB.
        assertThat(streamsMegabytesPerSecond(DRIVE, 2))
                .isGreaterThan(5 * streamsMegabytesPerSecond(with("read-ahead-segments = 1"), 2));
    }

    private static double streamsMegabytesPerSecond(Mechanics mechanics, int streams) {
        Host host = new Host(mechanics);
        IntStream.range(0, streams)
                .forEach(i -> host.reads(65_536).sequentialFrom((long) i << 41).atDepth(1));
        return host.run(3).iops() * 0.065536;
    }

    /** The completions of commands that are sent at 40 ms, after 64 scattered writes have been cached. */
    private static List<Completion<Integer>> afterWrites(Mechanics mechanics, Command... commands) {
        DriveModel<Integer> drive = new DriveModel<>(mechanics, 0);
        new SplittableRandom(1)
                .longs(64, 0, 1L << 30)
                .forEach(block -> drive.submit(-1, new Command(WRITE, block * 4096, 4096, CACHING), 0));
        assertThat(stepUntil(drive, 40 * MILLI)).hasSize(64);
        IntStream.range(0, commands.length).forEach(i -> drive.submit(i, commands[i], 40 * MILLI));
        return stepUntil(drive, SECOND);
    }

    private static List<Completion<Integer>> stepUntil(DriveModel<Integer> drive, long nanos) {
        List<Completion<Integer>> completions = new ArrayList<>();
        while (drive.nextEventNanos() <= nanos) {
            long nowNanos = drive.nextEventNanos();
            Completion<Integer> promised = drive.peek();
            Completion<Integer> done = drive.poll(nowNanos);
            if (done != null) {
                assertThat(done.timing().endNanos()).isEqualTo(nowNanos);
                if (promised != null && promised.timing().endNanos() == nowNanos) {
                    assertThat(List.of(done.tag(), done.timing()))
                            .isEqualTo(List.of(promised.tag(), promised.timing()));
                }
                completions.add(done);
            }
        }
        return completions;
    }

    /** Half of them follow the last one, or overlap it. */
    private static Command randomCommand(SplittableRandom random, Mechanics mechanics, Command last, DriveMode mode) {
        if (random.nextInt(20) == 0) {
            return Command.flush(mode);
        }
        DiskModel layout = mechanics.layout();
        long offset = random.nextBoolean()
                ? random.nextLong(layout.sizeBytes())
                : (last.offset() + last.length() / random.nextInt(1, 3)) % layout.sizeBytes();
        int length = layout.bytesOnTrack(offset, offset + random.nextInt(1, 150_000));
        long limitNanos = random.nextBoolean() ? NEVER : random.nextLong(SECOND);
        return new Command(
                random.nextBoolean() ? READ : WRITE, offset, length, random.nextInt(9) == 0, limitNanos, mode);
    }

    private static Mechanics with(String... firmware) {
        return Profiles.parse("", Profiles.forPeer(DRIVE, 2) + String.join("\n", firmware));
    }
}
