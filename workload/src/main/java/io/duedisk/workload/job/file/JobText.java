package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Encodings;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/**
 * The lines of a job file, free of what editors and terminals leave in them.
 *
 * @param name for messages
 */
record JobText(String name, List<String> lines) {
    /** Far above any real file, so a wrong one is refused before it is read whole. */
    private static final int MOST_CHARS = 1 << 20;

    private static final int LONGEST_LINE = 8192;

    /** A joined file's byte-order mark, a zero-width space, DOS's Ctrl-Z, and a terminal's colour codes. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\x1A]|\\x1B\\[[\\d;]*+m");

    static JobText read(String name, InputStream source) throws IOException {
        char[] chars = new char[MOST_CHARS + 1];
        int length = IOUtils.read(Encodings.reader(source), chars);
        if (length > MOST_CHARS) {
            throw new BadInputException(name + ": this is too long for a job file; a trace goes with --trace");
        }
        String plain =
                INVISIBLE.matcher(new String(chars, 0, length)).replaceAll("").replace('\u00a0', ' ');
        JobText text = new JobText(name, plain.lines().map(String::strip).toList());
        for (int number = 1; number <= text.lines.size(); number++) {
            if (text.line(number).indexOf('\0') >= 0) {
                throw text.error(number, "this is not text");
            } else if (text.line(number).length() > LONGEST_LINE) {
                throw text.error(number, "the line is over " + LONGEST_LINE + " characters long");
            }
        }
        return text;
    }

    /** Numbered from 1. */
    String line(int number) {
        return lines.get(number - 1);
    }

    BadInputException error(int line, String cause) {
        return new BadInputException(name + ":" + line + ": " + cause);
    }
}
