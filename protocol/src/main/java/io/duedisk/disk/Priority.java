package io.duedisk.disk;

/**
 * Linux's I/O priority classes, the highest first. Only {@code mq-deadline} and a drive's NCQ priority act on them.
 */
public enum Priority {
    /** Real time: {@code ionice -c 1}. */
    RT,
    /** Best effort: the default. */
    BE,
    /** Served when nothing else is outstanding: {@code ionice -c 3}. */
    IDLE
}
