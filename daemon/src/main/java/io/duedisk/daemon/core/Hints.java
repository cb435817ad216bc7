package io.duedisk.daemon.core;

/** What the drive is told about each command. The two kinds exclude each other, as they do on a real drive. */
public enum Hints {
    NONE,
    /** Whether it is of the {@code rt} priority. */
    NCQ_PRIORITY,
    /** Its request's deadline, as a command duration limit. */
    CDL
}
