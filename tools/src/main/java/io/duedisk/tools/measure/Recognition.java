package io.duedisk.tools.measure;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Works out which test fio ran, from its options and its figures, or says why the model cannot repeat it. */
final class Recognition {
    /** Why an entry would mislead the fit. */
    static final class Unusable extends Exception {
        private static final long serialVersionUID = 1L;

        Unusable(String reason) {
            super(reason);
        }
    }

    private static final List<String> PACING = List.of("rate", "rate_iops", "thinktime", "latency_target", "flow");
    private static final List<String> PATTERNS = List.of(
            "bssplit",
            "bsrange",
            "blocksize_range",
            "percentage_random",
            "zonesize",
            "offset_increment",
            "read_iolog",
            "cmdprio_percentage",
            "cmdprio_bssplit");
    private static final String SYNC_ENGINES = "p?v?sync2?|mmap|splice";
    private static final String UNCACHED_ENGINES = "nbd|sg|libiscsi";

    private static final int LEAST_RANDOM_READS = 100;
    private static final int LEAST_SEQUENTIAL_READS = 10;

    /** With smaller reads, the host sets a stream's pace. */
    private static final int LEAST_SEQUENTIAL_BYTES = 64 << 10;

    /** No firmware holds a read back for this much longer than the others. */
    private static final double STALL_MILLIS = 5000;

    /** Drives cache up to about this much. */
    private static final long LEAST_RANGE_BYTES = 512_000_000;

    private final FioEntry entry;
    private final OptionalLong capacity;
    private final Consumer<String> warn;

    Recognition(FioEntry entry, OptionalLong capacity, Consumer<String> warn) {
        this.entry = entry;
        this.capacity = capacity;
        this.warn = warn;
    }

    ReadResult result() throws Unusable {
        checkCompany();
        checkOptions();
        int blockBytes = blockBytes();
        boolean random = isRandom(blockBytes);
        refuseIf(
                entry.reads() < (random ? LEAST_RANDOM_READS : LEAST_SEQUENTIAL_READS),
                "it made too few reads; run it for longer");
        refuseIf(
                blockBytes <= 0 || blockBytes > Sizes.LARGEST_REQUEST_BYTES, "its reads are not of 512 bytes to 32MiB");
        refuseIf(
                entry.longestMillis() > STALL_MILLIS + 10 * entry.percentiles().getOrDefault(99, entry.meanMillis()),
                "a read stalled for over 5 s; look for resets of the drive in the kernel's log");
        refuseIf(!random && jobs() > 1, "it has several sequential readers");
        refuseIf(!random && blockBytes < LEAST_SEQUENTIAL_BYTES, "sequential reads under 64KiB show the host's speed");
        double start = share("offset", 0);
        refuseIf(start >= 1, "its offset is beyond the drive's capacity");
        double span = random ? Math.min(share("size", 1), 1 - start) : 1 - start;
        refuseIf(
                random && span < 0.5 && span * (double) capacity.orElse(Long.MAX_VALUE) < LEAST_RANGE_BYTES,
                "its range is so small that the drive may have cached it");
        // The rate of a long stream is that of its middle.
        double travelled = random ? 0 : (double) entry.reads() * blockBytes / (double) capacity.orElse(Long.MAX_VALUE);
        double middle = travelled < 0.02 ? start : start + Math.min(travelled, span) / 2;
        ReadTest test = new ReadTest(random, blockBytes, depth(), middle, Math.min(span, 1 - middle));
        return new ReadResult(test, entry.reads(), entry.iops(), percentiles(test.depth()));
    }

    /** fio stamps a job's last reads only when all of them have ended, and in a short, deep test they are its tail. */
    private Map<Integer, Double> percentiles(int depth) {
        Map<Integer, Double> sound = new HashMap<>(entry.percentiles());
        sound.keySet().removeIf(percent -> (100.0 - percent) / 100 * (double) entry.reads() < 0.8 * depth);
        return sound;
    }

    private void checkCompany() throws Unusable {
        refuseIf(entry.company() == FioEntry.Company.ITS_OWN_WRITES, "it writes");
        refuseIf(
                entry.company() == FioEntry.Company.OTHER_JOBS,
                "several different jobs ran at once; put stonewall between them");
        if (entry.company() == FioEntry.Company.OTHER_PROGRAMS) {
            throw new BadInputException(entry.name() + ": the drive was busy: Linux counted requests that fio did not"
                    + " make. Stop whatever else uses it, and measure again");
        }
    }

