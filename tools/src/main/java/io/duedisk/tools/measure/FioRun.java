package io.duedisk.tools.measure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.Printable;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.measure.MeasuringJob.Section;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Measures a target with fio, one test at a time, and stops at the first that shows it to be no idle hard drive. */
public final class FioRun {
    /** How far fio may overrun a test. A drive that has spun down takes up to about this long to answer. */
    private static final int GRACE_SECONDS = 25;

    private final String program;
    private final Target target;
    private final int deepest;
    private final MeasuringJob job;
    private final StringBuilder output = new StringBuilder();
    private volatile int current;

    public FioRun(String program, Target target) {
        this.program = program;
        this.target = target;
        deepest = target.keepsOrder() ? Integer.MAX_VALUE : MeasuringJob.SATA_DEPTH;
        job = new MeasuringJob(Target.isNbd(target.name()), deepest);
    }

    public Measurements measure() throws IOException {
        List<FioEntry> entries = new ArrayList<>();
        for (int next = 0; ; next++) {
            current = next;
            String json = run(job.sections().get(next));
            output.append(json);
            entries.addAll(FioOutput.parse(Printable.line(target.name()), json));
            Measurements soFar = Measurements.of(entries, OptionalLong.of(target.bytes()), deepest, target.whyFast());
            if (next == job.sections().size() - 1) {
                return soFar;
            }
        }
    }

    /** All that fio has printed, which {@code --from} takes. */
    public String output() {
        return output.toString();
    }

    /** Any thread may ask. */
    public String progress() {
        List<Section> sections = job.sections();
        int test = current;
        int left = sections.stream().skip(test).mapToInt(Section::seconds).sum();
        double done =
                1 - (double) left / sections.stream().mapToInt(Section::seconds).sum();
        return (ProgressLine.bar(done) + " " + sections.get(test).test() + "; " + left + " s left").strip();
    }

    private String run(Section section) throws IOException {
        Path log = Files.createTempFile("duedisk-fio", ".json");
        log.toFile().deleteOnExit();
        // With threads, fio is one process, and ending it ends all of its reads.
        Process fio = start(log, "--readonly", "--thread", "--output-format=json", "--section=" + section.name(), "-");
        Thread stop = new Thread(fio::destroyForcibly, "stop-fio");
        Runtime.getRuntime().addShutdownHook(stop);
        try {
            send(job.text(), fio);
            if (!fio.waitFor(section.seconds() + GRACE_SECONDS, SECONDS)) {
                throw failure(section, "it did not end; the drive may have stopped answering");
            }
            String text = new String(Files.readAllBytes(log), UTF_8);
            if (fio.exitValue() != 0) {
                throw failure(section, "exit status " + fio.exitValue() + complaints(text));
            }
            return text;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the measurement was interrupted");
        } finally {
            fio.destroyForcibly();
            Files.delete(log);
        }
    }

    private Process start(Path log, String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(program).redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        builder.environment().put("DISK", target.address());
        builder.environment().put("BYTES", Long.toString(target.bytes()));
        try {
            return builder.redirectOutput(log.toFile()).start();
        } catch (IOException e) {
            throw new IOException(
                    "cannot run " + Printable.quote(program) + ", which does the reading; install fio 3, or run the"
                            + " job of --print-job on a machine that has it, and give its results to --from",
                    e);
        }
    }

    private static void send(String job, Process fio) {
        try (OutputStream in = fio.getOutputStream()) {
            in.write(job.getBytes(UTF_8));
        } catch (IOException e) {
            // It has ended already, and its exit status and output say why.
        }
    }

    private IOException failure(Section section, String cause) {
        return new IOException("fio failed on " + Printable.line(target.name()) + ", reading " + section.test() + ": "
                + cause + target.whyFast().map(why -> ". " + why).orElse(""));
    }

    /** The first lines that are no part of the JSON. */
    private static String complaints(String text) {
        return text.lines()
                .filter(line -> line.matches("\\w.*") && !line.contains("connected to NBD server"))
                .distinct()
                .limit(3)
                .map(line -> "; " + Printable.line(line))
                .collect(joining());
    }
}
