package io.duedisk.platform.text;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations with a unit, such as {@code 50ms} or {@code 1.5s}. */
public final class Durations {
    /** As a budget or a deadline: none. As any other time: never. */
    public static final long NEVER = Long.MAX_VALUE;

    /** Keeps every sum of a time and a few durations far from overflow. */
    public static final long LONGEST_NANOS = Duration.ofDays(3650).toNanos();

    private static final Pattern FORM = Pattern.compile("(\\d{1,19}(?:\\.\\d{0,19})?|\\.\\d{1,19}) ?([a-z]*)");
    private static final Map<String, TimeUnit> UNITS =
            Map.of("ns", NANOSECONDS, "us", MICROSECONDS, "ms", MILLISECONDS, "s", SECONDS, "m", MINUTES, "h", HOURS);

    private Durations() {}

    public static long parseNanos(String text) {
        Matcher form = FORM.matcher(
                text.strip().toLowerCase(Locale.ROOT).replace('µ', 'u').replace("min", "m"));
        if (form.matches()) {
            BigDecimal amount = new BigDecimal(form.group(1));
            TimeUnit unit = amount.signum() == 0 && form.group(2).isEmpty() ? SECONDS : UNITS.get(form.group(2));
            if (unit != null) {
                BigDecimal nanos = amount.multiply(BigDecimal.valueOf(unit.toNanos(1)));
                if (nanos.compareTo(BigDecimal.valueOf(LONGEST_NANOS)) > 0) {
                    throw new BadInputException(Printable.quote(text) + " is too long; ten years is the most");
                }
                return nanos.setScale(0, RoundingMode.HALF_UP).longValue();
            }
        }
        throw new BadInputException(Printable.quote(text)
                + " is not a duration; write a number of 0 or more with a unit (ns, us, ms, s, m, h), such as 50ms");
    }

    /** The shortest exact form, which {@link #parseNanos} reads back. */
    public static String format(long nanos) {
        if (nanos == 0) {
            return "0";
        }
        boolean seconds = nanos >= 1_000_000_000L;
        return BigDecimal.valueOf(nanos, seconds ? 9 : 6).stripTrailingZeros().toPlainString() + (seconds ? "s" : "ms");
    }
}
