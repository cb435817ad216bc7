package io.duedisk.tools.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.platform.cli.Cli;
import io.duedisk.tools.Duedisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual and the help in step with the commands. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern COMMAND =
            Pattern.compile("(?:^\\./|`\\./|^  )duedisk ([a-z][^`#&>\\n]*)", Pattern.MULTILINE);
    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]*))?\\)");

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                    Stream.of(ROOT.resolve("README.md")),
                    docs.filter(page -> page.toString().endsWith(".md")))
                    .toList()
                    .stream();
        }
    }

    @Test
    void everyExampleIsACommandThatExists() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path page : pages().toList()) {
            text.append(Files.readString(page).replace("\\\n", ""));
        }
        Duedisk.commandLine()
                .getSubcommands()
                .values()
                .forEach(command -> text.append(String.join(
                                        "\n",
                                        command.getCommandSpec().usageMessage().footer())
                                .replace("%%", "%"))
                        .append('\n'));
        List<String> examples = COMMAND.matcher(text)
                .results()
                .map(found -> found.group(1).strip())
                .toList();
        assertThat(examples).hasSizeGreaterThan(40).allSatisfy(line -> {
            String[] args = line.split(" +");
            assertThat(Cli.configure(Duedisk.commandLine(args)).parseArgs(args).hasSubcommand())
                    .as(line)
                    .isTrue();
        });
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Path page) throws IOException {
        for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
            }
        }
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }
}
