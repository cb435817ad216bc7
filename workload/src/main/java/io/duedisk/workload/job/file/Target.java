package io.duedisk.workload.job.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ExportName;
import io.duedisk.platform.text.Printable;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a job runs against: its engine, and its export, devices or files.
 *
 * @param synchronous whether the engine has one request in flight, whatever the {@code iodepth}
 * @param source the line that names it
 * @param durable whether each write waits for stable storage
 * @param sharedAmong the number of devices over which the job was written to spread its requests
 */
public record Target(
        boolean synchronous,
        FileNames files,
        Setting source,
        Optional<ExportName> export,
        boolean durable,
        int sharedAmong) {
    private static final List<String> SYNCHRONOUS_ENGINES =
            List.of("psync", "sync", "vsync", "pvsync", "pvsync2", "splice", "sg", "mmap");
    private static final List<String> QUEUEING_ENGINES =
            List.of("nbd", "libaio", "aio", "io_uring", "io_uring_cmd", "posixaio", "windowsaio", "solarisaio", "null");

    /** The scheme and the server may be missing, as when they are in a variable that only fio needs. */
    private static final Pattern URI = Pattern.compile("((?:nbds?(?:\\+\\w+)?://[^/?]*)?)(?:/([^?]*))?(\\?.*)?");

    /** Whether the job itself says where it runs. */
    public boolean isNamed() {
        return !source.key().equals("name")
                || export.isPresent()
                || !files.devices().equals(List.of(FileNames.NO_DEVICE));
    }

    /** The part of it that is on one device, if any is. */
    Optional<Target> on(String device) {
        List<String> devices = files.devices();
        Target part = new Target(synchronous, files.on(device), source, export, durable, devices.size());
        return devices.contains(device) ? Optional.of(part) : Optional.empty();
    }

    /** A job with a {@code uri} is for the NBD engine, even if that is left to fio's command line. */
    private static String engineOf(Section job) {
        String engine = job.get("ioengine", text -> text.toLowerCase(Locale.ROOT), job.has("uri") ? "nbd" : "psync");
        if (!SYNCHRONOUS_ENGINES.contains(engine) && !QUEUEING_ENGINES.contains(engine)) {
            throw job.refusal(
                    "ioengine",
                    "this ioengine is not modelled; those that send plain reads and writes are: "
                            + String.join(", ", QUEUEING_ENGINES) + ", " + String.join(", ", SYNCHRONOUS_ENGINES));
        }
        return engine;
    }

    static Target of(Section job) {
        String engine = engineOf(job);
        boolean durable = !List.of("none", "0").contains(job.choice("sync", "none", "0", "1", "sync", "dsync"));
        if (engine.equals("nbd")) {
            if (durable) {
                job.warn("sync", "this has no effect under fio's nbd engine, nor here");
            }
            if (job.has("fdatasync") && !job.lineOf("fdatasync").text().equals("0")) {
                job.warn("fdatasync", "fio's nbd engine fails on this; fsync does the same in both");
            }
            return export(job);
        }
        warnOfPageCache(job, engine);
        boolean synchronous = SYNCHRONOUS_ENGINES.contains(engine)
                && job.choice("io_submit_mode", "inline", "offload").equals("inline");
        Setting source = job.find("filename")
                .or(() -> job.find("directory", "filename_format"))
                .orElse(job.heading());
        return new Target(synchronous, FileNames.of(job), source, Optional.empty(), durable, 1);
    }

    private static Target export(Section job) {
        Setting source = job.lineOf("uri");
        Matcher uri = URI.matcher(job.find("uri").map(Setting::text).orElse(""));
        if (!uri.matches()) {
            throw source.refusal("write an NBD URI, such as nbd://localhost/video@50ms");
        }
        ExportName export;
        try {
            // A plus stands for itself in a path.
            export = ExportName.parse(
                    URLDecoder.decode(requireNonNullElse(uri.group(2), "").replace("+", "%2B"), UTF_8));
        } catch (BadInputException e) {
            throw source.refusal(Printable.cause(e));
        } catch (IllegalArgumentException e) {
            throw source.refusal("a % in a URI needs two hexadecimal digits after it");
        }
        String server = uri.group(1) + requireNonNullElse(uri.group(3), "");
        return new Target(false, FileNames.ofServer(server), source, Optional.of(export), false, 1);
    }

    private static void warnOfPageCache(Section job, String engine) {
        boolean direct = job.find("direct", "buffered")
                .filter(said -> said.isOn() == said.key().equals("direct"))
                .isPresent();
        if (!direct || engine.equals("mmap")) {
            job.warnings()
                    .accept(job.heading().file() + (direct ? ": under ioengine=mmap" : ": without direct=1")
                            + " fio would go through the page cache; here every request goes to the scheduler");
        }
    }
}
