package io.duedisk.drive;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The {@code key = value} or {@code key: value} lines of a profile, in lower case. Every error names its file and line. */
final class ProfileFields {
    /** With the byte-order marks of joined files, and the Ctrl-Z with which DOS tools end them. */
    private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Z}\\uFEFF\\u200B\\x1a]+");

    private record Field(int line, String value) {}

    private final String source;
    private final Map<String, Field> fields = new LinkedHashMap<>();
    private final List<String> doubts = new ArrayList<>();

    ProfileFields(String source, String text) {
        this.source = source;
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            add(i + 1, lines.get(i));
        }
    }

    private void add(int line, String text) {
        if (text.indexOf(0) >= 0) {
            throw error(line, "this is not text; a profile is lines of key = value");
        }
        String content = BLANKS.matcher(text.split("#", 2)[0]).replaceAll(" ").strip();
        if (content.isEmpty()) {
            return;
        }
        String[] parts = content.toLowerCase(Locale.ROOT).split(" ?[=:] ?", 2);
        if (parts.length < 2 || parts[0].isEmpty()) {
            throw error(line, Printable.quote(content) + " is not key = value; a comment starts with #");
        }
        String key = parts[0].replace('_', '-').replace(' ', '-');
        Field earlier = fields.putIfAbsent(key, new Field(line, parts[1].replaceFirst("^([\"'])(.*)\\1$", "$2")));
        if (earlier != null) {
            throw error(line, Printable.quote(key) + " was given already, on line " + earlier.line());
        }
    }

    boolean has(String key) {
        return fields.containsKey(key);
    }

    long countOf(List<String> keys) {
        return keys.stream().filter(this::has).count();
    }

    void allowOnly(List<String> keys, List<String> firmwareKeys, String form) {
        fields.forEach((key, field) -> {
            if (!keys.contains(key) && !firmwareKeys.contains(key)) {
                throw error(
                        field.line(),
                        Printable.quote(key) + " is not a key of " + form + ", which has " + String.join(", ", keys)
                                + (firmwareKeys.isEmpty()
                                        ? ""
                                        : ", and for the firmware " + String.join(", ", firmwareKeys)));
            }
        });
    }

    <T> Optional<T> optional(String key, Function<String, T> parser) {
        try {
            return Optional.ofNullable(fields.get(key)).map(field -> parser.apply(field.value()));
        } catch (BadInputException e) {
            throw error(key, Printable.cause(e));
        }
    }

    <T> T required(String key, Function<String, T> parser) {
        return optional(key, parser).orElseThrow(() -> error(key + " is missing"));
    }

    /** About one key, which may have been left to its default. */
    BadInputException error(String key, String cause) {
        Field field = fields.get(key);
        return field == null ? error(key + ": " + cause) : error(field.line(), key + ": " + cause);
    }

    /** Questions the value of a key that the profile gives. */
    void doubt(String key, String cause) {
        doubts.add(source + ":" + Objects.requireNonNull(fields.get(key)).line() + ": " + key + ": " + cause);
    }

    List<String> doubts() {
        return List.copyOf(doubts);
    }

    BadInputException error(String cause) {
        return new BadInputException(source + ": " + cause);
    }

    private BadInputException error(int line, String cause) {
        return new BadInputException(source + ":" + line + ": " + cause);
    }
}
