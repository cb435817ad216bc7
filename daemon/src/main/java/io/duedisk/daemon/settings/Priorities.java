package io.duedisk.daemon.settings;

import static java.util.stream.Collectors.joining;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Printable;
import java.util.Collections;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The I/O priorities that the user has given to classes. They come before a job file's or a connection's own. */
public record Priorities(SortedMap<String, Priority> byClass) {
    static final Priorities NONE = new Priorities(Collections.emptySortedMap());

    /** A class's name may hold commas and equals signs. */
    private static final Pattern ENTRY = Pattern.compile("\\G(.+?)=(rt|be|idle)(?:,(?!$)|$)", Pattern.CASE_INSENSITIVE);

    /** Adds {@code video=rt,scrub=idle}; or forgets them all, given {@code auto}. */
    Priorities with(String text) {
        if (text.equalsIgnoreCase(Settings.AUTO)) {
            return NONE;
        }
        SortedMap<String, Priority> merged = new TreeMap<>(byClass);
        int end = 0;
        for (Matcher entry = ENTRY.matcher(text); entry.find(); end = entry.end()) {
            merged.put(
                    ClassNames.check(entry.group(1)),
                    Priority.valueOf(entry.group(2).toUpperCase(Locale.ROOT)));
        }
        if (end == 0 || end < text.length()) {
            throw new BadInputException(
                    Printable.quote(text.substring(end)) + " is not CLASS=rt, CLASS=be or CLASS=idle");
        } else if (merged.size() > ClassNames.MOST_CLASSES) {
            throw new BadInputException(
                    "at most " + ClassNames.MOST_CLASSES + " classes can have one; set it to auto to start again");
        }
        return new Priorities(Collections.unmodifiableSortedMap(merged));
    }

    /** As {@link #with} reads it. */
    String label() {
        return byClass.isEmpty()
                ? Settings.AUTO
                : byClass.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + Settings.label(entry.getValue()))
                        .collect(joining(","));
    }

    public Priority of(String className, Priority otherwise) {
        return byClass.isEmpty() ? otherwise : byClass.getOrDefault(className, otherwise);
    }
}
