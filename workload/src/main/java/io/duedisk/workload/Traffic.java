package io.duedisk.workload;

import io.duedisk.platform.text.Durations;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a workload, open-loop or closed. A driver takes the {@link #next} request when it is due, and reports each
 * that has {@link #finished}, which may make another due. The run is over when nothing is due or outstanding. Times
 * count from its start, and one thread makes every call.
 */
public interface Traffic extends Arrivals {
    /** When to send the {@link #next} request; {@link Durations#NEVER} if there is none, unless one finishes. */
    long dueNanos();

    /** A request that {@link #next} gave was answered, however that went. */
    default void finished(Arrival request, long nanos) {}

    /** When a class's runtime ended, which at a low rate is well after its last request. */
    default long ranUntilNanos(String className) {
        return 0;
    }

    /**
     * What a reader of the finished run's results must know, such as that a job never started. They hold no measured
     * figure, so those of several runs can be merged.
     */
    default List<String> notes() {
        return List.of();
    }

    /** Each request is sent at its scheduled time, however many are outstanding. */
    static Traffic openLoop(Arrivals arrivals) {
        return new Traffic() {
            private final Backlog backlog = new Backlog();
            private @Nullable Arrival upcoming = arrivals.next();

            @Override
            public long dueNanos() {
                return upcoming == null ? Durations.NEVER : upcoming.timeNanos();
            }

            @Override
            public @Nullable Arrival next() {
                Arrival due = upcoming;
                if (due != null) {
                    backlog.sent(due);
                    upcoming = arrivals.next();
                }
                return due;
            }

            @Override
            public void finished(Arrival request, long nanos) {
                backlog.finished(request);
            }

            @Override
            public List<String> notes() {
                return backlog.notes().toList();
            }
        };
    }

    /** This traffic up to a count and a time, whichever comes first. */
    default Traffic limit(long count, long durationNanos) {
        Traffic source = this;
        return new Traffic() {
            private long left = count;

            @Override
            public long dueNanos() {
                long due = source.dueNanos();
                return left > 0 && due <= durationNanos ? due : Durations.NEVER;
            }

            @Override
            public @Nullable Arrival next() {
                if (dueNanos() == Durations.NEVER) {
                    return null;
                }
                left--;
                return source.next();
            }

            @Override
            public void finished(Arrival request, long nanos) {
                source.finished(request, nanos);
            }

            @Override
            public long ranUntilNanos(String className) {
                return left > 0 ? Math.min(durationNanos, source.ranUntilNanos(className)) : 0;
            }

            @Override
            public List<String> notes() {
                return source.notes();
            }
        };
    }
}
