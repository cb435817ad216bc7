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

    /** Whole, unless it is absurdly long, since the user is to type it back. */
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
