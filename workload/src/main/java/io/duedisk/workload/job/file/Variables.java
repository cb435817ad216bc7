package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNullElse;

import com.sun.management.OperatingSystemMXBean;
import io.duedisk.platform.text.Sizes;
import java.lang.management.ManagementFactory;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The environment's variables in a job file, and fio's own keywords. */
record Variables(UnaryOperator<@Nullable String> environment, Consumer<String> warnings) {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*+)}");
    private static final Pattern KEYWORD = Pattern.compile("\\$(pagesize|mb_memory|ncpus)");

    /** One that is not set is empty. */
    String replace(String option) {
        return VARIABLE.matcher(option)
                .replaceAll(name -> Matcher.quoteReplacement(requireNonNullElse(environment.apply(name.group(1)), "")));
    }

    /** Empty if all are set. */
    String firstUnset(String option) {
        return VARIABLE.matcher(option)
                .results()
                .map(name -> name.group(1))
                .filter(name -> environment.apply(name) == null)
                .findFirst()
                .orElse("");
    }

    /** With a keyword in it, fio works out a value even if it is not in parentheses. */
    String replaceKeywords(String file, String value) {
        String replaced = KEYWORD.matcher(value).replaceAll(keyword -> {
            long number = valueOf(keyword.group(1));
            warnings.accept(file + ": " + keyword.group() + " depends on the machine, and here it is " + number);
            return Long.toString(number);
        });
        boolean arithmetic = !replaced.equals(value) && replaced.matches("[\\d\\s()]+[-+*/][-+*/\\d\\s()]+");
        return arithmetic ? "(" + replaced + ")" : replaced;
    }

    private static long valueOf(String keyword) {
        return switch (keyword) {
            case "pagesize" -> Sizes.PAGE_BYTES;
            case "ncpus" -> Runtime.getRuntime().availableProcessors();
            default ->
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 20;
        };
    }
}
