package io.duedisk.drive;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers in a profile, in lower case. Each may be followed by its unit, as a data sheet prints it. */
final class Quantities {
    private static final double MB_PER_MIB = 1.048576;
    private static final Pattern DECIMAL = Pattern.compile("\\d{1,19}(?:[.,]\\d{0,19})?|\\.\\d{1,19}");
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}(?:[,_' ]\\d{3}){1,5}");

    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[1-9]\\d{0,2}(?:\\.\\d{3}){1,5}");
    private static final Pattern ROUGHLY = Pattern.compile("^(?:up to|[<≤~≈]) ?");
    private static final Pattern RPM = Pattern.compile("(.*?) ?(k?)[ -]?(?:rpm)?(?:[ -]?class)?");
    private static final Pattern GIGABITS = Pattern.compile("(.*?) ?(?:gb/s|gbit/s|gbps)");

    private Quantities() {}

    /** A number with a decimal point or comma, or NaN. */
    static double decimal(String text) {
        if (!DECIMAL.matcher(text).matches()) {
            return Double.NaN;
        }
        return Double.parseDouble(text.contains(",") ? unambiguous(text).replace(',', '.') : text);
    }

    /** One point or comma before three digits marks the decimals in some countries, and the thousands in others. */
    static String unambiguous(String text) {
        if (text.matches("[1-9]\\d{0,2}[.,]\\d{3}")) {
            String small = Numbers.format(Double.parseDouble(text.replace(',', '.')));
            throw new BadInputException(
                    Printable.quote(text) + " could mean " + (small.equals(text) ? small + "0" : small) + " or "
                            + text.replaceAll("\\D", "") + "; write one of those");
        }
        return text;
    }

    /** A whole number, with or without thousands separators, or NaN. */
    static double whole(String text) {
        boolean grouped = GROUPED.matcher(text).matches()
                || (GROUPED_BY_POINTS.matcher(text).matches() && !text.matches("\\d+\\.000"));
        double value = decimal(grouped ? text.replaceAll("\\D", "") : text);
        return value == Math.rint(value) ? value : Double.NaN;
    }

    static int count(String text, int least, int most) {
        return (int) within(text, whole(text), least, most, "a whole number");
    }

    static int rpm(String text) {
        Matcher form = RPM.matcher(text);
        String number = form.matches() ? form.group(1) : text;
        boolean inThousands = GROUPED_BY_POINTS.matcher(number).matches()
                || (form.matches() && !form.group(2).isEmpty());
        double rpm = inThousands ? Math.rint(1000 * decimal(number)) : whole(number);
        return (int) within(text, rpm, 60, 100_000, "a whole number");
    }

    static int heads(String text) {
        return count(text, 1, 255);
    }

    /** From milliseconds. */
    static long nanos(String text) {
        return nanos(text, 1000);
    }

    static long nanos(String text, int mostMillis) {
        return Math.round(1e6 * within(text, decimal(withoutUnit(text, "ms|msec")), 0, mostMillis, "a time in ms"));
    }

    /** From MB. */
    static long cacheBytes(String text) {
        double megabytes = decimal(withoutUnit(text, "mi?b")) * (text.contains("mib") ? MB_PER_MIB : 1);
        return Math.round(1e6 * within(text, megabytes, 0, 4096, "a size in MB"));
    }

    static boolean isOn(String text) {
        return switch (text) {
            case "on", "yes", "true", "enabled", "1" -> true;
            case "off", "no", "false", "disabled", "0" -> false;
            default -> throw new BadInputException(Printable.quote(text) + " is neither on nor off");
        };
    }

    /** From MB/s, or from MiB/s if it says so. */
    static long bytesPerSecond(String text) {
        double megabytes = decimal(withoutUnit(text, "mi?b ?/ ?s(?:ec)?")) * (text.contains("mib") ? MB_PER_MIB : 1);
        return Math.round(1e6 * within(text, megabytes, 0.1, 100_000, "a rate in MB/s"));
    }

    /** Also from an interface's Gbit/s. SATA and SAS send ten bits for each byte. */
    static long busBytesPerSecond(String text) {
        Matcher gigabits = GIGABITS.matcher(text);
        return gigabits.matches()
                ? Math.round(1e8 * within(text, decimal(gigabits.group(1)), 1, 1000, "a rate in Gbit/s"))
                : bytesPerSecond(text);
    }

    static double perSecond(String text) {
        return within(text, decimal(withoutUnit(text, "iops")), 1, 10_000, "a number a second");
    }

    private static String withoutUnit(String text, String unitPattern) {
        return ROUGHLY.matcher(text).replaceFirst("").replaceFirst(" ?(?:" + unitPattern + ")$", "");
    }

    private static double within(String text, double value, double least, double most, String what) {
        if (value >= least && value <= most) {
            return value;
        }
        throw new BadInputException(Printable.quote(text) + " is not " + what + " from " + Numbers.format(least)
                + " to " + Numbers.format(most));
    }
}
