package io.duedisk.workload.trace.source;

import java.util.HexFormat;
import java.util.Map;

/** Binary files that people take for traces, and how each is made readable. */
final class BinaryFiles {
    private static final Map<String, String> BY_SIGNATURE = Map.of(
            "(..746165|656174..).*", "blktrace's binary output; give what blkparse prints for it",
            "50455246494c4532.*", "perf's binary output; give what perf script prints for it",
            "17084474726163696e67.*", "trace-cmd's binary output; give what trace-cmd report prints for it",
            "377abcaf271c.*", "a 7z archive; unpack it first",
            "526172211a07.*", "a RAR archive; unpack it first",
            "04224d18.*", "lz4 data; unpack it first");

    private BinaryFiles() {}

    /** What follows the words "this is not text". */
    static String explain(byte[] start) {
        return BY_SIGNATURE.keySet().stream()
                .filter(HexFormat.of().formatHex(start)::matches)
                .sorted()
                .findFirst()
                .map(signature -> " but " + BY_SIGNATURE.get(signature))
                .orElse(", nor gzip, zstd, xz, bzip2, zip or tar data");
    }
}
