package io.duedisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.linesOf;

import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each sample under traces/ holds the same three requests. */
class TraceTest {
    private static final Path SAMPLES = Path.of("src/test/resources/traces");
    private static final String HEADER = "time_ms,op,offset,length,deadline_ms\n";
    private static final String COLUMNS =
            " --columns time=when_us,op=Kind,offset=LBA,length=4 --time-unit us --offset-unit 512 --length-unit 512 --read-codes get --write-codes put";

    /** With a slack of zero, a drawn deadline is the disk's average access. */
    private static final List<String> THREE =
            List.of("0,read,1048576,4096,25.954451", "12.5,write,52428800,8192,", "2000,read,512,1024,25.954451");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "own.csv,csv",
        "fio2.log,fio",
        "fio3.log,fio",
        "blkparse.txt,blkparse",
        "msr.csv,msr",
        "spc.csv,spc",
        "disksim.txt,disksim",
        "mqsim.txt,disksim",
        "columns.csv,columns"
    })
    void eachFormatIsRecognisedHoweverItWasSaved(String sample, String format) throws IOException {
        String options = format.equals("columns") ? COLUMNS : "";
        String text = Files.readString(SAMPLES.resolve(sample));
        assertThat(simulate(text.getBytes(UTF_8), options).succeeded().err())
                .contains(format + " format, 3 requests (2 reads, 1 writes; 66.67% reads) over 2.000 s");
        assertThat(List.of(
                        text.getBytes(UTF_8),
                        ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                        text.replace("\n", "\r").getBytes(StandardCharsets.UTF_16),
                        text.strip().getBytes(StandardCharsets.UTF_16LE),
                        ("Café trace, 2026\n\n# it's \"quoted\n" + text.replace("\n", "\n\n"))
                                .getBytes(StandardCharsets.ISO_8859_1),
                        gzip(text)))
                .allSatisfy(saved -> assertThat(requests(saved, options + " --trace-format " + format))
                        .isEqualTo(THREE));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sep=;\ntime_ms;op;offset;length\n0;read;1048576;4096\n12,500;write;52428800;8192\n2000;read;512;1024\n;;;\n",
                "time_ms\top\toffset\tlength\n0\tR\t1048576\t4096\n12,5\tW\t52428800\t8192\n2000\tR\t512\t1024\n",
                "\"Length\", \"OP\", \"Time (ms)\", \"Offset\", note\n4096,\"Read\",0,0x100000,\"a,\nb\"\n8192,WRITE,\"12,5\",52428800.0\n1024,Read,2000,512\n",
                "time_ms,op,offset,length\n1000,read,1048576,4096\n3000,read,512,1024\ntime_ms,op,offset,length\n1012.5,write,52428800,8192\n"
            })
    void spreadsheetHabitsChangeNothing(String text) {
        assertThat(requests(text.getBytes(UTF_8), "")).isEqualTo(THREE);
    }

    @Test
    void formatOneOfOurOwnOpensWhole() throws IOException {
        assertThat(requests(Files.readAllBytes(Path.of("src/test/resources/formats/1/trace.csv")), ""))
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
            HEADER 0,read,"4,000",1                        | :2: offset '4,000'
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
            fio version 3 iolog / 1 f read 0               | :2: expected a time, a file
            fio version 3 iolog / fio version 3 iolog      | :2: a second log starts here
            8,0 0 1 0.0 1 Q R 0 + 8 [a] / 8,0 0 2 0.1      | :2: this is neither an event
            """)
    void whatIsBrokenOrAmbiguousGetsFileLineAndCause(String lines, String complaint) {
        Outcome outcome = simulate(
                lines.replace("HEADER", HEADER)
                        .replace("\n ", "\n")
                        .replace(" / ", "\n")
                        .getBytes(UTF_8),
                "");
        assertThat(outcome.err()).contains("trace", complaint).hasLineCount(1);
        assertThat(outcome.status()).isEqualTo(2);
    }

    @Test
    void damageBeyondOneLineIsRefusedToo() throws IOException {
        String rows = IntStream.rangeClosed(1, TimeOrder.WINDOW_ROWS + 2)
                .mapToObj(i -> i + ",read,0,1\n")
                .collect(joining());
        assertThat(simulate((HEADER + rows + "0,read,0,1\n").getBytes(UTF_8), "")
                        .err())
                .contains(":10004: this request is over 10000 rows out of time order");
        assertThat(simulate(Arrays.copyOf(gzip(HEADER + rows), 9000), "").err()).contains("damaged or cut short");
        assertThat(simulate(new byte[] {7, 't', 'a', 'e', 0, 0}, "").err()).contains(":1: this is not text");
    }

    @Test
    void blkparseCountsMergedSplitAndRequeuedRequestsOnce() {
        String events = Stream.of(
                        "Q W 0 + 8",
                        "Q W 8 + 8",
                        "Q W 0 + 8",
                        "D W 0 + 16",
                        "R W 0 + 16",
                        "D W 0 + 16",
                        "C W 0 + 16",
                        "D W 0 + 8",
                        "C W 0 + 8",
                        "Q R 64 + 32",
                        "X R 64 / 80",
                        "D R 80 + 16",
                        "D R 64 + 16",
                        "C R 64 + 16",
                        "C R 80 + 16",
                        "D R 64 + 8",
                        "D R 64 + 8")
                .map(event -> "8,0 0 1 0.000000000 1 " + event + " [p]\n")
                .collect(joining());
        assertThat(requests(events.getBytes(UTF_8), ""))
                .map(row -> row.split(",")[2] + "+" + row.split(",")[3])
                .containsExactly("0+4096", "4096+4096", "0+4096", "32768+16384", "32768+4096", "32768+4096");
    }

    /** Two devices of 1 GiB; their requests lie at the start, in the middle and at the end. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --speed 2                               | 0@0 500@131067904 2000@196608000 3000@262139904
            --rate 1 --device 0                     | 0@0 1000@262139904
            --source-size 2GiB --requests 3         | 0@0 1000@65531904 4000@163840000
            --time-unit us --device 1               | 0@131072000 2000000@262139904
            """)
    void aForeignTraceIsFittedToTheDisk(String options, String expected) {
        String text = "0 0 0 8 1\n1000000000 0 2097144 8 1\n4000000000 1 1048576 8 1\n6000000000 1 2097144 8 0\n";
        assertThat(requests(text.getBytes(UTF_8), " " + options))
                .map(row -> row.split(",")[0] + "@" + row.split(",")[2])
                .containsExactly(expected.split(" "));
    }

    @Test
    void aLogWithoutTimesIsSpreadByTheRate() {
        byte[] log = "fio version 2 iolog\nf read 0 512\nf read 512 512\n".getBytes(UTF_8);
        assertThat(simulate(log, "").err()).contains("the same instant; --rate");
        assertThat(requests(log, " --rate 4").get(1)).startsWith("250,");
        assertThat(simulate(log, " --rate 400").err()).contains("beyond any policy");
    }

    @Test
    void aPipeFarLargerThanTheHeapStreams() throws IOException {
        int requests = 1_500_000;
        try (Child simulate = Child.duedisk("simulate --json --rate 30 --trace -")) {
            try (Writer pipe = new OutputStreamWriter(new BufferedOutputStream(simulate.input()), UTF_8)) {
                for (long i = 0; i < requests; i++) {
                    pipe.write(i + " 0 " + i * 7919 % 1_000_000_007 + " 8 1\n");
                }
            }
            assertThat(simulate.finish().succeeded().json().get(0).path("reads").asInt())
                    .isEqualTo(requests);
        }
    }

    private Outcome simulate(byte[] content, String options) {
        try {
            Path trace = Files.write(folder.resolve("trace"), content);
            return Outcome.of("simulate --min-slack 0 --max-slack 0 --record " + folder.resolve("understood")
                    + " --trace " + trace + options);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The requests as they were understood, in our own format. */
    private List<String> requests(byte[] content, String options) {
        simulate(content, options).succeeded();
        return linesOf(folder.resolve("understood")).stream().skip(1).toList();
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
