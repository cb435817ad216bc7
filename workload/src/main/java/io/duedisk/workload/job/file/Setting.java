package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One {@code name=value} line of a job file. A complaint quotes the line as it was written, never what a variable held.
 *
 * @param key the option's name, with an alias resolved
 * @param value with its variables replaced; null for a bare name
 * @param unsetVariable the first that was missing from the environment, or empty
 */
public record Setting(
        String file,
        int line,
        String written,
        String key,
        @Nullable String value,
        String unsetVariable) {
    public BadInputException refusal(String cause) {
        return new BadInputException(remark(cause
                + (unsetVariable.isEmpty()
                        ? ""
                        : " (" + Printable.quote(unsetVariable) + " is not set in the environment)")));
    }

    public String remark(String text) {
        return file + ":" + line + ": " + Printable.quote(written) + ": " + text;
    }

    public String text() {
        return value == null ? "" : value;
    }

    /** For the names of modes and engines. */
    String keyword() {
        return text().toLowerCase(Locale.ROOT);
    }

    <T> T parse(Function<String, T> parser) {
        if (text().isEmpty()) {
            throw refusal("it needs a value");
        }
        try {
            return parser.apply(text());
        } catch (BadInputException e) {
            throw refusal(Printable.cause(e));
        }
    }

    /** A bare name is true. */
    boolean isOn() {
        return value == null
                || parse(text -> switch (text) {
                    case "0" -> false;
                    case "1" -> true;
                    default -> throw new BadInputException("write 0 or 1");
                });
    }
}
