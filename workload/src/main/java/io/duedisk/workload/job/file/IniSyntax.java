package io.duedisk.workload.job.file;

import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The syntax of a job file: sections, comments and includes. */
final class IniSyntax {
    private static final Pattern COMMENT = Pattern.compile("[;#].*", Pattern.DOTALL);
    private static final Pattern INCLUDE = Pattern.compile("include\\s+(.+)", Pattern.CASE_INSENSITIVE);
    private static final int MOST_INCLUDES = 256;

    private final SectionsBuilder sections;
    private final Optional<Path> folder;
    private boolean inSection;
    private int includes;

    private IniSyntax(SectionsBuilder sections, Optional<Path> folder) {
        this.sections = sections;
        this.folder = folder;
    }

    /** Only files within {@code folder} may be included, so a job file from elsewhere can show the content of no other. */
    static void read(JobText text, Optional<Path> folder, SectionsBuilder sections) {
        new IniSyntax(sections, folder).read(text, null);
    }

    private void read(JobText text, @Nullable Path included) {
        for (int number = 1; number <= text.lines().size(); number++) {
            String line = COMMENT.matcher(text.line(number)).replaceFirst("").strip();
            Matcher include = INCLUDE.matcher(line);
            if (line.isEmpty()) {
                continue;
            }
            if (line.startsWith("[")) {
                if (included != null) {
                    throw text.error(number, "as in fio, an included file holds only options, and no section");
                }
                open(text, number, line);
            } else if (!inSection) {
                throw text.error(
                        number,
                        Printable.quote(line) + " comes before any section, such as [global]"
                                + (line.contains(" -") || line.startsWith("-")
                                        ? "; a command line must start with fio or sudo fio"
                                        : ""));
            } else if (include.matches()) {
                include(new Setting(text.name(), number, line, "include", include.group(1), ""), included);
            } else {
                sections.add(sections.parse(text, number, line, line));
            }
        }
    }

    private void open(JobText text, int number, String line) {
        String name = line.endsWith("]") ? line.substring(1, line.length() - 1).strip() : "";
        if (name.isEmpty()) {
            throw text.error(number, Printable.quote(line) + " is not a section's name in brackets");
        }
        sections.open(new Setting(text.name(), number, line, "name", name, ""));
        inSection = true;
    }

    private void include(Setting line, @Nullable Path from) {
        Path root = folder.orElseThrow(() -> line.refusal("only a job file in a folder can include another"));
        if (++includes > MOST_INCLUDES) {
            throw line.refusal("there are over " + MOST_INCLUDES + " includes; does a file include itself?");
        }
        try {
            Path file = from == null ? root.resolve(line.text()) : from.resolveSibling(line.text());
            if (!Files.isRegularFile(file) || !file.toRealPath().startsWith(root.toRealPath())) {
                throw line.refusal("there is no such file within the job file's own folder, and no other is opened");
            }
            JobText text;
            try (InputStream in = Files.newInputStream(file)) {
                text = JobText.read(Printable.line(file.toString()), in);
            }
            read(text, file);
        } catch (IOException | InvalidPathException e) {
            throw line.refusal("cannot read it: " + Printable.cause(e));
        }
    }
}
