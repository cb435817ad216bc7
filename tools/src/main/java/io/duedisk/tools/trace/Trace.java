package io.duedisk.tools.trace;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.core.Read;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Durations;
import io.duedisk.text.Printable;
import io.duedisk.text.Sizes;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A trace that has been read whole and found good: its requests, from time zero, and what is known about them. */
public final class Trace {
    private static final int MOST_DEVICES = 4096;

    /** A device, and the request that reaches furthest into it. */
    static final class Device {
        final int index;
        long endOffset;
        long endLine;

        Device(int index) {
            this.index = index;
        }
    }

    private final TraceText text;
    private final TraceFormat format;
    private final Spool spool;
    private final Map<String, Device> devices = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private @Nullable BigDecimal originNanos;
    private long requests;
    private long writes;
    private long durationNanos;
    private long longestBytes;
    private long longestLine;

    private Trace(TraceText text, TraceFormat format) throws IOException {
        this.text = text;
        this.format = format;
        spool = new Spool();
    }

    /** Reads {@code file}, or standard input if that is "-". With a {@code device}, the others are left out. */
    public static Trace read(Path file, Hints hints, @Nullable String device) throws IOException {
        boolean piped = file.toString().equals("-");
        String name = piped ? "standard input" : Printable.line(file.toString());
        if (!piped && (Files.isDirectory(file) || !Files.isReadable(file))) {
            throw new BadInputException("--trace: " + name + " is not a file that can be read; check the path");
        }
        // Unlike Files.newInputStream, this can read a named pipe.
        try (InputStream in = piped ? System.in : new FileInputStream(file.toFile())) {
            return read(name, in, hints, device);
        }
    }

    public static Trace read(String name, InputStream in, Hints hints, @Nullable String device) throws IOException {
        try {
            return recognise(new TraceText(name, in), hints, device);
        } catch (UncheckedIOException e) {
            throw blameArchive(name, requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw blameArchive(name, e);
        }
    }

    private static IOException blameArchive(String name, IOException failure) {
        if (failure instanceof ZipException || failure instanceof EOFException) {
            throw new BadInputException(name + ": the gzip data is damaged or cut short; fetch the file again");
        }
        return failure;
    }

    private static Trace recognise(TraceText text, Hints hints, @Nullable String device) throws IOException {
        TraceFormat stated = hints.columns() != null ? TraceFormat.COLUMNS : hints.format();
        for (TraceFormat format : stated == null ? List.of(TraceFormat.values()) : List.of(stated)) {
            Optional<TraceReader> reader = format.recognise(text, hints);
            if (reader.isPresent()) {
                if (hints.timeUnitNanos() != null && format != TraceFormat.DISKSIM && format != TraceFormat.COLUMNS) {
                    throw new BadInputException(text.name() + " is a " + format.label()
                            + " trace, whose unit of time is fixed; use --speed, not --time-unit");
                }
                Trace trace = new Trace(text, format);
                try {
                    trace.fill(reader.get(), device);
                    return trace;
                } catch (IOException | RuntimeException e) {
                    trace.discard();
                    throw e;
                }
            }
        }
        List<String> lines = text.preview();
        int first = IntStream.range(0, lines.size())
                .filter(i -> !lines.get(i).isEmpty())
                .findFirst()
                .orElse(-1);
        if (first < 0) {
            throw new BadInputException(text.name() + " holds no requests");
        }
        throw text.error(
                first + 1L,
                "found " + Printable.quote(lines.get(first))
                        + (stated != null
                                ? ", expected " + stated.expectation()
                                : ", which is in no known format; our own has " + TraceFormat.CSV.expectation()
                                        + ", and --columns describes any other"));
    }

    private void fill(TraceReader reader, @Nullable String wanted) throws IOException {
        Set<String> others = new TreeSet<>();
        TimeOrder order = new TimeOrder(text, this::append);
        reader.read(row -> {
            if (wanted != null && !wanted.equalsIgnoreCase(row.device())) {
                text.skip("requests to other devices");
                if (others.size() < 20) {
                    others.add(Printable.quote(row.device()));
                }
            } else if (row.length() == 0 && format != TraceFormat.CSV) {
                text.skip("requests of no bytes");
            } else if (row.length() == 0 || row.length() > Read.MAX_BYTES) {
                throw text.error(
                        row.line(),
                        "length " + row.length() + " is not from 1 byte to " + Sizes.format(Read.MAX_BYTES));
            } else {
                order.add(row);
            }
        });
        long moved = order.finish();
        spool.flush();
        if (requests == 0) {
            throw new BadInputException(text.name() + " holds no requests"
                    + (others.isEmpty() ? "" : " to that --device; it has " + String.join(", ", others)));
        }
        notes.addAll(reader.notes());
        if (moved > 0) {
            notes.add("put " + moved + " requests back in time order");
        }
    }

    private void append(Row row) {
        if (originNanos == null) {
            originNanos = row.timeNanos();
        }
        BigDecimal elapsed = row.timeNanos().subtract(originNanos);
        if (elapsed.compareTo(BigDecimal.valueOf(Durations.LONGEST_NANOS)) > 0) {
            throw text.error(row.line(), "this request is over ten years after the first; check its time and the unit");
        }
        Device device = devices.computeIfAbsent(row.device(), name -> new Device(devices.size()));
        if (devices.size() > MOST_DEVICES) {
            throw text.error(row.line(), "there are over " + MOST_DEVICES + " devices; pick one with --device");
        }
        if (row.offset() + row.length() > device.endOffset) {
            device.endOffset = row.offset() + row.length();
            device.endLine = row.line();
        }
        if (row.length() > longestBytes) {
            longestBytes = row.length();
            longestLine = row.line();
        }
        requests++;
        writes += row.write() ? 1 : 0;
        durationNanos = elapsed.setScale(0, RoundingMode.HALF_UP).longValue();
        spool.append(new Spool.Entry(
                durationNanos, device.index, row.write(), row.offset(), (int) row.length(), row.budgetNanos()));
    }

    /** Frees the temporary file now, and not when the process ends. */
    public void discard() throws IOException {
        spool.discard();
    }

    public TraceFormat format() {
        return format;
    }

    public long requests() {
        return requests;
    }

    long writes() {
        return writes;
    }

    long durationNanos() {
        return durationNanos;
    }

    String name() {
        return text.name();
    }

    /** By name, in the order of their names. */
    Map<String, Device> devices() {
        return devices;
    }

    Iterator<Spool.Entry> entries() {
        return spool.entries();
    }

    /** What was skipped, assumed or mended. */
    List<String> notes() {
        List<String> all = new ArrayList<>(notes);
        long skipped =
                text.skipped().values().stream().mapToLong(Long::longValue).sum();
        String kinds = text.skipped().entrySet().stream()
                .map(kind -> kind.getKey() + ": " + kind.getValue())
                .collect(joining(", "));
        all.add("skipped " + skipped + " lines" + (skipped == 0 ? "" : " (" + kinds + ")"));
        return all;
    }

    void checkRequestsFit(long diskBytes) {
        if (longestBytes > diskBytes) {
            throw text.error(longestLine, "length " + longestBytes + " is more than the whole disk; use a larger disk");
        }
    }

    void checkEndsWithin(long bytes, String remedy) {
        for (Device device : devices.values()) {
            if (device.endOffset > bytes) {
                throw text.error(
                        device.endLine,
                        "this request ends at byte " + device.endOffset + ", past " + bytes + "; " + remedy);
            }
        }
    }
}
