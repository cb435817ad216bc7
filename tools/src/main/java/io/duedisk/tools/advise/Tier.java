package io.duedisk.tools.advise;

import java.util.Locale;

/** How far a user is willing to go. Scripts rely on the labels and on this order. */
enum Tier {
    LINUX_DEFAULT("Linux as shipped"),
    LINUX_TUNED("Linux, tuned"),
    LINUX_HINTS("if the drive has hints"),
    DAEMON("duedisk's daemon"),
    FIRMWARE("planning firmware");

    private final String title;

    Tier(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
