package io.duedisk.tools.report;

import com.github.mustachejava.DefaultMustacheFactory;
import io.duedisk.tools.console.Table;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A page of tables and charts in one file. The template escapes all text. */
public final class HtmlPage implements Page {
    private final String title;

    private final List<Map<String, Object>> blocks = new ArrayList<>();

    public HtmlPage(String title) {
        this.title = title;
    }

    @Override
    public void heading(String text) {
        blocks.add(Map.of("heading", text));
    }

    @Override
    public void paragraph(List<String> sentences) {
        blocks.add(Map.of("paragraph", Map.of("sentences", sentences)));
    }

    @Override
    public void code(String introduction, List<String> lines) {
        paragraph(List.of(introduction));
        blocks.add(Map.of("code", String.join("\n", lines)));
    }

    /** The first row is the heading. A cell that reads "holds" or "does not hold" is coloured. */
    @Override
    public void table(Table table) {
        List<Map<String, ?>> rows = table.rows().stream()
                .<Map<String, ?>>map(row -> Map.of("cells", cells(table, row)))
                .toList();
        blocks.add(Map.of("table", Map.of("head", rows.get(0), "rows", rows.subList(1, rows.size()))));
    }

    private static List<Map<String, String>> cells(Table table, List<String> row) {
        return IntStream.range(0, row.size())
                .mapToObj(i -> Map.of("text", row.get(i), "style", table.isText(i) ? styleOf(row.get(i)) : "figure"))
                .toList();
    }

    private static String styleOf(String text) {
        return text.matches("holds|does not hold") ? text.replace(' ', '-') : "";
    }

    public void chart(Plot plot) throws IOException {
        chart(plot, Charts.png(plot));
    }

    public void chart(Plot plot, byte[] png) {
        String alt = plot.title() + ": " + plot.yAxis() + " against " + plot.xAxis();
        blocks.add(Map.of("chart", Map.of("alt", alt, "png", Base64.getEncoder().encodeToString(png))));
    }

    public void write(Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            new DefaultMustacheFactory("io/duedisk/tools/report")
                    .compile("page.mustache")
                    .execute(out, Map.of("title", title, "blocks", blocks));
        }
    }
}
