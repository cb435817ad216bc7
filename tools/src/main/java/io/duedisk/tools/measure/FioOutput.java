package io.duedisk.tools.measure;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Encodings;
import io.duedisk.platform.text.Printable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what fio 3 prints as {@code json} or {@code json+}: any number of reports, with any notices around them. */
final class FioOutput {
    private static final int LONGEST_FILE_BYTES = 64 << 20;
    private static final Pattern REPORT_START = Pattern.compile("\\{\\s*\"");
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The share of a drive's requests that may come from others, such as a file system's journal. */
    private static final double MOST_FOREIGN_SHARE = 0.03;

    private FioOutput() {}

    static List<FioEntry> read(Path file) throws IOException {
        String source = Printable.line(file.toString());
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(LONGEST_FILE_BYTES + 1);
        } catch (IOException e) {
            throw new BadInputException("--from: cannot read " + source + ": " + Printable.cause(e));
        }
        if (bytes.length > LONGEST_FILE_BYTES) {
            throw new BadInputException(source + ": over 64MiB is too long for fio's results");
        }
        StringWriter text = new StringWriter();
        Encodings.reader(new ByteArrayInputStream(bytes)).transferTo(text);
        return parse(source, text.toString());
    }

    static List<FioEntry> parse(String source, String text) throws IOException {
        if (text.contains("fio: terminating on signal")) {
            throw new BadInputException(source + ": fio was interrupted; run it again, to its end");
        }
        // With --status-interval, each report repeats the earlier ones' jobs with their totals so far.
        Map<String, List<FioEntry>> byJobs = new LinkedHashMap<>();
        char[] characters = text.toCharArray();
        Matcher start = REPORT_START.matcher(text);
        for (int from = 0; start.find(from); ) {
            try (JsonParser parser = JSON.createParser(characters, start.start(), text.length() - start.start())) {
                JsonNode report = JSON.readTree(parser);
                byJobs.put(
                        List.of(
                                        report.findValues("jobname"),
                                        report.findValues("job options"),
                                        report.path("global options"))
                                .toString(),
                        entries(source, report));
                from = start.start() + (int) parser.currentLocation().getCharOffset();
            } catch (JsonProcessingException e) {
                long line = text.substring(0, start.start())
                                .chars()
                                .filter(c -> c == '\n')
                                .count()
                        + (e.getLocation() == null ? 1 : e.getLocation().getLineNr());
                throw new BadInputException(source + ":" + line + ": fio's JSON is cut short or damaged here");
            }
        }
        if (byJobs.isEmpty()) {
            throw new BadInputException(source + ": there is no JSON in it; run fio with --output-format=json");
        }
        return byJobs.values().stream().flatMap(List::stream).toList();
    }

    private static List<FioEntry> entries(String source, JsonNode report) {
        JsonNode jobs = report.has("jobs") ? report.get("jobs") : report.path("client_stats");
        if (!jobs.isArray() || jobs.isEmpty()) {
            throw new BadInputException(source + ": this JSON has no jobs of fio; did fio fail to start them?");
        }
        String version = report.path("fio version").asText();
        if (version.matches("fio-[12]\\..*")) {
            throw new BadInputException(source + ": this is from " + Printable.line(version) + "; use fio 3");
        }
        List<List<FioEntry>> stages = new ArrayList<>();
        JsonNode group = null;
        for (JsonNode job : jobs) {
            FioEntry entry = FioEntry.of(source, options(report, job), job, othersUsedTheDrive(report, jobs));
            // A stonewall starts a new reporting group. So does new_group, but without waiting for the last.
            boolean waits = !entry.isSet("new_group") || entry.isSet("stonewall") || entry.isSet("wait_for_previous");
            if (group == null || (waits && !job.path("groupid").equals(group))) {
                stages.add(new ArrayList<>());
            }
            group = job.path("groupid");
            if (!job.path("jobname").asText().equals("All clients")) {
                stages.get(stages.size() - 1).add(entry);
            }
        }
        return stages.stream()
                .filter(stage -> !stage.isEmpty())
                .map(FioEntry::together)
                .toList();
    }

    private static Map<String, String> options(JsonNode report, JsonNode job) {
        Map<String, String> options = new HashMap<>();
        for (JsonNode given : List.of(report.path("global options"), job.path("job options"))) {
            given.properties()
                    .forEach(option -> options.put(
                            option.getKey(), option.getValue().asText().strip()));
        }
        return options;
    }

    /** Compares Linux's counts for the drive with fio's own. */
    private static boolean othersUsedTheDrive(JsonNode report, JsonNode jobs) {
        JsonNode drive = report.at("/disk_util/0");
        double reads = 0;
        boolean comparable = report.findValues("ramp_time").isEmpty();
        for (JsonNode job : jobs) {
            if (job.at("/write/io_bytes").asLong() > 0) {
                return false;
            }
            reads += job.at("/read/total_ios").asDouble();
            // Linux counts each piece of a read that it had to split.
            comparable &= job.at("/read/io_bytes").asDouble()
                    <= job.at("/read/total_ios").asDouble() * (64 << 10);
        }
        double foreignReads = comparable ? Math.max(0, drive.path("read_ios").asDouble() - reads) : 0;
        return foreignReads + drive.path("write_ios").asDouble() > 10 + MOST_FOREIGN_SHARE * reads;
    }
}
