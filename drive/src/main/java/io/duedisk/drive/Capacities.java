package io.duedisk.drive;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Capacities as data sheets give them: a TB is 10¹² bytes, and only a TiB is 2⁴⁰. */
public final class Capacities {
    private static final Pattern FORM = Pattern.compile("(.*?) ?(?:([kmgt])(i?)b?|b|bytes)?");
    private static final List<String> UNITS = List.of("B", "kB", "MB", "GB", "TB");
    private static final long LEAST_BYTES = 1_000_000;
    private static final long MOST_BYTES = 1_000_000_000_000_000L;

    private Capacities() {}

    /** From lower case. */
    public static long parseBytes(String text) {
        Matcher form = FORM.matcher(text);
        if (form.matches()) {
            int power = form.group(2) == null ? 0 : "kmgt".indexOf(form.group(2)) + 1;
            double unit = StrictMath.pow("i".equals(form.group(3)) ? 1024 : 1000, power);
            double amount = power == 0 ? Quantities.whole(form.group(1)) : Quantities.decimal(form.group(1));
            long bytes = Math.round(amount * unit);
            if (bytes >= LEAST_BYTES && bytes <= MOST_BYTES) {
                return bytes;
            }
        }
        throw new BadInputException(
                Printable.quote(text) + " is not a capacity from 1 MB to 1000 TB; write one such as 8 TB or 450 GB");
    }

    /** The number without its unit. */
    static String amountOf(String text) {
        Matcher form = FORM.matcher(text);
        return form.matches() ? form.group(1) : text;
    }

    /** To three figures. */
    public static String format(long bytes) {
        BigDecimal rounded = BigDecimal.valueOf(bytes).round(new MathContext(3));
        int power = Math.min(UNITS.size() - 1, (rounded.precision() - rounded.scale() - 1) / 3);
        return rounded.movePointLeft(3 * power).stripTrailingZeros().toPlainString() + " " + UNITS.get(power);
    }
}
