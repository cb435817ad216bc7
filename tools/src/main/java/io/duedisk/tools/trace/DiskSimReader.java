package io.duedisk.tools.trace;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The five-column ASCII trace of DiskSim and MQSim. The file does not say its unit of time: DiskSim writes fractional
 * milliseconds, and MQSim whole nanoseconds. Unless told, this goes by the first rows and says what it assumed.
 */
final class DiskSimReader implements TraceReader {
    private static final long MILLISECOND = 1_000_000;
    private static final Pattern FRACTIONAL_TIME = Pattern.compile("^\\W*\\d+(\\.\\d|,\\d+[\\s;])");

    private final TraceText text;
    private final TraceReader table;
    private final boolean fractional;

    private DiskSimReader(TraceText text, TraceReader table, boolean fractional) {
        this.text = text;
        this.table = table;
        this.fractional = fractional;
    }

    static Optional<TraceReader> recognise(TraceText text, Hints hints) throws IOException {
        if (hints.timeUnitNanos() != null) {
            return TableReader.recognise(text, Layout.diskSim(hints.timeUnitNanos()), hints);
        }
        boolean fractional = text.preview().stream().anyMatch(FRACTIONAL_TIME.asPredicate());
        return TableReader.recognise(text, Layout.diskSim(fractional ? MILLISECOND : 1), hints)
                .map(table -> new DiskSimReader(text, table, fractional));
    }

    @Override
    public void read(Consumer<Row> rows) throws IOException {
        table.read(row -> {
            if (!fractional && row.timeNanos().scale() > 0) {
                throw text.error(
                        row.line(), "the times above are whole, and this one is not; say their unit with --time-unit");
            }
            rows.accept(row);
        });
    }

    @Override
    public List<String> notes() {
        return List.of("assumed that times are in " + (fractional ? "ms, as in DiskSim" : "ns, as in MQSim")
                + "; if not, give --time-unit");
    }
}
