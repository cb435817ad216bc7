package io.duedisk.workload;

import java.util.Locale;

/** What a request does. */
public enum Op {
    READ,
    WRITE,
    FLUSH;

    private final String label = name().toLowerCase(Locale.ROOT);

    public String label() {
        return label;
    }
}
