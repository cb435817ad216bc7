package io.duedisk.daemon.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.Completion;
import io.duedisk.drive.model.DriveModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A core on the paper's disk, moved by hand in virtual time. Accesses read as "r500", "w20", "sync" or "punch". */
public final class Rig {
    public static final DiskModel DISK = DiskModel.PAPER;
    public static final long NO_DEADLINE = -1;

    private final Map<Integer, byte[]> tracks = new HashMap<>();
    private final Scheduler core;
    private Settings settings = Settings.DEFAULT.with(Map.of("max-wait", "off"));
    private final Mechanics mechanics;
    private final DriveModel<Access> drive;
    private Access current;
    private Timing timing;
    private long now;

    /** With the head on {@code head}, and settings as for {@code admin set}; max-wait is off unless given. */
    public Rig(int head, String... changes) {
        this(PaperMechanics.DEFAULT, head, changes);
    }

    /** On another disk, where only {@link #readAt} and {@link #current} make sense. */
    public Rig(Mechanics mechanics, int head, String... changes) {
        this.mechanics = mechanics;
        drive = new DriveModel<>(mechanics, head);
        core = new Scheduler(mechanics, head, settings.newRules(mechanics), Journal.NONE, List.of(), 0);
        set(changes);
    }

    public void set(String... changes) {
        settings = settings.with(Settings.parseChanges(List.of(changes)));
        core.configure(settings.newRules(mechanics), now);
    }

    public <T extends Request> T submit(T request) {
        core.submit(request, now);
        return request;
    }

    public Read read(int track, long budgetMs) {
        return submit(new Read(DISK.startOf(track) + 4096, 8, nanos(budgetMs), false, any -> {}));
    }

    /** A page on any disk. */
    public Read readOnTrack(int track, long budgetMs) {
        return readAt(mechanics.layout().startOf(track), 4096, budgetMs, false);
    }

    public Read read(int track, Priority priority) {
        Read read = new Read(mechanics.layout().startOf(track), 8, Request.NEVER, false, any -> {});
        read.prioritize(priority);
        return submit(read);
    }

    public long wakeMs() {
        return NANOSECONDS.toMillis(core.wakeNanos());
    }

    public void reads(int... trackNumbers) {
        IntStream.of(trackNumbers).forEach(track -> read(track, NO_DEADLINE));
    }

    public Read readAt(long offset, long length, long budgetMs, boolean drop) {
        return submit(new Read(offset, length, nanos(budgetMs), drop, any -> {}));
    }

    public Write write(int track) {
        return writeAt(DISK.startOf(track), "x", false);
    }

    public void writes(int... trackNumbers) {
        IntStream.of(trackNumbers).forEach(this::write);
    }

    public Write writeAt(long offset, String text, boolean durable) {
        return submit(new Write(offset, text.length(), Write.Source.of(text.getBytes(UTF_8)), 0, durable, any -> {}));
    }

    public Flush flush() {
        return submit(new Flush(Request.NEVER, any -> {}));
    }

    public void abort(Request request) {
        core.abort(request, Status.UNAVAILABLE, "gone", now);
    }

    public void pass(long millis) {
        now += nanos(millis);
    }

    public long nowMs() {
        return NANOSECONDS.toMillis(now);
    }

    public Levels levels() {
        return core.levels(now);
    }

    /** Dispatches, and returns what; or "idle". */
    public String start() {
        current = core.dispatch(now);
        if (current == null) {
            return "idle";
        }
        if (current.command() != null) {
            drive.submit(current, current.command(), now);
        }
        return !current.kind().movesArm()
                ? current.kind().name().toLowerCase(Locale.ROOT)
                : (current.kind() == Access.Kind.READ ? "r" : "w")
                        + mechanics.layout().trackOf(current.offset());
    }

    public Access current() {
        return current;
    }

    /** Dispatches until the drive is full or the policy holds back, and returns what. */
    public String fill() {
        return Stream.generate(this::start)
                .takeWhile(access -> !access.equals("idle"))
                .collect(joining(" "));
    }

    /** Of the access that ended last. */
    public Timing timing() {
        return timing;
    }

    /** The drive ends one, which becomes {@link #current}. */
    private void awaitDrive() {
        if (current != null && current.command() == null) {
            timing = Timing.instant(mechanics.restingAt(0), now);
            return;
        }
        Completion<Access> completion = null;
        while (completion == null) {
            now = Math.max(now, drive.nextEventNanos());
            completion = drive.poll(now);
        }
        current = completion.tag();
        timing = completion.timing();
    }

    public void finish() {
        awaitDrive();
        byte[] track = tracks.computeIfAbsent(
                DISK.trackOf(current.offset()),
                any -> ".".repeat(DISK.trackBytes()).getBytes(UTF_8));
        int start = (int) (current.offset() % DISK.trackBytes());
        System.arraycopy(current.data(), 0, track, start, current.data().length);
        core.complete(
                current,
                timing,
                current.kind() == Access.Kind.READ
                        ? Arrays.copyOfRange(track, start, start + (int) current.length())
                        : new byte[0],
                now);
    }

    public void fail() {
        awaitDrive();
        core.fail(current, Status.IO_ERROR, "no space left", now);
    }

    public String step() {
        String access = start();
        if (current != null) {
            finish();
        }
        return access;
    }

    /** Serves everything, and returns the order. */
    public String drain() {
        return Stream.generate(this::step)
                .takeWhile(access -> !access.equals("idle"))
                .limit(1000)
                .collect(joining(" "));
    }

    private static long nanos(long millis) {
        return millis == NO_DEADLINE ? Request.NEVER : MILLISECONDS.toNanos(millis);
    }
}
