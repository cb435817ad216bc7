package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.workload.Op;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One job's settings, the global ones first. The last of a name wins.
 *
 * @param heading the line that opens it, whose value is its name
 * @param warnings takes what its author may not expect
 */
record Section(Setting heading, List<Setting> settings, Consumer<String> warnings) {
    /** The last setting of any of these options. */
    Optional<Setting> find(String... keys) {
        List<String> wanted = List.of(keys);
        return settings.stream()
                .filter(setting -> wanted.contains(setting.key()))
                .reduce((earlier, later) -> later);
    }

    /** The line to quote in a message about an option: the one that sets it, or else the heading. */
    Setting lineOf(String... keys) {
        return find(keys).orElse(heading);
    }

    BadInputException refusal(String key, String cause) {
        return lineOf(key).refusal(cause);
    }

    void warn(String key, String text) {
        warn(lineOf(key), text);
    }

    void warn(Setting line, String text) {
        warnings.accept(line.remark(text));
    }

    boolean has(String... keys) {
        return find(keys).isPresent();
    }

    boolean isOn(String key) {
        return find(key).map(Setting::isOn).orElse(false);
    }

    <T> T get(String key, Function<String, T> parser, T otherwise) {
        return find(key).map(setting -> setting.parse(parser)).orElse(otherwise);
    }

    /** One of some keywords, of which the first is the default. */
    String choice(String key, String... keywords) {
        return get(
                key,
                text -> Stream.of(keywords)
                        .filter(text::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(() -> new BadInputException("write " + String.join(" or ", keywords))),
                keywords[0]);
    }

    long count(String key, long least, long most, long otherwise) {
        return get(key, text -> numbers().count(text, least, most), otherwise);
    }

    int countFor(String key, Op op, int least, int most, int otherwise) {
        return forDirection(key, op, text -> (int) numbers().count(text, least, most))
                .orElse(otherwise);
    }

    FioNumbers numbers() {
        return new FioNumbers(choice("kb_base", "1024", "1000").equals("1000"));
    }

    /**
     * An option of the form {@code reads,writes,trims}. The last value given serves for those after it, and an empty one
     * leaves what an earlier line set.
     */
    <T> Optional<T> forDirection(String key, Op op, Function<String, T> parser) {
        Optional<T> found = Optional.empty();
        for (Setting setting : settings) {
            if (setting.key().equals(key)) {
                Optional<T> value = setting.parse(text -> {
                    String[] parts = text.split(",", -1);
                    if (parts.length > 3) {
                        throw new BadInputException("give at most three values: for reads, writes and trims");
                    }
                    String part = parts[op == Op.READ ? 0 : Math.min(1, parts.length - 1)].strip();
                    return part.isEmpty() ? Optional.<T>empty() : Optional.of(parser.apply(part));
                });
                found = value.isPresent() ? value : found;
            }
        }
        return found;
    }
}
