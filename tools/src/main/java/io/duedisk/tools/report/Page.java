package io.duedisk.tools.report;

import io.duedisk.tools.console.Table;
import java.util.List;

/** Where a report goes: a terminal, or a page for a browser. */
public interface Page {
    void heading(String text);

    /** Each sentence has a line of its own. */
    void paragraph(List<String> sentences);

    /** Lines to be copied as they are. */
    void code(String introduction, List<String> lines);

    void table(Table table);
}
