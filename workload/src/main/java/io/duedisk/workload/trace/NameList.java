package io.duedisk.workload.trace;

import io.duedisk.platform.text.Printable;
import java.util.ArrayList;
import java.util.List;

/** Names for a message: the first few, and how many more there are. */
final class NameList {
    private static final int LONGEST_NAME = 300;

    private final List<String> first = new ArrayList<>();
    private final int mostListed;
    private long count;

    NameList(int mostListed) {
        this.mostListed = mostListed;
    }

    /** Kept whole unless it is very long, because the user may have to type it. */
    void add(String name) {
        if (count++ < mostListed) {
            first.add(name.length() > LONGEST_NAME ? Printable.quote(name) : "'" + Printable.line(name) + "'");
        }
    }

    long count() {
        return count;
    }

    @Override
    public String toString() {
        return String.join(" ", first) + (count > first.size() ? " and " + (count - first.size()) + " more" : "");
    }
}
