package io.duedisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each format, each way of saving it, and each way of breaking it. */
class FormatsTest {
    private static final String HEADER = "time_ms,op,offset,length,deadline_ms\n";
    private static final String COLUMNS = "--columns time=when_us,op=Kind,offset=LBA,length=4 --time-unit us"
            + " --offset-unit 512 --length-unit 512 --read-codes get --write-codes put";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "own.csv,csv",
        "fio2.log,fio-relative",
        "fio3.log,fio",
        "blkparse.txt,blkparse",
        "ftrace.txt,ftrace",
        "perf.txt,ftrace",
        "biosnoop.txt,biosnoop",
        "iosnoop.txt,iosnoop",
        "msr.csv,msr",
        "spc.csv,spc",
        "disksim.txt,disksim",
        "disksim-flags.txt,disksim",
        "mqsim.txt,disksim",
        "disksim-bytes.txt,disksim-bytes",
        "disksim-validate.txt,disksim-validate",
        "alibaba.csv,alibaba",
        "systor.csv,systor",
        "fiu.txt,fiu",
        "cloudphysics.csv,cloudphysics",
        "columns.csv,columns"
    })
    void eachFormatIsRecognisedHoweverItWasSaved(String sample, String format) throws IOException {
        String needed = Map.of("columns", COLUMNS, "fio-relative", "--trace-format fio-relative")
                .getOrDefault(format, "");
        String text = Files.readString(Replay.SAMPLES.resolve(sample));
        Replay stated = Replay.of(folder, text.getBytes(UTF_8), needed.isEmpty() ? "--trace-format " + format : needed);
        assertThat(stated.requests()).isEqualTo(Replay.THREE);
        for (byte[] saved : List.of(
                ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                text.replace("\n", "\r").getBytes(StandardCharsets.UTF_16),
                text.strip().getBytes(StandardCharsets.UTF_16LE),
                ("Café trace, 2026\n\n# it's \"quoted\n" + text.replace("\n", "\n\n"))
                        .getBytes(StandardCharsets.ISO_8859_1))) {
            Replay replay = Replay.of(folder, saved, needed);
            assertThat(replay.summary())
                    .contains(format + " format, 3 requests (2 reads, 1 writes; 66.67% reads) over 2.000 s");
            assertThat(replay.requests()).isEqualTo(Replay.THREE);
        }
    }

    /** Made-up files in the shapes of public ones. An empty cell leaves the answer open. */
    @ParameterizedTest
    @CsvFileSource(resources = "/traces/shapes/expected.tsv", delimiter = '\t', numLinesToSkip = 1)
    void theShapesOfPublicTracesNeedNoOptions(
            String file,
            @Nullable String reads,
            @Nullable Long writes,
            @Nullable Long bytes,
            @Nullable Double spanSeconds)
            throws IOException {
        Replay replay = Replay.of(
                folder, Files.readAllBytes(Replay.SAMPLES.resolve("shapes").resolve(file)), "");
        if ("refuse".equals(reads)) {
            assertThat(replay.refusal()).contains("log of fio", "--write_iolog");
            return;
        }
        assertThat(replay.column(3).stream().mapToLong(Long::parseLong).sum()).isEqualTo(bytes);
        if (reads != null) {
            assertThat(replay.summary()).contains("(" + reads + " reads, " + writes + " writes;");
        }
        if (spanSeconds != null) {
            List<String> times = replay.column(0);
            assertThat(Double.parseDouble(times.get(times.size() - 1))).isCloseTo(1000 * spanSeconds, within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sep=;\ntime_ms;op;offset;length\n0;read;1048576;4096\n12,500;write;52428800;8192\n2000;read;512;1024\n;;;\n",
                "time_ms\top\toffset\tlength\n0\tR\t1048576\t4096\n12,5\tW\t52428800\t8192\n2000\tR\t512\t1024\n",
                "\"Length\", \"OP\", \"Time (ms)\", \"Offset\", note\n4096,\"Read\",0,0x100000,\"a,\nb\"\n8192,WRITE,\"12,5\",52428800.0\n1024,Read,2000,512\n",
                "time_ms,op,offset,length\n1000,read,1048576,4096\n3000,read,512,1024\ntime_ms,op,offset,length\n1012.5,write,52428800,8192\n",
                "time_ms,op,offset,length\n0,r,\"1,048,576\",\"4,096\"\n12.5,w,\"52,428,800\",\"8,192\"\n\"2,000\",r,512,\"1,024\"\n",
                "time_ms;op;offset;length\n0;r;1.048.576;4.096\n12,5;w;52.428.800;8.192\n2.000;r;512;1.024\n",
                "time_ms;op;offset;length\n0;r;1 048 576;4'096\n12,5;w;52\u202f428\u202f800;8192\n2 000,0;r;512;1024\n",
                "op,time_ms,offset,length\nr,0,1048576,4096\n,5,0,512\nflush,6,0,0\nw,12.5,52428800,8192\nr,2000,512,1024\n"
            })
    void spreadsheetHabitsChangeNothing(String text) {
        assertThat(Replay.of(folder, text, "").requests()).isEqualTo(Replay.THREE);
    }

    @Test
    void formatOneOfOurOwnOpensWhole() throws IOException {
        assertThat(Replay.of(folder, Files.readAllBytes(Path.of("src/test/resources/formats/1/trace.csv")), "")
                        .requests())
                .containsExactly(
                        "0,read,1048576,4096,76",
                        "27.75,write,52428800,4096,",
                        "28.500001,read,262143999,1,none",
                        "42.5,write,0,600000,2.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            HEADER 0,read,0,1 / 1,erase,0,1                | :3: op 'erase' is neither
            HEADER 0,read,-5,1                             | :2: offset '-5' is not a whole number
            HEADER 0,read,0,0                              | :2: length 0 is not from 1 byte
            HEADER 0,read,0                                | :2: there is no length
            HEADER 0,read,262143999,2                      | :2: this request ends at byte 262144001
            HEADER 0,read,1.05E+06,1                       | :2: offset '1.05E+06'
            HEADER 0,read,4.000,1                          | :2: offset '4.000' could be a fraction or thousands
            HEADER 0,read,0,4294967297                     | :2: length 4294967297 is over 4GiB
            HEADER 0,read,0,1,-3                           | :2: deadline '-3'
            HEADER 0,read,0,1,7,5                          | :2: there are 6 cells
            HEADER #REF!,read,0,1 / 1,read,0,1             | :2: time '#REF!'
            HEADER 0,read,0,1 / ######,read,0,1            | :3: time '######'
            HEADER soon,read,0,1                           | :2: time 'soon'
            HEADER "1,234",read,0,1                        | :2: time '1,234' could be a fraction or thousands
            HEADER 1.5,read,0,1 / "2,5",read,0,1           | :3: time '2,5' has ','
            HEADER 0,read,0,1 / 1,"read,0,1 / 2,read,0,1   | :3: a quote is not closed
            HEADER 0,read,0,1 / 9999999999999,read,0,1     | :3: this request is over ten years
            HEADER                                         | holds no requests
            time_ms,op,offset,length,deadline / 0,r,0,1,5  | :1: no column is named 'deadline_ms'
            time_ms,op,offset,length,op / 0,r,0,1,w        | :1: two columns are named 'op'
            1.28166E+17,web,0,Read,0,512,1                 | :1: time '1.28166E+17' may have been rounded
            0,2048,4096,X,1.0 / 0,2048,4096,R,2.0          | :1: op 'X'
            fio version 3 iolog / 1 f read 0 / 2 f close   | :2: expected a time, a file
            fio version 3 iolog / fio version 3 iolog      | :2: a second log starts here
            8,0 0 1 0.0 1 Q R 0 + 8 [a] / 8,0 0 2 0.1 / x  | :2: this is neither an event
            0,8,512,R,1.0 / NaN,8,512,R,2.0                | :2: device 'NaN'
            8,0;0;1;0.0;1;Q;R;0;+;8;[a]                    | spaces were changed to another separator
            time_ms,kind,offset,length / 0,W,0,1           | :1: no column is named 'op'
            time_ms,op,offset,length,class / 0,r,0,1,=a    | :2: '=a' cannot be a class
            3, 8120, 0, 4096, 65536, 0 / 9, 70, 1, 512, 0, 0 | looks like a latency, bandwidth or IOPS log of fio
            1540000000 7 8 1 0 / 1540000001 9 16 1 1       | --trace-format disksim (rows of time, device, sector, sectors, flags) or --trace-format tencent
            7,R,4096,4096,100 / 7,W,0,512,250              | would also fit --trace-format alibaba
            x-1 [000] 12345: block_rq_issue: 8,0 R 0 () 0 + 8 [x] | :1: expected a time in seconds
            """)
    void whatIsBrokenOrAmbiguousGetsFileLineAndCause(String lines, String complaint) {
        assertThat(Replay.of(folder, lines.replace("HEADER ", HEADER).replace("HEADER", HEADER), "")
                        .refusal())
                .contains("trace", complaint);
    }

    /** The last request's time in ms, its op and its length, and what is said about the reading. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0 0 8 1 / 10 0 8 8 0                      |                         | 10 write 4096      | times are in ms
            0 0 0 8 1 / 50000000000 0 8 8 0             |                         | 50 write 4096      | times are in ps
            0 0 0 8 1 / 2500000 0 8 8 0                 | --time-unit ps          | 0.0025 write 4096  | times in ps
            0.0 0 0 512 1 / 1.0 0 512 512 1             |                         | 1 read 262144      | give --trace-format disksim-bytes
            0.0 0 512 4096 1 / 1.0 0 8192 4096 1        |                         | 1 read 4096        | give --trace-format disksim
            0.0 0 512 4096 1 / 1.0 0 8192 4096 1        | --trace-format disksim  | 1 read 2097152     | 512-byte sectors
            t d size at rw / 0.0 0 8 8 1 / 1.0 0 8 8 1  |                         | 1 read 4096        | warning: ignored 't d size at rw'
            1,5633898,28,512,9 / 1,5633900,2a,1024,9    |                         | 2000 write 1024    | times are in s
            1,56338980000.0,28,512,9 / 1,56338990000.0,2a,512,9 |                 | 10 write 512       | times are in us
            1540000000.0,8.0,8.0,0.0,2201.0 / 1540000001.0,8.0,2.0,1.0,2201.0 |   | 1000 write 1024    | tencent format
            time_ms,offset,length / 0,0,1 / 5,0,2       |                         | 5 read 2           | no op column
            0,0x28,0,1 / 1,35,0,0 / 5,0x2A,0,2          | --columns time=1,op=2,offset=3,length=4 --time-unit ms | 5 write 2 | other commands: 1
            0,0,1 / 2,0,9 / 1,0,2 | --columns op=1,offset=2,length=3 --read-codes 0 --write-codes 1 --skip-codes 2 --rate 4 | 250 write 2 | no times
            7,R,0,1,1600000000000000 / 7,W,0,2,16000000 |                         | 0 read 1           | a cut last line: 1
            0,a,0,Read,0,1,9 / 5,a,0,Write,0,40         |                         | 0 read 1           | a cut last line: 1
            fio version 2 iolog / f read 0 1 / f wait 9 0 / f wait 9 0 / f read 0 2 | | 9 read 2       | a time that has passed
            0.0 a 1 sda R 0 1 0.1 / Possibly lost 9 samples / 0.5 a b 2 W 0 2 0.1   | | 500 write 2    | lost events
            """)
    void whatIsAssumedOrLeftOutIsSaid(String lines, @Nullable String options, String last, String remark) {
        Replay replay = Replay.of(folder, lines, options == null ? "" : options);
        String[] cells = replay.requests().get(replay.requests().size() - 1).split(",", -1);
        assertThat(cells[0] + " " + cells[1] + " " + cells[3]).isEqualTo(last);
        assertThat(replay.summary()).contains(remark);
    }

    @Test
    void aUnitThatLaterRowsContradictIsRefused() {
        assertThat(Replay.of(folder, "1.0 0 8192 4096 1\n".repeat(3000) + "2.0 0 8 8 1\n", "")
                        .refusal())
                .contains(":3001: the lengths above look like bytes");
        assertThat(Replay.of(folder, "1000 0 8 8 1\n".repeat(3000) + "2000.5 0 8 8 1\n", "")
                        .refusal())
                .contains(":3001: the times above are whole");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void vscsiRecordsAreRead(int version) {
        int size = version == 1 ? 32 : 40;
        long[][] requests = {{0x28, 4096, 2048, 0}, {0x2a, 8192, 102_400, 12_500}, {0x28, 1024, 1, 2_000_000}};
        ByteBuffer records = ByteBuffer.allocate(3 * size).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < 3; i++) {
            records.putInt(i * size + (version == 1 ? 12 : 0), version << 24 | (int) requests[i][0])
                    .putInt(i * size + (version == 1 ? 4 : 8), (int) requests[i][1])
                    .putLong(i * size + 16, requests[i][2])
                    .putLong(i * size + 24, 5_633_898_000_000L + requests[i][3]);
        }
        assertThat(Replay.of(folder, records.array(), "").requests()).isEqualTo(Replay.THREE);
        assertThat(Replay.of(folder, Arrays.copyOf(records.array(), 3 * size - 1), "")
                        .refusal())
                .contains("cut short");
    }
}
