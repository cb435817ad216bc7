package io.duedisk.workload.trace.format;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** What a table's first times show of their unit. The figures are in that unit. */
record TimeSample(boolean fractional, double latest, double meanGap) {
    static TimeSample of(List<String> cells, NumberParser numbers) {
        List<BigDecimal> times = cells.stream().map(numbers::peek).toList();
        DoubleSummaryStatistics range =
                times.stream().mapToDouble(BigDecimal::doubleValue).summaryStatistics();
        return new TimeSample(
                times.stream().anyMatch(time -> time.scale() > 0),
                range.getMax(),
                times.size() < 2 ? 0 : (range.getMax() - range.getMin()) / (times.size() - 1));
    }
}
