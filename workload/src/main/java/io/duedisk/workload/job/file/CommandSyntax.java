package io.duedisk.workload.job.file;

import io.duedisk.platform.text.Printable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pasted fio command line. Each {@code --name} opens a job, and the options before the first are global. */
final class CommandSyntax {
    /** Perhaps a prompt, perhaps sudo or time, and fio itself. */
    private static final Pattern COMMAND = Pattern.compile(
            "(?:(?:\\[[^\\]]*+]|\\S+@[^#$%>]*+)?[#$%>]\\s*+)?(?:(?:sudo|time)\\s++(?:-\\w+\\s++)?){0,2}(?:\\S*[/\\\\])?fio(?:\\.exe)?(?=\\s++(?:[-\\\\^`\u2010-\u2015\u2212]|\\S+$))");

    private static final Pattern SECTION = Pattern.compile("\\[[^\\]]*+]\\s*+([;#].*)?");

    /** Options of the program, which change only what it prints or how it sets itself up. */
    private static final Set<String> OF_THE_PROGRAM = KnownOptions.words("""
            output output-format minimal append-terse terse-version bandwidth-log eta eta-interval eta-newline
            status-interval debug readonly warnings-fatal alloc-size max-jobs aux-path idle-prof""");

    /** These never take the next word as their value. */
    private static final Set<String> FLAGS = KnownOptions.words("""
            minimal append-terse bandwidth-log readonly warnings-fatal time_based group_reporting stonewall new_group
            wait_for_previous thread norandommap exitall exitall_on_error zero_buffers refill_buffers hipri fixedbufs
            registerfiles sqthread_poll userspace_reap""");

    private CommandSyntax() {}

    /** Empty if the text is no command line. A line that starts with # is a comment, unless only root's prompt fits. */
    static OptionalInt find(JobText text) {
        List<Integer> commands = IntStream.rangeClosed(1, text.lines().size())
                .filter(number -> COMMAND.matcher(text.line(number)).lookingAt())
                .boxed()
                .toList();
        if (commands.isEmpty()
                || text.lines().stream()
                        .anyMatch(line -> SECTION.matcher(line).matches()
                                && !COMMAND.matcher(line).lookingAt())) {
            return OptionalInt.empty();
        }
        List<Integer> uncommented = commands.stream()
                .filter(number -> !text.line(number).startsWith("#"))
                .toList();
        List<Integer> found = uncommented.isEmpty() ? commands : uncommented;
        if (found.size() > 1) {
            throw text.error(found.get(1), "this is a second fio command; keep one to a file");
        }
        return OptionalInt.of(found.get(0));
    }

    static void read(JobText text, int line, SectionsBuilder sections, Consumer<String> warnings) {
        int column = COMMAND.matcher(text.line(line))
                .results()
                .findFirst()
                .orElseThrow()
                .end();
        List<ShellWords.Word> all = ShellWords.read(text, line, column);
        Deque<ShellWords.Word> words = new ArrayDeque<>(all);
        while (!words.isEmpty()) {
            takeOption(text, words, sections);
        }
        if (!sections.hasJob()) {
            throw text.error(line, "the command has no job; fio needs a --name for each");
        }
        int lastLine = all.get(all.size() - 1).line();
        IntStream.rangeClosed(1, text.lines().size())
                .filter(number -> (number < line || number > lastLine)
                        && !text.line(number).matches("(#|```).*|"))
                .findFirst()
                .ifPresent(number -> warnings.accept(text.name() + ":" + number
                        + ": only the fio command is read, so this line and any others are ignored"));
    }

    private static void takeOption(JobText text, Deque<ShellWords.Word> words, SectionsBuilder sections) {
        ShellWords.Word word = words.remove();
        if (!word.text().startsWith("-")) {
            throw text.error(
                    word.line(),
                    Printable.quote(word.text()) + " is not an option; if it is a job file, give that file to --job");
        }
        String[] parts = word.text().replaceFirst("--?", "").split("=", 2);
        String name = fullName(parts[0]);
        String written = word.text();
        String value = parts.length == 2 ? "=" + parts[1] : "";
        if (value.isEmpty()
                && !FLAGS.contains(name)
                && !words.isEmpty()
                && !words.element().text().startsWith("-")) {
            written += " " + words.element().text();
            value = "=" + words.remove().text();
        }
        Setting setting = sections.parse(text, word.line(), written, name + value);
        if (setting.key().equals("name")) {
            sections.open(setting.parse(any -> setting));
        } else if (!OF_THE_PROGRAM.contains(name)) {
            sections.add(setting);
        }
    }

    /** fio takes the start of a name, if only one name starts so. */
    private static String fullName(String typed) {
        List<String> names = Stream.concat(KnownOptions.names(), OF_THE_PROGRAM.stream())
                .filter(name -> name.startsWith(typed))
                .toList();
        return names.size() == 1 ? names.get(0) : typed;
    }
}
