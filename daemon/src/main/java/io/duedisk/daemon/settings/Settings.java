package io.duedisk.daemon.settings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.core.BufferPolicy;
import io.duedisk.daemon.core.DriveRules;
import io.duedisk.daemon.core.Hints;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.policy.Tuning;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.model.DriveMode;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.Message;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A whole, valid set of scheduler settings.
 *
 * @param bufferPolicy empty for {@code auto}
 * @param expectedWriteRate empty for {@code auto}
 * @param maxWait in nanoseconds; {@link Request#NEVER} for {@code off}, and empty if it was left to its default
 */
public record Settings(
        PolicyKind policy,
        Optional<BufferPolicy> bufferPolicy,
        int bufferSize,
        int spaceThreshold,
        OptionalDouble expectedWriteRate,
        OptionalLong maxWait,
        DriveSettings drive,
        Priorities priorities,
        Tuning tuning) {

    /** The buffer file has a slot for each. */
    public static final int MAX_BUFFER_SIZE = 1024;

    /** The paper's best policy and base values.  */
    public static final Settings DEFAULT = new Settings(
            PolicyKind.FD_SCAN,
            Optional.empty(),
            10,
            1,
            OptionalDouble.empty(),
            OptionalLong.empty(),
            DriveSettings.AUTO,
            Priorities.NONE,
            Tuning.DEFAULT);

    /** The one key that may be given several times, and whose commas do not make a list. */
    public static final String PRIORITY = "priority";

    static final String AUTO = "auto";

    /** The paper bounds no wait. This is as long as mq-deadline lets a write wait. */
    private static final long DEFAULT_MAX_WAIT_NANOS = 5_000_000_000L;

    private static final String ON = "on";
    private static final String OFF = "off";

    /** Each value is good, but they do not go together. A sweep skips these. */
    public static final class ConflictException extends BadInputException {
        private static final long serialVersionUID = 1L;

        ConflictException(String message) {
            super(message);
        }
    }

    public Settings {
        if (bufferPolicy.isPresent() && !policy.accepts(bufferPolicy.get())) {
            throw new ConflictException(policy.label() + " cannot run with buffer-policy " + label(bufferPolicy.get())
                    + (policy.managesWrites()
                            ? ": it manages writes itself; set buffer-policy to auto"
                            : ": writes have no deadlines, so it would never serve them; choose space, time or auto"));
        }
        if (spaceThreshold > bufferSize) {
            throw new ConflictException("space-threshold " + spaceThreshold + " is above buffer-size " + bufferSize
                    + "; lower the one or raise the other");
        }
    }

    /** Reads words of the form {@code KEY=VALUE}. */
    public static Map<String, String> parseChanges(List<String> words) {
        Map<String, String> changes = new LinkedHashMap<>();
        for (String word : words) {
            int equals = word.indexOf('=');
            if (equals < 1) {
                throw new BadInputException(Printable.quote(word) + " is not KEY=VALUE, such as policy=sstf");
            }
            String key = word.substring(0, equals).toLowerCase(Locale.ROOT).replace('_', '-');
            if (key.equals(PRIORITY)) {
                changes.merge(key, word.substring(equals + 1), (earlier, later) -> earlier + "," + later);
            } else if (changes.put(key, word.substring(equals + 1)) != null) {
                throw new BadInputException(Printable.quote(key) + " is set twice; give it once");
            }
        }
        return changes;
    }

    /** These settings with all of the changes made, or an exception that says why not. */
    public Settings with(Map<String, String> changes) {
        Map<String, String> text = toMap();
        for (String key : changes.keySet()) {
            if (!text.containsKey(key)) {
                throw new BadInputException("unknown setting " + Printable.quote(key) + "; choose among "
                        + String.join(", ", text.keySet()));
            }
        }
        text.putAll(changes);
        return new Settings(
                PolicyKind.parse(requireNonNull(text.get("policy"))),
                read(text, "buffer-policy", Settings::parseBufferPolicy),
                count(text, "buffer-size", 1, MAX_BUFFER_SIZE),
                count(text, "space-threshold", 1, MAX_BUFFER_SIZE),
                read(
                        text,
                        "expected-write-rate",
                        value -> value.equals(AUTO)
                                ? OptionalDouble.empty()
                                : OptionalDouble.of(Numbers.parseRate(value))),
                changes.containsKey("max-wait") ? read(text, "max-wait", Settings::parseMaxWait) : maxWait,
                new DriveSettings(
                        read(text, "queue-depth", Settings::parseQueueDepth),
                        read(
                                text,
                                "write-cache",
                                value -> choose(value, List.of(AUTO, ON, OFF), name -> name)
                                                .equals(AUTO)
                                        ? Optional.empty()
                                        : Optional.of(value.equals(ON))),
                        read(text, "hints", value -> choose(value, List.of(Hints.values()), Settings::label))),
                changes.containsKey(PRIORITY)
                        ? BadInputException.naming(
                                PRIORITY, changes.get(PRIORITY).strip(), priorities::with)
                        : priorities,
                Tuning.of(tunable -> read(text, tunable.key(), tunable::parse)));
    }

    /** Every setting, in the form that {@link #with} reads. */
    public Map<String, String> toMap() {
        Map<String, String> text = new LinkedHashMap<>();
        text.put("policy", policy.label());
        text.put("buffer-policy", bufferPolicy.map(Settings::label).orElse(AUTO));
        text.put("buffer-size", Integer.toString(bufferSize));
        text.put("space-threshold", Integer.toString(spaceThreshold));
        text.put(
                "expected-write-rate",
                expectedWriteRate.isPresent() ? Numbers.format(expectedWriteRate.getAsDouble()) : AUTO);
        text.put("max-wait", maxWaitNanos() == Request.NEVER ? OFF : Durations.format(maxWaitNanos()));
        text.put(
                "queue-depth",
                drive.queueDepth().isPresent()
                        ? Integer.toString(drive.queueDepth().getAsInt())
                        : AUTO);
        text.put("write-cache", drive.writeCache().map(on -> on ? ON : OFF).orElse(AUTO));
        text.put("hints", label(drive.hints()));
        text.put(PRIORITY, priorities.label());
        tuning.values().forEach((tunable, value) -> text.put(tunable.key(), tunable.format(value)));
        return text;
    }

    /** Every setting but those that only other policies have. */
    public Map<String, String> toMapInEffect() {
        Map<String, String> text = toMap();
        tuning.values().keySet().stream()
                .filter(tunable -> !policy.tunables().contains(tunable))
                .forEach(tunable -> text.remove(tunable.key()));
        return text;
    }

    /** The buffer policy in effect: {@code auto} only if the policy manages writes itself. */
    public String bufferPolicyLabel() {
        return policy.managesWrites() ? AUTO : label(bufferPolicyInEffect());
    }

    public long maxWaitNanos() {
        return maxWait.orElse(DEFAULT_MAX_WAIT_NANOS);
    }

    /** With {@code queue-depth}, {@code write-cache} and {@code max-wait} as they come out on this disk. */
    public Settings on(Mechanics disk) {

        return new Settings(
                policy,
                bufferPolicy,
                bufferSize,
                spaceThreshold,
                expectedWriteRate,
                OptionalLong.of(maxWait.orElse(buffersWritesOn(disk) ? DEFAULT_MAX_WAIT_NANOS : Request.NEVER)),
                drive.on(policy, disk),
                priorities,
                tuning);
    }

    /** For an emulator that takes one command at a time, and no hints. */
    public Settings withoutDriveQueue() {
        return with(Map.of("queue-depth", "1", "write-cache", OFF, "hints", label(Hints.NONE)));
    }

    public DriveMode modeOn(Mechanics disk) {
        return drive.mode(policy, disk);
    }

    /**
     * Linux has neither a k-buffer nor a {@code max-wait}. On the paper's disk, its schedulers get both from the
     * paper's system.
     */
    public boolean buffersWritesOn(Mechanics disk) {
        return !(policy.isLinux() && disk.hasAngle());
    }

    public Availability availabilityOn(Mechanics disk) {
        if (policy.isLinux()) {
            return Availability.LINUX;
        }
        return policy.usesCosts() && disk.hasAngle() && seesAngleOn(disk) ? Availability.FIRMWARE : Availability.DAEMON;
    }

    /** A line for each thing that was asked for and that this disk cannot give. */
    public List<String> warningsOn(Mechanics disk) {
        return drive.warnings(policy, disk);
    }

    /** Builds a fresh policy, so each core needs its own call. */
    public Rules newRules(Mechanics disk) {
        return new Rules(
                policy.create(tuning),
                bufferPolicyInEffect(),
                bufferSize,
                spaceThreshold,
                expectedWriteRate,
                on(disk).maxWaitNanos(),
                new DriveRules(modeOn(disk), drive.hints(), buffersWritesOn(disk), seesAngleOn(disk)));
    }

    /** Whether the policy stands in for the firmware. */
    private boolean seesAngleOn(Mechanics disk) {
        return disk.isModelled() && modeOn(disk).isPlain() && policy != PolicyKind.PACED_EDF;
    }

    private BufferPolicy bufferPolicyInEffect() {
        return bufferPolicy.orElse(policy.defaultBufferPolicy());
    }

    static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static OptionalLong parseMaxWait(String text) {
        return text.equals(AUTO)
                ? OptionalLong.empty()
                : OptionalLong.of(text.equals(OFF) ? Request.NEVER : Durations.parseNanos(text));
    }

    private static OptionalInt parseQueueDepth(String text) {
        return text.equals(AUTO)
                ? OptionalInt.empty()
                : OptionalInt.of(Numbers.parseCount(text, 1, Message.MAX_QUEUE_DEPTH));
    }

    private static Optional<BufferPolicy> parseBufferPolicy(String text) {
        List<Optional<BufferPolicy>> choices = Stream.concat(
                        Stream.of(BufferPolicy.values()).map(Optional::of), Stream.of(Optional.<BufferPolicy>empty()))
                .toList();
        return choose(text, choices, choice -> choice.map(Settings::label).orElse(AUTO));
    }

    private static <T> T choose(String text, List<T> choices, Function<T, String> label) {
        return choices.stream()
                .filter(choice -> label.apply(choice).equals(text.replace('_', '-')))
                .findAny()
                .orElseThrow(() -> new BadInputException(Printable.quote(text) + " is not one of "
                        + choices.stream().map(label).collect(joining(", "))));
    }

    private static int count(Map<String, String> text, String key, int least, int most) {
        return read(text, key, value -> Numbers.parseCount(value, least, most));
    }

    private static <T> T read(Map<String, String> text, String key, Function<String, T> parser) {
        return BadInputException.naming(
                key, requireNonNull(text.get(key)).strip().toLowerCase(Locale.ROOT), parser);
    }
}
