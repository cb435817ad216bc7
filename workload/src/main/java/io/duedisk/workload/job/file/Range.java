package io.duedisk.workload.job.file;

import java.util.LongSummaryStatistics;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** fio's {@code low-high} or {@code low:high}, in either order. A single value is both ends. */
public record Range(long min, long max) {
    static Range parse(String text, ToLongFunction<String> parser) {
        LongSummaryStatistics ends =
                Stream.of(text.split("[-:]", 2)).mapToLong(parser).summaryStatistics();
        return new Range(ends.getMin(), ends.getMax());
    }
}