    private void checkOptions() throws Unusable {
        for (String option : PACING) {
            refuseIf(entry.isSet(option), "its rate was limited, by " + option);
        }
        for (String option : PATTERNS) {
            refuseIf(entry.isSet(option), "it uses " + option + ", and only plain reads can be fitted");
        }
        refuseIf(
                !entry.option("random_distribution").orElse("random").equals("random"),
                "its random_distribution is not uniform");
        refuseIf(entry.option("filename").orElse("").matches(".*[^\\\\]:/.*"), "it reads several files or drives");
        boolean direct = entry.isSet("direct")
                || entry.option("buffered").orElse("").equals("0")
                || engine().matches(UNCACHED_ENGINES);
        refuseIf(!direct && hasOptions(), "its reads were buffered by the page cache; use direct=1");
    }

    /** fio leaves them out of some reports. The global ones alone do not say what a job did. */
    private boolean hasOptions() {
        return entry.option("rw", "readwrite", "bs", "blocksize").isPresent();
    }

    /** The bytes a read are only close to it: after a ramp_time they include reads that fio does not count. */
    private int blockBytes() {
        double found = entry.bytesPerRead();
        String given = entry.option("bs", "blocksize").orElse("4k").split(",", 2)[0];
        double bytes = given.matches("(?i)\\d{1,8}(?:[km]i?)?b?") ? (double) Sizes.parseBytes(given) : 0;
        return (int) (Math.abs(bytes / found - 1) < 0.1 ? bytes : Math.rint(found / 512) * 512);
    }

    private boolean isRandom(int blockBytes) throws Unusable {
        if (!hasOptions()) {
            warn.accept("fio's report has no options, so direct reads of the whole drive were assumed");
            return blockBytes < LEAST_SEQUENTIAL_BYTES
                    || entry.name().toLowerCase(Locale.ROOT).matches(".*, job .*rand.*");
        }
        String pattern = entry.option("rw", "readwrite").orElse("read").toLowerCase(Locale.ROOT);
        refuseIf(!pattern.matches("(rand)?(read|rw)|readwrite"), "it has rw=" + Printable.line(pattern));
        return pattern.startsWith("rand");
    }

    /** The reads in flight, from all of its jobs. The latencies must bear the options out. */
    private int depth() throws Unusable {
        double inFlight = entry.readsInFlight();
        if (!hasOptions()) {
            refuseIf(inFlight == 0, "it has neither options nor latencies, so its queue depth is unknown");
            return (int) Math.max(1, Math.round(inFlight));
        }
        int each = count("iodepth");
        if (each > 1 && engine().matches(SYNC_ENGINES)) {
            warn.accept("ioengine=" + engine() + " is synchronous and ignores iodepth, so each such job was counted"
                    + " at depth 1; use ioengine=libaio");
            each = 1;
        }
        int depth = each * jobs();
        refuseIf(
                inFlight > 0 && Math.abs(inFlight / depth - 1) > 0.2,
                "it kept " + Numbers.format(inFlight, 1) + " reads in flight, where its options make " + depth);
        return depth;
    }

    private String engine() {
        return entry.option("ioengine").orElse("psync").toLowerCase(Locale.ROOT);
    }

    private int jobs() throws Unusable {
        return Math.max(entry.copies(), count("numjobs"));
    }

    private int count(String option) throws Unusable {
        String text = entry.option(option).orElse("1");
        refuseIf(!text.matches("[1-9]\\d{0,3}"), "its " + option + " is " + Printable.quote(text));
        return Integer.parseInt(text);
    }

    /** An offset or a size, as a share of the drive. */
    private double share(String option, double unset) throws Unusable {
        String text =
                entry.option(option).or(() -> entry.option("file" + option)).orElse("0");
        if (text.matches("\\d{1,3}%")) {
            return Integer.parseInt(text.replace("%", "")) / 100.0;
        }
        try {
            long bytes = Sizes.parseBytes(text);
            refuseIf(
                    bytes > 0 && capacity.isEmpty(),
                    "it has " + option + "=" + text + ", an unknown share of the drive; give the drive's --capacity, or"
                            + " that size to describe that range alone");
            return bytes == 0 ? unset : (double) bytes / (double) capacity.orElseThrow();
        } catch (BadInputException e) {
            throw new Unusable(option + ": " + Printable.cause(e));
        }
    }

    private static void refuseIf(boolean misleading, String reason) throws Unusable {
        if (misleading) {
            throw new Unusable(reason);
        }
    }
}
