package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Encodings;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The syntax of a job file: sections, comments and variables. It gives each job the global settings above it. */
final class IniReader {
    /** Far above any real file, so a wrong one is refused before it is read whole. */
    private static final int MOST_CHARS = 1 << 20;

    private static final int LONGEST_LINE = 8192;
    private static final Pattern COMMENT = Pattern.compile("[;#].*", Pattern.DOTALL);
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*+)}");
    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w-]*");

    /** Editors leave these: a joined file's byte-order mark, a zero-width space, and DOS's Ctrl-Z. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\x1A]");

    private final String file;
    private final UnaryOperator<@Nullable String> environment;
    private final List<Setting> globals = new ArrayList<>();
    private final List<Section> jobs = new ArrayList<>();
    private @Nullable List<Setting> current;

    private IniReader(String file, UnaryOperator<@Nullable String> environment) {
        this.file = file;
        this.environment = environment;
    }

    static List<Section> read(String file, InputStream source, UnaryOperator<@Nullable String> environment)
            throws IOException {
        char[] text = new char[MOST_CHARS + 1];
        int length = IOUtils.read(Encodings.reader(source), text);
        if (length > MOST_CHARS) {
            throw new BadInputException(file + ": this is too long for a job file; a trace goes with --trace");
        }
        IniReader reader = new IniReader(file, environment);
        int number = 0;
        for (String line : new String(text, 0, length).lines().toList()) {
            reader.take(++number, line);
        }
        if (reader.jobs.isEmpty()) {
            throw new BadInputException(file + ": there is no job in it; start one with a line such as [reader]");
        }
        return reader.jobs;
    }

    private void take(int number, String raw) {
        if (raw.indexOf('\0') >= 0) {
            throw error(number, "this is not text");
        }
        String line = COMMENT.matcher(INVISIBLE.matcher(raw).replaceAll(""))
                .replaceFirst("")
                .replace('\u00a0', ' ')
                .strip();
        if (line.length() > LONGEST_LINE) {
            throw error(number, "the line is over " + LONGEST_LINE + " characters long");
        } else if (line.startsWith("[")) {
            openSection(number, line);
        } else if (!line.isEmpty()) {
            if (current == null) {
                throw error(number, Printable.quote(line) + " comes before any section, such as [global]");
            }
            current.add(setting(number, line));
        }
    }

    private void openSection(int number, String line) {
        String name = line.endsWith("]") ? line.substring(1, line.length() - 1).strip() : "";
        if (name.isEmpty()) {
            throw error(number, Printable.quote(line) + " is not a section's name in brackets");
        }
        // As in fio, any name that starts so is global, and changes only the jobs after it.
        if (name.startsWith("global")) {
            current = globals;
            return;
        }
        if (name.equalsIgnoreCase("global")) {
            throw error(
                    number, "fio would run " + Printable.quote(line) + " as a job; write [global], or another name");
        }
        if (jobs.size() == JobFile.MOST_JOBS) {
            throw error(number, "a file has at most " + JobFile.MOST_JOBS + " jobs");
        }
        if (globals.size() > JobFile.MOST_JOBS) {
            throw error(number, "a file has at most " + JobFile.MOST_JOBS + " global options");
        }
        current = new ArrayList<>(globals);
        jobs.add(new Section(new Setting(file, number, line, "name", name, ""), current));
    }

    private Setting setting(int number, String line) {
        List<String> unset = new ArrayList<>();
        String expanded = VARIABLE.matcher(line).replaceAll(variable -> {
            String value = environment.apply(variable.group(1));
            if (value == null) {
                unset.add(variable.group(1));
            }
            return Matcher.quoteReplacement(requireNonNullElse(value, ""));
        });
        String[] parts = expanded.split("=", 2);
        String name = parts[0].strip().toLowerCase(Locale.ROOT);
        Setting setting = new Setting(
                file,
                number,
                line,
                KnownOptions.resolveAlias(name),
                parts.length == 1 ? null : parts[1].strip(),
                unset.isEmpty() ? "" : unset.get(0));
        if (name.matches("include(\\s.*)?")) {
            throw setting.refusal("a job file opens no other; paste that file's lines here");
        }
        if (!NAME.matcher(name).matches()) {
            throw setting.refusal("this is not an option; write name=value, one to a line");
        }
        return setting;
    }

    private BadInputException error(int line, String cause) {
        return new BadInputException(file + ":" + line + ": " + cause);
    }
}
