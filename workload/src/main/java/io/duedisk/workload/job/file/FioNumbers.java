package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Sizes;
import java.math.BigInteger;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * fio's numbers. Where fio would read only the start of a value, as it reads 1.5g as one byte, the value is refused.
 *
 * @param standard false by default, when {@code k} is 1,024 and, oddly, {@code KiB} is 1,000; {@code kb_base=1000} sets it
 */
record FioNumbers(boolean standard) {
    /** Above any drive, and far from overflow when multiplied by a percentage or a count of jobs. */
    static final long MOST_BYTES = 1L << 50;

    private static final Pattern INTEGER = Pattern.compile("\\+?(\\d{1,30})(?:([kmgtp])(ib|i|b)?|b)?");
    private static final Pattern HEXADECIMAL = Pattern.compile("0x(\\p{XDigit}{1,30})");
    private static final Pattern PERCENTAGE = Pattern.compile("(\\d{1,9})%");
    private static final Pattern TIME = Pattern.compile("(\\d{1,30})(us|usec|ms|msec|s|sec|m|h|d)?");

    long count(String text, long least, long most) {
        return within(text, least, most, Long::toString);
    }

    long bytes(String text, long least, long most) {
        return within(text, least, most, Sizes::format);
    }

    private long within(String text, long least, long most, LongFunction<String> format) {
        BigInteger value = integer(text.strip().toLowerCase(Locale.ROOT));
        if (value.compareTo(BigInteger.valueOf(least)) < 0 || value.compareTo(BigInteger.valueOf(most)) > 0) {
            throw new BadInputException("it must be from " + format.apply(least) + " to " + format.apply(most));
        }
        return value.longValue();
    }

    int blockSize(String text) {
        return (int) bytes(text, 1, Sizes.LARGEST_REQUEST_BYTES);
    }

    /** Of an entry such as {@code 4k/60}, split at its slash; zero if it has none. */
    int percentAfterSlash(String... entry) {
        return entry.length == 1 || entry[1].isBlank() ? 0 : (int) count(entry[1], 0, 100);
    }

    BytesOrPercent amount(String text) {
        Matcher percentage = PERCENTAGE.matcher(text);
        return percentage.matches()
                ? new BytesOrPercent(count(percentage.group(1), 0, 100), true)
                : new BytesOrPercent(bytes(text, 0, MOST_BYTES), false);
    }

    private BigInteger integer(String text) {
        if (text.startsWith("(")) {
            // Within arithmetic, kb_base has no effect.
            return Arithmetic.evaluate(text, unit -> new FioNumbers(false).integer("1" + unit));
        }
        Matcher hexadecimal = HEXADECIMAL.matcher(text);
        if (hexadecimal.matches()) {
            return new BigInteger(hexadecimal.group(1), 16);
        }
        Matcher integer = INTEGER.matcher(text);
        if (!integer.matches()) {
            throw new BadInputException(
                    text.matches(".*\\w\\s*[-+*/^].*")
                            ? "fio works out arithmetic only in parentheses, as in (3*4k)"
                            : "write a whole number of 0 or more, perhaps with k, m, g or t, such as 4k");
        }
        int power = integer.group(2) == null ? 0 : "kmgtp".indexOf(integer.group(2)) + 1;
        int kilo = "ib".equals(integer.group(3)) == standard ? 1024 : 1000;
        return new BigInteger(integer.group(1))
                .multiply(BigInteger.valueOf(kilo).pow(power));
    }

    /** A time, which is in {@code bare} units if it names none. */
    static long nanos(String text, TimeUnit bare) {
        String plain = text.strip().toLowerCase(Locale.ROOT);
        Matcher time = TIME.matcher(plain.startsWith("(") ? evaluateTime(plain, bare) : plain);
        if (!time.matches()) {
            throw new BadInputException("write a whole number, perhaps with us, ms, s, m, h or d, such as 30s");
        }
        TimeUnit unit = switch (requireNonNullElse(time.group(2), "")) {
            case "us", "usec", "sec" -> TimeUnit.MICROSECONDS;
            case "ms", "msec" -> TimeUnit.MILLISECONDS;
            case "s" -> TimeUnit.SECONDS;
            case "m" -> TimeUnit.MINUTES;
            case "h" -> TimeUnit.HOURS;
            case "d" -> TimeUnit.DAYS;
            default -> bare;
        };
        BigInteger nanos = new BigInteger(time.group(1)).multiply(BigInteger.valueOf(unit.toNanos(1)));
        if (nanos.compareTo(BigInteger.valueOf(TimeUnit.DAYS.toNanos(365))) > 0) {
            throw new BadInputException("a year is the most");
        }
        return nanos.longValue();
    }

    /** With any unit in it, an expression's bare numbers are microseconds. */
    private static String evaluateTime(String expression, TimeUnit bare) {
        BigInteger value = Arithmetic.evaluate(expression, unit -> BigInteger.valueOf(nanos("1" + unit, bare) / 1000));
        if (!expression.matches(".*[\\d)]\\s*[umshd].*")) {
            return value.toString();
        } else if (value.mod(BigInteger.valueOf(bare.toMicros(1))).signum() != 0) {
            throw new BadInputException("fio would cut this to whole seconds; write the time without arithmetic");
        }
        return value + "us";
    }
}
