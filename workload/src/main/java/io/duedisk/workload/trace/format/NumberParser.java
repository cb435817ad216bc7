package io.duedisk.workload.trace.format;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.source.TraceText;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's numbers, with or without thousands separators. A file has one decimal mark. Where 1,234 could be a
 * fraction or a thousand, some other number in the file has to settle that.
 */
final class NumberParser {
    private static final Pattern WHOLE = Pattern.compile("\\+?(\\d{1,18})(?:[.,]0*)?");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX](\\p{XDigit}{1,15})");
    private static final Pattern UNGROUPED =
            Pattern.compile("[-+]?(?=[.,]?\\d)\\d{0,24}([.,])?\\d{0,24}(?:[eE][-+]?\\d{1,2})?");
    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'\u2019 _])\\d{3}(?:\\1\\d{3}){0,7}(?:(?!\\1)([.,])\\d{0,24})?");
    private static final char NO_MARK = 0;
    private static final int MOST_PLAIN_DIGITS = 18;
    private static final long MOST_BYTES = 1L << 50;

    private final TraceText text;
    private final char usualMark;
    private char mark;
    private boolean settled;
    private @Nullable BadInputException doubt;

    NumberParser(TraceText text, Separator separator, @Nullable Character statedMark) {
        this.text = text;
        usualMark = separator == Separator.SEMICOLON ? ',' : '.';
        mark = statedMark == null ? NO_MARK : statedMark;
        settled = statedMark != null;
    }

    static boolean isNumber(String cell) {
        return isPlainDigits(cell)
                || (!cell.isEmpty()
                        && cell.charAt(0) <= '9'
                        && (UNGROUPED.matcher(cell).matches()
                                || GROUPED.matcher(cell).matches()
                                || HEXADECIMAL.matcher(cell).matches()));
    }

    /** A number's digits without any separators or zeros after the mark, or -1: enough to judge its size by. */
    static long roughly(String cell) {
        if (isPlainDigits(cell)) {
            return Long.parseLong(cell);
        }
        String digits = GROUPED.matcher(cell).matches() ? cell.replaceAll("\\D", "") : cell.replaceFirst("[.,]0*$", "");
        return isPlainDigits(digits) ? Long.parseLong(digits) : -1;
    }

    private static boolean isPlainDigits(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
                return false;
            }
        }
        return !cell.isEmpty() && cell.length() <= MOST_PLAIN_DIGITS;
    }

    /** Takes the decimal mark from a cell that is still to be read, if it is the first to show one. */
    void learnFrom(String cell, boolean whole) {
        if (!settled && !isPlainDigits(cell)) {
            mark = markShownBy(cell, whole);
            settled = mark != NO_MARK;
        }
    }

    /** A cell that is still to be read, by the mark that is known so far. A fault in it is reported when its row is read. */
    BigDecimal peek(String cell) {
        Matcher grouped = GROUPED.matcher(cell);
        boolean thousands =
                grouped.matches() && (settled ? grouped.group(1).charAt(0) != mark : !cell.matches(".*[.,]\\d{3}"));
        String plain = (thousands ? cell.replace(grouped.group(1), "") : cell).replace(',', '.');
        return UNGROUPED.matcher(plain).matches() ? new BigDecimal(plain) : BigDecimal.ZERO;
    }

    /** A count of units, as bytes. */
    long bytes(String what, String cell, long unitBytes) {
        long units = isPlainDigits(cell) ? Long.parseLong(cell) : whole(what, cell);
        if (units > MOST_BYTES / unitBytes) {
            throw error(what, cell, "is beyond 1 PiB; check its unit");
        }
        return units * unitBytes;
    }

    private long whole(String what, String cell) {
        Matcher hexadecimal = HEXADECIMAL.matcher(cell);
        if (hexadecimal.matches()) {
            return Long.parseLong(hexadecimal.group(1), 16);
        }
        Matcher whole = WHOLE.matcher(GROUPED.matcher(cell).matches() ? normalise(what, cell, true) : cell);
        if (!whole.matches()) {
            throw error(what, cell, "is not a whole number of 0 or more, with all its digits");
        }
        return Long.parseLong(whole.group(1));
    }

    /** A time in units, as nanoseconds. */
    BigDecimal nanos(String what, String cell, BigDecimal unitNanos) {
        if (isPlainDigits(cell)) {
            return BigDecimal.valueOf(Long.parseLong(cell)).multiply(unitNanos);
        }
        // The usual case, without the patterns.
        int point = cell.indexOf('.');
        if (settled
                && mark == '.'
                && point > 0
                && isPlainDigits(cell.substring(0, point))
                && isPlainDigits(cell.substring(point + 1))) {
            return new BigDecimal(cell).multiply(unitNanos);
        }
        String plain = normalise(what, cell, false);
        if (!UNGROUPED.matcher(plain).matches()) {
            throw error(what, cell, "is not a plain number; remove any unit");
        }
        BigDecimal units = new BigDecimal(plain);
        if (units.scale() < 0) {
            throw error(what, cell, "may have been rounded by a spreadsheet; save it with all its digits");
        }
        return units.multiply(unitNanos);
    }

    /** Without thousands separators, and with a point for its decimal mark. */
    private String normalise(String what, String cell, boolean whole) {
        Matcher grouped = GROUPED.matcher(cell);
        char separator = grouped.matches() ? grouped.group(1).charAt(0) : NO_MARK;
        char shown = markShownBy(cell, whole);
        if (shown != NO_MARK) {
            settle(what, cell, shown);
        } else if (!settled && (separator == '.' || separator == ',')) {
            assume(what, cell, separator, whole);
        }
        if (separator == NO_MARK || separator == mark) {
            return cell.replace(',', '.');
        }
        text.remarks().note("took '" + separator + "' for a thousands separator");
        return cell.replace(String.valueOf(separator), "").replace(',', '.');
    }

    /** The decimal mark that a file with this cell in it must have, if only one will do. */
    private static char markShownBy(String cell, boolean whole) {
        Matcher grouped = GROUPED.matcher(cell);
        if (!grouped.matches()) {
            return cell.indexOf('.') >= 0 == cell.indexOf(',') >= 0 ? NO_MARK : cell.indexOf('.') >= 0 ? '.' : ',';
        }
        if (grouped.group(2) != null) {
            return grouped.group(2).charAt(0);
        }
        char separator = grouped.group(1).charAt(0);
        boolean thousands = cell.lastIndexOf(separator) > grouped.start(1) || (whole && !cell.endsWith("000"));
        return thousands && (separator == '.' || separator == ',') ? otherMark(separator) : NO_MARK;
    }

    private static char otherMark(char mark) {
        return mark == '.' ? ',' : '.';
    }

    private void settle(String what, String cell, char shown) {
        if (mark != NO_MARK && mark != shown) {
            throw error(
                    what,
                    cell,
                    "has '" + (cell.indexOf(shown) >= 0 ? shown + "' for a decimal mark" : mark + "' between thousands")
                            + ", but the file's decimal mark "
                            + (settled
                                    ? "is '" + mark + "'; write all its numbers one way"
                                    : "was taken to be '" + mark + "'; give --decimal-mark '" + shown + "'"));
        }
        mark = shown;
        settled = true;
    }

    /** Takes the likelier meaning. That is doubtful if it makes a size a fraction, or goes against the file's locale. */
    private void assume(String what, String cell, char separator, boolean whole) {
        if (mark == NO_MARK) {
            mark = whole ? usualMark : separator;
        }
        if (doubt == null && (whole ? separator == mark : separator != usualMark || separator != mark)) {
            doubt = error(
                    what,
                    cell,
                    "could be a fraction or thousands; give --decimal-mark '" + separator + "' for a fraction, or '"
                            + otherMark(separator) + "' for thousands");
        }
    }

    /** To be called at the end of the file. */
    void checkUnambiguous() {
        if (doubt != null && !settled) {
            throw doubt;
        }
    }

    private BadInputException error(String what, String cell, String complaint) {
        return text.error(what + " " + Printable.quote(cell) + " " + complaint);
    }
}
