package io.duedisk.tools.report;

import io.duedisk.tools.console.Table;
import java.io.PrintWriter;
import java.util.List;

/** A report on a terminal, with a blank line between its parts. */
public final class TextPage implements Page {
    private final PrintWriter out;
    private boolean needsGap;

    public TextPage(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void heading(String text) {
        paragraph(List.of(text));
        needsGap = false;
    }

    @Override
    public void paragraph(List<String> sentences) {
        beginPart();
        sentences.forEach(out::println);
    }

    @Override
    public void code(String introduction, List<String> lines) {
        paragraph(List.of(introduction));
        lines.forEach(line -> out.println("  " + line));
    }

    @Override
    public void table(Table table) {
        beginPart();
        table.print(out);
    }

    private void beginPart() {
        if (needsGap) {
            out.println();
        }
        needsGap = true;
    }
}
