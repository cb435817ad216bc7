package io.duedisk.drive;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.util.regex.Pattern;

/** The numbers in a profile, in lower case. Each may be followed by the unit that its key names. */
final class Quantities {
    private static final Pattern DECIMAL = Pattern.compile("\\d{1,19}(?:[.,]\\d{0,19})?|\\.\\d{1,19}");
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}(?:[,_' ]\\d{3}){1,5}");

    private Quantities() {}

    /** A number with a decimal point or comma, or NaN. */
    static double decimal(String text) {
        if (!DECIMAL.matcher(text).matches()) {
            return Double.NaN;
        }
        if (GROUPED.matcher(text).matches()) {
            throw new BadInputException(Printable.quote(text) + " could mean " + text.replace(',', '.') + " or "
                    + text.replace(",", "") + "; write one of those");
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    /** A whole number, with or without thousands separators, or NaN. */
    static double whole(String text) {
        double value = decimal(GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text);
        return value == Math.rint(value) ? value : Double.NaN;
    }

    static int count(String text, int least, int most) {
        return (int) within(text, whole(text), least, most, "a whole number");
    }

    static int rpm(String text) {
        return count(withoutUnit(text, "rpm"), 60, 100_000);
    }

    static int heads(String text) {
        return count(text, 1, 255);
    }

    /** From milliseconds. */
    static long nanos(String text) {
        return nanos(text, 1000);
    }

    static long nanos(String text, int mostMillis) {
        return Math.round(1e6 * within(text, decimal(withoutUnit(text, "ms")), 0, mostMillis, "a time in ms"));
    }

    /** From MB. */
    static long cacheBytes(String text) {
        return Math.round(1e6 * within(text, decimal(withoutUnit(text, "mb")), 0, 4096, "a size in MB"));
    }

    static boolean isOn(String text) {
        return switch (text) {
            case "on", "yes", "true", "enabled", "1" -> true;
            case "off", "no", "false", "disabled", "0" -> false;
            default -> throw new BadInputException(Printable.quote(text) + " is neither on nor off");
        };
    }

    /** From MB/s. */
    static long bytesPerSecond(String text) {
        return Math.round(1e6 * within(text, decimal(withoutUnit(text, "mb/s")), 0.1, 100_000, "a rate in MB/s"));
    }

    static double perSecond(String text) {
        return within(text, decimal(withoutUnit(text, "iops")), 1, 10_000, "a number a second");
    }

    private static String withoutUnit(String text, String unit) {
        return text.endsWith(unit)
                ? text.substring(0, text.length() - unit.length()).strip()
                : text;
    }

    private static double within(String text, double value, double least, double most, String what) {
        if (value >= least && value <= most) {
            return value;
        }
        throw new BadInputException(Printable.quote(text) + " is not " + what + " from " + Numbers.format(least)
                + " to " + Numbers.format(most));
    }
}
