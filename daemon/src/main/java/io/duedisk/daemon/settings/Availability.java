package io.duedisk.daemon.settings;

import java.util.Locale;

/** Where a user can have a policy with its settings. */
public enum Availability {
    LINUX("Linux has it"),
    DAEMON("the daemon can do it on a real drive"),
    FIRMWARE("only a drive's firmware could do it, as it needs the platter's angle");

    private final String meaning;

    Availability(String meaning) {
        this.meaning = meaning;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String meaning() {
        return meaning;
    }
}
