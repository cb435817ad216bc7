package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits one pasted command into words as a shell would, but runs nothing. */
final class ShellWords {
    /** A shell's variables are left in the form {@code ${NAME}}. */
    record Word(int line, String text) {}

    /** What ends a line that goes on: in sh, cmd.exe and PowerShell. */
    private static final Pattern CONTINUED = Pattern.compile("(\\\\|\\s[\\^`])$");

    /** A comment, a redirection, a pipe, or the start of another command. */
    private static final Pattern END = Pattern.compile("#|\\d?[<>]|[|&;]");

    private static final Pattern ANOTHER_FIO = Pattern.compile("[;&].*\\bfio\\s+-");
    private static final Pattern PART = Pattern.compile(
            "'(?<single>[^']*+)'|\"(?<double>[^\"]*+)\"|\\\\(?<escaped>.)|(?<plain>[^\\s'\"\\\\<>|&;]++)");
    private static final Pattern VARIABLE =
            Pattern.compile("\\$(?!pagesize|mb_memory|ncpus|job(?:name|num)|filenum)(\\w+)");

    private final JobText text;
    private final List<Word> words = new ArrayList<>();

    private ShellWords(JobText text) {
        this.text = text;
    }

    /**
     * The words after {@code column} of a line, and of the lines that continue it. One that starts with a dash does so
     * even with no backslash before it, since web pages lose those.
     */
    static List<Word> read(JobText text, int firstLine, int column) {
        ShellWords reader = new ShellWords(text);
        boolean continued = true;
        for (int number = firstLine; number <= text.lines().size(); number++) {
            String line = plain(text.line(number).substring(number == firstLine ? column : 0));
            if (number > firstLine && (line.isEmpty() || line.startsWith("#"))) {
                continue;
            } else if (!continued && !line.matches("--?[a-zA-Z].*")) {
                break;
            }
            Matcher continuation = CONTINUED.matcher(line);
            continued = continuation.find();
            // An interactive shell prompts for each further line with this.
            reader.split(
                    number, continuation.replaceFirst("").replaceFirst(number > firstLine ? "^> +(?=-)" : "^", ""));
        }
        return reader.words;
    }

    /** Undoes the quotes and dashes of word processors and blogs. */
    private static String plain(String line) {
        return line.replaceAll("[\u2018\u2019]", "'")
                .replaceAll("[\u201c\u201d]", "\"")
                .replaceAll("(?<!\\S)[\u2010-\u2015\u2212]+", "--");
    }

    private void split(int number, String line) {
        Matcher part = PART.matcher(line);
        for (int at = 0; at < line.length(); ) {
            if (Character.isWhitespace(line.charAt(at))) {
                at++;
            } else if (END.matcher(line).region(at, line.length()).lookingAt()) {
                if (line.charAt(at) != '#' && ANOTHER_FIO.matcher(line).find(at)) {
                    throw text.error(number, "this is a second fio command; keep one to a file");
                }
                return;
            } else {
                StringBuilder word = new StringBuilder();
                for (; part.region(at, line.length()).lookingAt(); at = part.end()) {
                    word.append(unquoted(number, part));
                }
                if (at < line.length() && "'\"\\".indexOf(line.charAt(at)) >= 0) {
                    throw text.error(number, "a quote is not closed, or a backslash has nothing after it");
                }
                words.add(new Word(number, word.toString()));
            }
        }
    }

    private String unquoted(int number, Matcher part) {
        if (part.group("single") != null || part.group("escaped") != null) {
            return requireNonNullElse(part.group("single"), part.group("escaped"));
        }
        String expanded = requireNonNullElse(part.group("double"), part.group("plain"));
        if (expanded.contains("$(") || expanded.contains("`")) {
            throw text.error(number, "no shell reads this, so $(...) and `...` are not worked out; write the value");
        }
        return VARIABLE.matcher(expanded).replaceAll("\\${$1}");
    }
}
