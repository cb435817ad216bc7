package io.duedisk.tools.trace;

import io.duedisk.text.BadInputException;
import io.duedisk.text.Printable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a table keeps each part of a request, and in what units.
 *
 * @param columns each field's column, as a name in the header or a number from 1
 * @param shape for a table that needs no header, what each cell of a row looks like: see {@link #fits}
 */
public record Layout(
        Map<Field, String> columns,
        long timeUnitNanos,
        long offsetUnitBytes,
        long lengthUnitBytes,
        Set<String> readCodes,
        Set<String> writeCodes,
        String shape) {

    public enum Field {
        TIME,
        OP,
        OFFSET,
        LENGTH,
        DEVICE,
        DEADLINE;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean isRequired() {
            return this != DEVICE && this != DEADLINE;
        }
    }

    public static final Set<String> READ_CODES = Set.of("r", "read");
    public static final Set<String> WRITE_CODES = Set.of("w", "write");

    static final int SECTOR_BYTES = 512;

    static final Layout OWN = new Layout(
            Map.of(
                    Field.TIME,
                    "time_ms",
                    Field.OP,
                    "op",
                    Field.OFFSET,
                    "offset",
                    Field.LENGTH,
                    "length",
                    Field.DEADLINE,
                    "deadline_ms"),
            1_000_000,
            1,
            1,
            READ_CODES,
            WRITE_CODES,
            "");

    /** Times are Windows file times, in ticks of 100 ns. A device is a host and a disk number. */
    static final Layout MSR =
            new Layout(numbered("1", "4", "5", "6", "2+3"), 100, 1, 1, READ_CODES, WRITE_CODES, "ntnonnn");

    static final Layout SPC = new Layout(
            numbered("5", "4", "2", "3", "1"), 1_000_000_000, SECTOR_BYTES, 1, READ_CODES, WRITE_CODES, "nnnon*");

    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9.,]*[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?");

    static Layout diskSim(long timeUnitNanos) {
        return new Layout(
                numbered("1", "5", "3", "4", "2"),
                timeUnitNanos,
                SECTOR_BYTES,
                SECTOR_BYTES,
                Set.of("1"),
                Set.of("0"),
                "nnnno");
    }

    /** From {@code --columns} and its companions. */
    public static Layout of(
            Map<String, String> named,
            long timeUnitNanos,
            long offsetUnitBytes,
            long lengthUnitBytes,
            List<String> readCodes,
            List<String> writeCodes) {
        Map<Field, String> columns = new EnumMap<>(Field.class);
        named.forEach((key, column) -> columns.put(field(key), column.strip()));
        for (Field field : Field.values()) {
            if (field.isRequired() && !columns.containsKey(field)) {
                throw new BadInputException("--columns lacks " + field.label() + "=COLUMN");
            }
        }
        if (!Collections.disjoint(codes(readCodes), codes(writeCodes))) {
            throw new BadInputException("--read-codes and --write-codes share a code; give each its own");
        }
        return new Layout(
                columns, timeUnitNanos, offsetUnitBytes, lengthUnitBytes, codes(readCodes), codes(writeCodes), "");
    }

    private static Field field(String key) {
        return Stream.of(Field.values())
                .filter(field -> field.label().equalsIgnoreCase(key.strip()))
                .findAny()
                .orElseThrow(() -> new BadInputException("--columns: " + Printable.quote(key)
                        + " is not one of time, op, offset, length, device, deadline"));
    }

    private static Set<String> codes(List<String> codes) {
        return codes.stream().map(code -> code.strip().toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    private static Map<Field, String> numbered(String time, String op, String offset, String length, String device) {
        return Map.of(Field.TIME, time, Field.OP, op, Field.OFFSET, offset, Field.LENGTH, length, Field.DEVICE, device);
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    boolean isOp(String cell) {
        String code = cell.toLowerCase(Locale.ROOT);
        return readCodes.contains(code) || writeCodes.contains(code);
    }

    /** In the shape, n is a number, o a read or write code, t any text, and a final * allows further cells. */
    boolean fits(List<String> cells) {
        String fixed = shape.replace("*", "");
        if (cells.size() < fixed.length() || cells.size() > mostCells()) {
            return false;
        }
        return IntStream.range(0, fixed.length()).allMatch(i -> switch (fixed.charAt(i)) {
            case 'n' -> isNumber(cells.get(i));
            case 'o' -> isOp(cells.get(i));
            default -> true;
        });
    }

    int mostCells() {
        return shape.isEmpty() || shape.endsWith("*") ? Integer.MAX_VALUE : shape.length();
    }
}
