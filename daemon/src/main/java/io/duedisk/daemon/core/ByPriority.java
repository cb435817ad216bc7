package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import java.util.function.Function;

/** One value for each priority. */
public record ByPriority<T>(T rt, T be, T idle) {
    public static <T> ByPriority<T> each(Function<Priority, T> valueOf) {
        return new ByPriority<>(valueOf.apply(Priority.RT), valueOf.apply(Priority.BE), valueOf.apply(Priority.IDLE));
    }

    public T of(Priority priority) {
        return priority == Priority.BE ? be : priority == Priority.RT ? rt : idle;
    }
}
