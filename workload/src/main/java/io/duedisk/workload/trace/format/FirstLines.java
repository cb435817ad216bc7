package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A file's first lines, on which every format is tried. They are still to be read from its {@link #text}. */
final class FirstLines {
    final TraceText text;
    final List<String> lines;
    private final Map<Separator, List<List<String>>> rows = new EnumMap<>(Separator.class);

    FirstLines(TraceText text) throws IOException {
        this.text = text;
        lines = text.preview();
    }

    /** Each line's cells. */
    List<List<String>> rows(Separator separator) {
        return rows.computeIfAbsent(
                separator, absent -> lines.stream().map(separator::split).toList());
    }

    int count(Predicate<String> test) {
        return (int) lines.stream().filter(line -> !line.isEmpty()).filter(test).count();
    }
}
