package io.duedisk.platform.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Counts and rates. */
public final class Numbers {
    private static final double HIGHEST_RATE = 1e7;

    private Numbers() {}

    public static int parseCount(String text, int least, int most) {
        try {
            int count = Integer.parseInt(text.strip());
            if (count >= least && count <= most) {
                return count;
            }
        } catch (NumberFormatException e) {
            // The message below serves for this too.
        }
        throw new BadInputException(Printable.quote(text) + " is not a whole number from " + least + " to " + most);
    }

    /** Events a second. */
    public static double parseRate(String text) {
        try {
            double rate = new BigDecimal(text.strip()).doubleValue();
            if (rate >= 0 && rate <= HIGHEST_RATE) {
                return rate;
            }
        } catch (NumberFormatException e) {
            // The message below serves for this too.
        }
        throw new BadInputException(
                Printable.quote(text) + " is not a rate; write a number a second from 0 to " + format(HIGHEST_RATE));
    }

    /** Without an exponent or trailing zeros. */
    public static String format(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** With this many decimals, whatever the locale. */
    public static String format(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    /** To this many significant digits. */
    public static double round(double value, int digits) {
        return new BigDecimal(value, new MathContext(digits)).doubleValue();
    }

    /** Milliseconds from nanoseconds, or MB from bytes, exactly. */
    public static String millions(long value) {
        return BigDecimal.valueOf(value, 6).stripTrailingZeros().toPlainString();
    }
}
