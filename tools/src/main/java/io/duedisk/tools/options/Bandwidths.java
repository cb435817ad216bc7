package io.duedisk.tools.options;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the values of an option such as {@code --floor scrub=20MB/s}. */
final class Bandwidths {
    private static final Pattern BANDWIDTH = Pattern.compile("(\\d{1,12}(?:\\.\\d{0,9})?|\\.\\d{1,9}) ?([kKMG]i?)?B/s");

    private Bandwidths() {}

    /** In MB/s. */
    static Map<String, Double> byClass(String option, List<String> values) {
        Map<String, Double> byClass = new LinkedHashMap<>();
        for (String value : values) {
            PerClassValue given = PerClassValue.parse(value);
            String name = given.className()
                    .orElseThrow(() -> new BadInputException(option + ": " + Printable.quote(value)
                            + " names no class; write one such as scrub=20MB/s"));
            double bandwidth = BadInputException.naming(option, given.value(), Bandwidths::megabytesPerSecond);
            if (byClass.put(name, bandwidth) != null) {
                throw new BadInputException(option + " is given twice for the class " + Printable.quote(name));
            }
        }
        return byClass;
    }

    /** The unit is required and its case matters, as Mb/s would be bits. */
    private static double megabytesPerSecond(String text) {
        Matcher bandwidth = BANDWIDTH.matcher(text.strip());
        if (!bandwidth.matches() || Double.parseDouble(bandwidth.group(1)) == 0) {
            throw new BadInputException(
                    Printable.quote(text) + " is not a bandwidth above zero; write one such as 20MB/s or 512KiB/s");
        }
        String prefix = Objects.requireNonNullElse(bandwidth.group(2), " ").toUpperCase(Locale.ROOT);
        double bytes = Math.pow(prefix.endsWith("I") ? 1024 : 1000, " KMG".indexOf(prefix.charAt(0)));
        return Double.parseDouble(bandwidth.group(1)) * bytes / 1e6;
    }
}
