package io.duedisk.tools.trace;

import io.duedisk.text.BadInputException;
import io.duedisk.text.Printable;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's numbers. A file has one decimal mark. Where its separator leaves open whether 1,234 is a fraction or
 * a thousand, some other number in the file has to settle that.
 */
final class Figures {
    private static final Pattern WHOLE = Pattern.compile("\\+?(\\d{1,18})(?:[.,]0*)?");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX](\\p{XDigit}{1,15})");
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(?=[.,]?\\d)\\d{0,24}([.,])?\\d{0,24}(?:[eE][-+]?\\d{1,2})?");
    private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final TraceText text;
    private final char usualMark;
    private @Nullable Character mark;
    private boolean settled;
    private @Nullable BadInputException doubt;

    Figures(TraceText text, Separator separator, @Nullable Character statedMark) {
        this.text = text;
        usualMark = separator == Separator.SEMICOLON ? ',' : '.';
        mark = statedMark;
        settled = statedMark != null;
    }

    /** A count of units, as bytes. */
    long bytes(long line, String what, String cell, long unitBytes) {
        Matcher whole = WHOLE.matcher(cell);
        Matcher hexadecimal = HEXADECIMAL.matcher(cell);
        long units;
        if (whole.matches() && !COULD_BE_THOUSANDS.matcher(cell).matches()) {
            units = Long.parseLong(whole.group(1));
        } else if (hexadecimal.matches()) {
            units = Long.parseLong(hexadecimal.group(1), 16);
        } else {
            throw text.error(
                    line, what + " " + Printable.quote(cell) + " is not a whole number of 0 or more in plain digits");
        }
        // So that a few thousand devices side by side still fit in a long.
        if (units > (1L << 50) / unitBytes) {
            throw text.error(line, what + " " + Printable.quote(cell) + " is beyond 1 PiB; check its unit");
        }
        return units * unitBytes;
    }

    /** A time in units, as nanoseconds. */
    BigDecimal nanos(long line, String what, String cell, long unitNanos) {
        Matcher decimal = DECIMAL.matcher(cell);
        if (!decimal.matches()) {
            throw text.error(
                    line,
                    what + " " + Printable.quote(cell)
                            + " is not a plain number; remove any unit or thousands separator");
        }
        if (decimal.group(1) != null) {
            noteMark(line, what, cell, decimal.group(1).charAt(0));
        }
        BigDecimal units = new BigDecimal(cell.replace(',', '.'));
        if (units.scale() < 0) {
            throw text.error(
                    line,
                    what + " " + Printable.quote(cell)
                            + " may have been rounded by a spreadsheet; save it with all its digits");
        }
        return units.multiply(BigDecimal.valueOf(unitNanos));
    }

    private void noteMark(long line, String what, String cell, char found) {
        if (mark != null && mark != found) {
            throw text.error(
                    line,
                    what + " " + Printable.quote(cell) + " has '" + found + "', but the file's decimal mark is '" + mark
                            + "'; remove any thousands separators");
        }
        mark = found;
        if (found == usualMark || !COULD_BE_THOUSANDS.matcher(cell).matches()) {
            settled = true;
        } else if (doubt == null) {
            doubt = text.error(
                    line,
                    what + " " + Printable.quote(cell) + " could be a fraction or thousands; give --decimal-mark '"
                            + found + "' if it is a fraction, or else remove the separators");
        }
    }

    /** To be called at the end of the file. */
    void checkUnambiguous() {
        if (doubt != null && !settled) {
            throw doubt;
        }
    }
}
