package io.duedisk.daemon.metrics;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Write;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One of something for each value of the label {@code kind}. */
record ByKind<T>(T reads, T writes, T flushes) {
    static <T> ByKind<T> create(Function<String, T> forLabel) {
        return new ByKind<>(forLabel.apply("read"), forLabel.apply("write"), forLabel.apply("flush"));
    }

    T of(Request request) {
        return request instanceof Read ? reads : request instanceof Write ? writes : flushes;
    }

    double sumWithFlushes(ToDoubleFunction<T> figure) {
        return sum(figure) + figure.applyAsDouble(flushes);
    }

    /** Of the reads and the writes, as a flush moves nothing. */
    double sum(ToDoubleFunction<T> figure) {
        return figure.applyAsDouble(reads) + figure.applyAsDouble(writes);
    }
}
