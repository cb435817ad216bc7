package io.duedisk.tools.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Journal;
import io.duedisk.daemon.journal.BufferFile;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Encodings;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Verdict;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Simulator;
import io.duedisk.tools.support.Peer;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.RealDisk;
import io.duedisk.wire.Secret;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Arrivals;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Limit;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.JobWorkload;
import io.duedisk.workload.job.file.JobFile;
import io.duedisk.workload.trace.Pace;
import io.duedisk.workload.trace.Placement;
import io.duedisk.workload.trace.Trace;
import io.duedisk.workload.trace.TraceLoader;
import io.duedisk.workload.trace.TraceSelection;
import io.duedisk.workload.trace.TraceWorkload;
import io.duedisk.workload.trace.format.ReadOptions;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.CorruptedFrameException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Our decoders, each with good inputs to start from. A target returns on a clear refusal, and throws on anything else. */
enum Target {
    NATIVE {
        @Override
        List<byte[]> seeds() {
            return List.of(Peer.encode(
                    Secret.NONE.hello(Message.Role.CLIENT),
                    new Message.Write(1, 4090, 0, false, new byte[10]),
                    new Message.Read(2, 4092, 4, 1000, true),
                    new Message.Admin(3, "set policy=lookahead buffer-size=2 max-wait=1.5ms"),
                    new Message.Read(4, 0, 9000, -1, false),
                    new Message.Write(5, 0, -1, true, new byte[3]),
                    new Message.SetClass(9, "video"),
                    new Message.Flush(6),
                    new Message.SetPriority(10, Priority.IDLE),
                    new Message.TimedFlush(11, 1000),
                    new Message.Admin(7, "status"),
                    new Message.Ping(8)));
        }

        @Override
        void run(byte[] input) throws IOException {
            OfflineDaemon.feedNative(input);
        }
    },

    NBD {
        @Override
        List<byte[]> seeds() {
            String option = "49484156454f5054";
            String commands = "25609513 0001 0001 0000000000000001 0000000000000ffe 00000004 61626364"
                    + "25609513 0000 0000 0000000000000002 0000000000000fff 00000002"
                    + "25609513 0002 0006 0000000000000003 0000000000000000 00003000"
                    + "25609513 0000 0004 0000000000000006 0000000000001000 00001000"
                    + "25609513 0008 0007 0000000000000007 0000000000000000 00003000"
                    + "25609513 0000 0003 0000000000000004 0000000000000000 00000000"
                    + "25609513 0000 0002 0000000000000005 0000000000000000 00000000";
            return List.of(
                    Peer.hex("00000003" + option + "00000003 00000000" + option
                            + "00000007 0000000c 00000004 35306d73 0001 0003" + commands),
                    Peer.hex("00000003" + option + "00000008 00000000" + option
                            + "0000000a 0000001b 00000000 00000001 0000000f 626173653a616c6c6f636174696f6e" + option
                            + "00000001 00000000" + commands),
                    Peer.hex("00000001" + option + "00000001 00000000" + commands));
        }

        @Override
        void run(byte[] input) throws IOException {
            OfflineDaemon.feedNbd(input);
        }
    },

    /** Both directions. Whatever is accepted must encode, and decode again to the same. */
    DEVICE_LINK {
        @Override
        List<byte[]> seeds() {
            return List.of(Peer.encode(
                    Secret.NONE.hello(Message.Role.DEVICE),
                    new Message.Welcome(1, OfflineDaemon.DISK, 1, 1),
                    new Message.Welcome(4, OfflineDaemon.DISK, 1, 1)
                            .ofRealDisk(new RealDisk("/x", true, true, false), "a"),
                    new Message.DiskWrite(1, 0, 9, new byte[5]),
                    new Message.Transfer(1, new byte[5]),
                    new Message.Completion(1, Status.OK, 7, ""),
                    new Message.Claim(1, 2, true, false, true, 3, 4),
                    new Message.Grant(3, 1, true),
                    new Message.DiskZero(3, 0, 9, false),
                    new Message.DiskMap(4, 0, 9),
                    Message.DiskCommand.plain(5, Message.DiskCommand.Kind.WRITE, 0, 3, 9, new byte[3]),
                    new Message.Completion(
                            5, Status.OK, 7, "", new DriveReport(1, 9, 2, 3, 4, 1, true, 2, 512, 0, new long[] {1, 2})),
                    new Message.DiskRead(2, 0, 5, 9),
                    new Message.Goodbye(Status.REPLACED, "bye")));
        }

        @Override
        void run(byte[] input) {
            for (Message message : decode(input)) {
                // Text that is not UTF-8 may grow as it is mended.
                if (!(message instanceof Message.Goodbye
                        || message instanceof Message.Admin
                        || message instanceof Message.Completion)) {
                    byte[] frame = Peer.encode(message);
                    assertThat(Peer.encode(decode(frame).toArray(Message[]::new)))
                            .isEqualTo(frame);
                }
            }
        }

        private List<Message> decode(byte[] input) {
            MessageDecoder decoder = new MessageDecoder(FrameType.HELLO, FrameType.values());
            decoder.gate(frame -> frame.costBytes() < 1 << 20);
            EmbeddedChannel channel = new EmbeddedChannel(decoder);
            ByteBuf bytes = Unpooled.buffer().writeBytes(input);
            try {
                channel.writeInbound(bytes);
            } catch (CorruptedFrameException refusal) {
                assertThat(refusal).hasMessageStartingWith("got ");
            }
            List<Message> messages =
                    channel.inboundMessages().stream().map(Message.class::cast).toList();
            channel.finishAndReleaseAll();
            assertThat(bytes.refCnt()).isZero();
            return messages;
        }
    },

