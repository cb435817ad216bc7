package io.duedisk.workload.trace.format;

import static java.util.stream.Collectors.toSet;

import io.duedisk.platform.text.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** How a format says what a request does. */
public final class OpCodes {
    enum Meaning {
        READ,
        WRITE,
        /** A known command that moves no data to replay, such as a flush or a trim. */
        OTHER,
        UNKNOWN
    }

    private static final Pattern RWBS_LETTERS = Pattern.compile("[rwdnfz][rwdnfeabsmuzoc]{0,8}");
    private static final Pattern HEXADECIMAL = Pattern.compile("\\p{XDigit}{1,8}");

    /** READ and WRITE in 6, 10, 12 and 16 bytes, and WRITE AND VERIFY. */
    private static final Set<Integer> SCSI_READS = Set.of(0x08, 0x28, 0xa8, 0x88);

    private static final Set<Integer> SCSI_WRITES = Set.of(0x0a, 0x2a, 0xaa, 0x8a, 0x2e, 0xae, 0x8e);

    private static final List<String> READ_WORDS = List.of("r", "read");
    private static final List<String> WRITE_WORDS = List.of("w", "write");
    private static final List<String> OTHER_WORDS = List.of("flush", "sync", "trim", "discard");

    static final OpCodes WORDS = of(READ_WORDS, WRITE_WORDS, OTHER_WORDS);
    static final OpCodes ONE_IS_WRITE = of(List.of("0"), List.of("1"), List.of());
    static final OpCodes RWBS = new OpCodes("Linux's flags, such as R, RA or WS", OpCodes::rwbs);
    static final OpCodes SCSI = new OpCodes("a SCSI opcode in hexadecimal, such as 28 or 2a", OpCodes::scsi);
    static final OpCodes DISKSIM_FLAGS =
            new OpCodes("flags in hexadecimal, of which the lowest bit means a read", OpCodes::diskSimFlags);

    /** For a table that the user describes. One digit is no opcode here, as 0 and 1 are used both ways round. */
    private static final OpCodes USUAL = new OpCodes(
            "read, write, Linux's flags or a SCSI opcode; give --read-codes and --write-codes", OpCodes::usual);

    private final String expectation;
    private final Function<String, Meaning> meaning;

    private OpCodes(String expectation, Function<String, Meaning> meaning) {
        this.expectation = expectation;
        this.meaning = meaning;
    }

    /** From {@code --read-codes} and its companions, any of which may be empty. */
    public static OpCodes given(List<String> reads, List<String> writes, List<String> others) {
        if (!reads.isEmpty() || !writes.isEmpty()) {
            return of(reads.isEmpty() ? READ_WORDS : reads, writes.isEmpty() ? WRITE_WORDS : writes, others);
        }
        Set<String> skipped = others.stream().map(OpCodes::normalise).collect(toSet());
        return new OpCodes(
                USUAL.expectation, code -> skipped.contains(code) ? Meaning.OTHER : USUAL.meaning.apply(code));
    }

    private static OpCodes of(List<String> readCodes, List<String> writeCodes, List<String> others) {
        Map<String, Meaning> codes = new HashMap<>();
        Map.of(Meaning.READ, readCodes, Meaning.WRITE, writeCodes, Meaning.OTHER, others)
                .forEach((op, given) -> given.forEach(code -> define(codes, code, op)));
        return new OpCodes(
                String.join(", ", readCodes) + " for a read, or " + String.join(", ", writeCodes) + " for a write",
                code -> codes.getOrDefault(code, Meaning.UNKNOWN));
    }

    private static void define(Map<String, Meaning> codes, String code, Meaning op) {
        Meaning earlier = codes.put(normalise(code), op);
        if (earlier != null && earlier != op) {
            throw new BadInputException("--read-codes, --write-codes and --skip-codes share a code; give each its own");
        }
    }

    Meaning decode(String cell) {
        return meaning.apply(normalise(cell));
    }

    String expectation() {
        return expectation;
    }

    private static String normalise(String cell) {
        String code = cell.strip().toLowerCase(Locale.ROOT);
        // A data frame saves whole numbers with a fraction.
        return code.substring(code.startsWith("0x") ? 2 : 0, code.length() - (code.endsWith(".0") ? 2 : 0));
    }

    private static Meaning usual(String code) {
        Meaning word = WORDS.meaning.apply(code);
        if (word != Meaning.UNKNOWN) {
            return word;
        }
        return code.length() == 2 && HEXADECIMAL.matcher(code).matches() ? scsi(code) : rwbs(code);
    }

    /** An optional F for a flush before it, the operation, and then letters that change nothing here. */
    private static Meaning rwbs(String code) {
        if (!RWBS_LETTERS.matcher(code).matches()) {
            return Meaning.UNKNOWN;
        }
        if (code.contains("z")) {
            // ZA appends to a zone. WZ writes zeroes without moving data, and the others manage zones.
            return code.matches("f?za.*") ? Meaning.WRITE : Meaning.OTHER;
        }
        return code.contains("d")
                ? Meaning.OTHER
                : code.contains("w") ? Meaning.WRITE : code.contains("r") ? Meaning.READ : Meaning.OTHER;
    }

    private static Meaning scsi(String code) {
        if (code.length() > 2 || !HEXADECIMAL.matcher(code).matches()) {
            return Meaning.UNKNOWN;
        }
        int opcode = Integer.parseInt(code, 16);
        return SCSI_READS.contains(opcode)
                ? Meaning.READ
                : SCSI_WRITES.contains(opcode) ? Meaning.WRITE : Meaning.OTHER;
    }

    private static Meaning diskSimFlags(String code) {
        if (!HEXADECIMAL.matcher(code).matches()) {
            return Meaning.UNKNOWN;
        }
        return (Long.parseLong(code, 16) & 1) == 1 ? Meaning.READ : Meaning.WRITE;
    }
}
