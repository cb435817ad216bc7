package io.duedisk.tools.measure;

import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The results that a profile can be fitted to, one for each test, and what the user should know of the rest. */
public final class Measurements {
    /** Two runs of one test on one idle drive are much closer than this. */
    private static final double MOST_DISAGREEMENT = 1.25;

    private final Map<ReadTest, ReadResult> results = new TreeMap<>(ReadTest.ORDER);
    private final Map<String, List<String>> leftOutByReason = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final OptionalLong bytes;

    Measurements(List<ReadResult> results, OptionalLong bytes) {
        this.bytes = bytes;
        results.forEach(this::add);
    }

    public static Measurements read(List<Path> files, StartingPoint start) throws IOException {
        List<FioEntry> entries = new ArrayList<>();
        for (Path file : files) {
            entries.addAll(FioOutput.read(file));
        }
        int deepest = Math.max(MeasuringJob.SATA_DEPTH, start.queueDepth());
        return of(entries, start.capacity(), deepest, Optional.empty());
    }

    /**
     * Refuses results that are not those of one idle hard drive.
     *
     * @param capacity the drive's, in case the entries do not carry it
     * @param deepest the most reads in flight that only the drive can have reordered
     */
    static Measurements of(List<FioEntry> entries, OptionalLong capacity, int deepest, Optional<String> whyFast) {
        Measurements all = new Measurements(List.of(), sizeIn(entries));
        Set<String> targets = new LinkedHashSet<>();
        for (FioEntry entry : entries) {
            try {
                ReadResult result = new Recognition(
                                entry, all.bytes.isPresent() ? all.bytes : capacity, all.warnings::add)
                        .result();
                HardDriveCheck.refuseIfTooFast(entry.name(), result, whyFast);
                if (result.test().depth() > deepest) {
                    throw new Recognition.Unusable("over " + deepest + " reads in flight, Linux may have sorted them"
                            + " too; if the drive queues more, give a --disk whose queue-depth says so");
                }
                all.add(result);
                entry.option("filename", "uri").map(Printable::line).ifPresent(targets::add);
            } catch (Recognition.Unusable e) {
                all.leftOutByReason
                        .computeIfAbsent(Printable.cause(e), reason -> new ArrayList<>())
                        .add(entry.name());
            }
        }
        all.checkRange(targets);
        HardDriveCheck.refuseIfBusyOrSeveral(all.results(), all.warnings::add);
        return all;
    }

    private static OptionalLong sizeIn(List<FioEntry> entries) {
        return entries.stream()
                .flatMap(entry -> entry.option("description").stream())
                .filter(text -> text.matches(MeasuringJob.SIZE_LABEL + "[1-9]\\d{0,14}"))
                .mapToLong(text -> Long.parseLong(text.substring(MeasuringJob.SIZE_LABEL.length())))
                .findFirst();
    }

    private void add(ReadResult result) {
        ReadResult earlier = results.get(result.test());
        if (earlier != null && Math.abs(Math.log(result.iops() / earlier.iops())) > Math.log(MOST_DISAGREEMENT)) {
            warnings.add("two runs of " + result.test() + " differ by over a quarter; are they of one idle drive?");
        }
        results.merge(result.test(), result, ReadResult::pooledWith);
    }

    private void checkRange(Set<String> targets) {
        if (!any(result -> result.test().isWide())) {
            throw new BadInputException("a profile needs random reads over at least half of the drive, as in the job"
                    + " of --print-job, and these results have none that can be used"
                    + leftOut().stream().map(line -> "; " + line).collect(joining()));
        }
        if (targets.size() > 1) {
            warnings.add("the results are of " + String.join(" and ", targets) + ", which were taken for one drive");
        }
        targets.stream()
                .filter(target ->
                        !target.matches("(nbd.*://|/dev/).*") || target.matches("/dev/sd[a-z]+\\d+|.*-part\\d+"))
                .findFirst()
                .ifPresent(part -> warnings.add(part + " is a file or a partition, so the profile describes only that"
                        + " part of its drive; seeks across the whole drive take longer"));
    }

    private List<String> leftOut() {
        List<String> lines = new ArrayList<>();
        leftOutByReason.forEach((reason, names) -> lines.add("left out " + names.get(0)
                + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "") + ": " + reason));
        return lines;
    }

    List<ReadResult> results() {
        return List.copyOf(results.values());
    }

    boolean any(Predicate<ReadResult> kind) {
        return results.values().stream().anyMatch(kind);
    }

    int deepest() {
        return results.keySet().stream().mapToInt(ReadTest::depth).max().orElseThrow();
    }

    /** The size of what was read, if the results carry it. */
    OptionalLong bytes() {
        return bytes;
    }

    List<String> warnings() {
        List<String> all = leftOut();
        all.addAll(warnings);
        return all;
    }
}