    /** The input is the part of the file that means something: the header, three rows, and two small slots. */
    BUFFER_FILE {
        @Override
        List<byte[]> seeds() throws IOException {
            Files.deleteIfExists(file());
            try (BufferFile buffer = BufferFile.open(SCRATCH)) {
                buffer.prepare(TINY_DISK, 2, 1);
                buffer.begin(1, false);
                buffer.add(new Journal.Entry(4, 17, new byte[] {1, 2, 3}));
                buffer.add(new Journal.Entry(5, 18, new byte[] {4}));
            }
            byte[] whole = Files.readAllBytes(file());
            return List.of(ByteBuffer.allocate(168)
                    .put(whole, 0, 40)
                    .put(whole, 4096, 96)
                    .put(whole, 36_864, 32)
                    .array());
        }

        @Override
        void run(byte[] input) throws IOException {
            byte[] parts = Arrays.copyOf(input, Math.max(136, input.length));
            Files.write(
                    file(),
                    ByteBuffer.allocate(36_864 + parts.length - 136)
                            .put(0, parts, 0, 40)
                            .put(4096, parts, 40, 96)
                            .put(36_864, parts, 136, parts.length - 136)
                            .array());
            try (BufferFile buffer = BufferFile.open(SCRATCH)) {
                buffer.prepare(TINY_DISK, 2, 1);
                assertThat(buffer.begin(1, false))
                        .allMatch(entry -> TINY_DISK.model().contains(entry.offset(), entry.data().length));
            } catch (IOException refusal) {
                assertThat(refusal).hasMessageContaining("buffer.dat");
            }
        }

        private Path file() {
            return SCRATCH.resolve("buffer.dat");
        }
    },

    JOB {
        @Override
        List<byte[]> seeds() throws IOException {
            String rest = """
                    [global] ioengine=libaio direct=1 directory=d size=1m kb_base=1000 loops=2
                    [a] rw=randrw:3 rwmixread=70 bssplit=4k/50:16k/,8k ba=512 percentage_random=80,20 iodepth=8
                    iodepth_low=2 iodepth_batch_complete=3 rate_iops=,9 random_distribution=zoned:60/10:40/90
                    [b] stonewall rw=write:4k bsrange=1k-9k io_size=50% offset=0x100 fsync=2 end_fsync=1 sync=1
                    [c] wait_for=b rw=randread number_ios=9 random_distribution=pareto:0.3:0.5 ramp_time=9ms
                    [d] exitall exit_what=all nrfiles=3 filesize=9k-(2*8k) file_service_type=random:2 max_latency=9ms
                    [e] startdelay=1-2 zonesize=8k zoneskip=$pagesize*2 prioclass=3 cmdprio_bssplit=4k/20:4k/9/2/1/3
                    """;
            List<byte[]> files = new ArrayList<>(List.of(rest.replace(' ', '\n').getBytes(StandardCharsets.UTF_8)));
            for (String example : List.of("video", "database", "two-deadlines")) {
                String text = Files.readString(Path.of("../examples", example + ".fio"));
                files.add(text.replaceAll("#.*\n", "").getBytes(StandardCharsets.UTF_8));
            }
            return files;
        }

        @Override
        void run(byte[] input) throws IOException {
            try {
                JobFile file = JobFile.read("input", new ByteArrayInputStream(input), variable -> null);
                JobWorkload jobs = JobWorkload.fit(file, PaperMechanics.DEFAULT, Deadlines.NONE_GIVEN);
                assertThat(jobs.describe()).hasSizeGreaterThan(file.jobs().size());
                assertThat(jobs.requests()).isPositive();
                Observer check = new Observer() {
                    @Override
                    public void finished(Verdict verdict) {
                        assertThat(verdict.status()).isEqualTo(Status.OK);
                        assertThat(verdict.latencyNanos()).isNotNegative();
                    }
                };
                Workload brief = jobs.limited(300, Long.MAX_VALUE);
                new Simulator(new Scenario(Settings.DEFAULT, brief, false), 1, check).run(Long.MAX_VALUE, done -> {});
            } catch (BadInputException refusal) {
                assertThat(refusal).hasMessageStartingWith("input");
            }
        }
    },

