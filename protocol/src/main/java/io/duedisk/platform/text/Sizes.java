package io.duedisk.platform.text;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes such as {@code 4096}, {@code 4k} or {@code 4KiB}. As in fio, every prefix is a power of 1,024. */
public final class Sizes {
    public static final int PAGE_BYTES = 4096;

    /** The most that one read or write can move, on the wire and in the scheduler. */
    public static final int LARGEST_REQUEST_BYTES = 32 * 1024 * 1024;

    private static final Pattern FORM = Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([kmgt])i?)?b?");
    private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB");

    private Sizes() {}

    public static long parseBytes(String text) {
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!form.matches()) {
            throw new BadInputException(Printable.quote(text) + " is not a size; write one such as 4096, 4k or 256KiB");
        }
        int power = form.group(2) == null ? 0 : "kmgt".indexOf(form.group(2)) + 1;
        try {
            return new BigDecimal(form.group(1))
                    .multiply(BigDecimal.valueOf(1L << (10 * power)))
                    .longValueExact();
        } catch (ArithmeticException e) {
            throw new BadInputException(Printable.quote(text) + " is too large, or not a whole number of bytes");
        }
    }

    /** Rounded to one decimal, for people to read. */
    public static String format(long bytes) {
        int power = Math.min(UNITS.size() - 1, (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10);
        return Numbers.format(Math.round(10.0 * bytes / (1L << (10 * power))) / 10.0) + UNITS.get(power);
    }
}
