package io.duedisk.platform.text;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The names of classes: labels under which requests are counted. A name has no effect on scheduling. */
public final class ClassNames {
    /** Of the requests that name none. */
    public static final String DEFAULT = "default";

    /** Each class costs histograms in a report and series in the metrics. */
    public static final int MOST_CLASSES = 32;

    public static final int LONGEST_BYTES = 64;

    /** A spreadsheet takes a cell that starts with one of these for a formula. */
    private static final String FORMULA_STARTS = "=+-@";

    private ClassNames() {}

    /** Returns {@code name}, if a class can have it. */
    public static String check(String name) {
        byte[] bytes = name.getBytes(UTF_8);
        if (name.isEmpty() || bytes.length > LONGEST_BYTES) {
            throw refusal(name, "has 1 to " + LONGEST_BYTES + " bytes");
        }
        if (!Printable.line(name).equals(name) || !new String(bytes, UTF_8).equals(name) || name.contains("\uFFFD")) {
            throw refusal(name, "is printable UTF-8 text");
        }
        if (!name.strip().equals(name) || FORMULA_STARTS.indexOf(name.charAt(0)) >= 0) {
            throw refusal(name, "has no space at its ends, and starts with none of " + FORMULA_STARTS);
        }
        return name;
    }

    private static BadInputException refusal(String name, String rule) {
        return new BadInputException(Printable.quote(name) + " cannot be a class; a class's name " + rule);
    }
}
