package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Op;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;

/**
 * The latency that a job asks for, which becomes its deadline.
 *
 * @param percentile of its requests that should meet it, if it comes from {@code latency_target}
 */
public record LatencyGoal(Map<Op, Budget> budgets, OptionalDouble percentile) {
    static LatencyGoal of(Section job) {
        long targetNanos = job.get("latency_target", LatencyGoal::nanos, 0L);
        if (targetNanos > 0) {
            job.warn(
                    "latency_target",
                    "this is the job's deadline; fio would search for the deepest queue that meets it, as capacity --by depth does, while a single run stays at iodepth");
            Budget target = Budget.fixed(targetNanos);
            return new LatencyGoal(
                    Map.of(Op.READ, target, Op.WRITE, target),
                    OptionalDouble.of(job.get("latency_percentile", LatencyGoal::percentile, 100.0)));
        }
        Map<Op, Budget> limits = new EnumMap<>(Op.class);
        for (Op op : List.of(Op.READ, Op.WRITE)) {
            job.forDirection("max_latency", op, LatencyGoal::nanos)
                    .filter(nanos -> nanos > 0)
                    .ifPresent(nanos -> limits.put(op, Budget.fixed(nanos)));
        }
        if (!limits.isEmpty()) {
            job.warn(
                    "max_latency",
                    "this is the job's deadline; fio would fail at the first miss, while duedisk counts them and goes on");
        }
        return new LatencyGoal(limits, OptionalDouble.empty());
    }

    private static long nanos(String text) {
        return FioNumbers.nanos(text, TimeUnit.MICROSECONDS);
    }

    private static double percentile(String text) {
        if (!text.matches("\\d{1,3}(\\.\\d{0,9})?") || Double.parseDouble(text) > 100) {
            throw new BadInputException("write a percentile from 0 to 100, such as 99.9");
        }
        return Double.parseDouble(text);
    }
}
