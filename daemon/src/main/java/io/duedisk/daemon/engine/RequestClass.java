package io.duedisk.daemon.engine;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.ClassNames;

/**
 * The class and the priority that a connection has given its requests.
 *
 * @param name as the client gave it, by which the settings may override the priority
 * @param countedAs its label in the metrics, which is {@code other} once there are too many
 */
public record RequestClass(String name, String countedAs, Priority priority) {
    public static final RequestClass DEFAULT = new RequestClass(ClassNames.DEFAULT, ClassNames.DEFAULT, Priority.BE);

    public RequestClass with(Priority other) {
        return new RequestClass(name, countedAs, other);
    }
}