    /** A pasted fio command, which goes to the reader of job files. */
    COMMAND_LINE {
        @Override
        List<byte[]> seeds() {
            return Stream.of(
                            "# a run\n$ sudo fio --name=a --filename='/dev/x:/dev/y' \\\n -rw randrw --bs \"(2*4k)\" --time_b --runtime=9 > out",
                            "[me@host ~]# fio --size=1m --output x --name a --nrfiles=2 ^\n\u2013name=b${X} --stonewall --iodepth=$ncpus; ls")
                    .map(command -> command.getBytes(StandardCharsets.UTF_8))
                    .toList();
        }

        @Override
        void run(byte[] input) throws IOException {
            JOB.run(input);
        }
    },

    /** Whatever is accepted must print, read back the same, and take a sane time to reach its last byte. */
    PROFILE {
        @Override
        List<byte[]> seeds() {
            return Stream.concat(Profiles.PRESETS.stream(), Stream.of("src/test/resources/drives/made-up.disk"))
                    .map(name -> Profiles.text(name).replaceAll(" *#.*", "").getBytes(StandardCharsets.UTF_8))
                    .toList();
        }

        @Override
        void run(byte[] input) throws IOException {
            StringWriter text = new StringWriter();
            Encodings.reader(new ByteArrayInputStream(input)).transferTo(text);
            Mechanics disk;
            try {
                disk = Profiles.parse("input", text.toString());
            } catch (BadInputException refusal) {
                assertThat(refusal).hasMessageStartingWith("input:");
                return;
            }
            assertThat(Profiles.parse("again", disk.profile())).isEqualTo(disk);
            assertThat(disk.access(disk.restingAt(0), 0, false, disk.layout().sizeBytes() - 1, 1)
                            .serviceNanos())
                    .isBetween(disk.leastNanos(disk.layout().tracks() - 1, 1), disk.longestNanos());
        }
    },

    TRACE {
        @Override
        List<byte[]> seeds() throws IOException {
            List<byte[]> samples = new ArrayList<>();
            try (Stream<Path> files = Files.walk(Path.of("src/test/resources/traces"))) {
                for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                    samples.add(Files.readAllBytes(file));
                }
            }
            return samples;
        }

        @Override
        void run(byte[] input) throws IOException {
            try {
                Trace trace = TraceLoader.load(
                        "input",
                        new ByteArrayInputStream(input),
                        new ReadOptions(null, null, null, null),
                        new TraceSelection(null, null, null));
                DiskModel disk = DiskModel.PAPER;
                Arrivals arrivals = new TraceWorkload(
                                trace,
                                PaperMechanics.DEFAULT,
                                Placement.scaled(trace, disk, 0),
                                Pace.atRate(trace, 36),
                                Deadlines.NONE_GIVEN,
                                Limit.NONE)
                        .open(1);
                long time = 0;
                for (Arrival arrival = arrivals.next(); arrival != null; arrival = arrivals.next()) {
                    assertThat(arrival.timeNanos()).isGreaterThanOrEqualTo(time);
                    assertThat(disk.contains(arrival.offset(), arrival.length()))
                            .isTrue();
                    time = arrival.timeNanos();
                }
            } catch (BadInputException refusal) {
                assertThat(refusal).hasMessageStartingWith("input");
            }
        }
    };

    private static final Path SCRATCH = Path.of("target/fuzz/scratch");
    private static final Disk TINY_DISK = new Disk(new UUID(0, 1), new DiskModel(4, 16, 0, 0), true);

    abstract List<byte[]> seeds() throws IOException;

    abstract void run(byte[] input) throws IOException;
}
