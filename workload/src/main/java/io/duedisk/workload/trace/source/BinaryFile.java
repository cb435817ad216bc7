package io.duedisk.workload.trace.source;

import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;

/** Binary files that people take for traces, and how each is made readable. */
enum BinaryFile {
    BLKTRACE("(..746165|656174..).*", "blktrace's binary output; give what blkparse prints for it"),
    PERF("50455246494c4532.*", "perf's binary output; give what perf script prints for it"),
    TRACE_CMD("17084474726163696e67.*", "trace-cmd's binary output; give what trace-cmd report prints for it"),
    SEVEN_ZIP("377abcaf271c.*", "a 7z archive; unpack it first"),
    RAR("526172211a07.*", "a RAR archive; unpack it first"),
    LZ4("04224d18.*", "lz4 data; unpack it first");

    private final String hexSignature;
    private final String advice;

    BinaryFile(String hexSignature, String advice) {
        this.hexSignature = hexSignature;
        this.advice = advice;
    }

    /** For a file that has proved not to be text. */
    static Optional<String> advice(byte[] start) {
        String hex = HexFormat.of().formatHex(start);
        return Stream.of(values())
                .filter(kind -> hex.matches(kind.hexSignature))
                .map(kind -> kind.advice)
                .findFirst();
    }
}
