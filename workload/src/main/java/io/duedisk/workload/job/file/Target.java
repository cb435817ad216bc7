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
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a job runs against: its engine, and its export, device or file.
 *
 * @param synchronous whether the engine has one request in flight, whatever the {@code iodepth}
 * @param place the server, device or file; empty if the job names none, and so runs on the whole disk
 * @param source the line that names it
 * @param durable whether each write waits for stable storage
 */
public record Target(
        Kind kind, boolean synchronous, String place, Setting source, Optional<ExportName> export, boolean durable) {
    public enum Kind {
        /** An NBD export or a block device. */
        DISK,
        FILE,
        /** Each copy of the job has a file of its own. */
        FILE_EACH
    }

    private static final List<String> SYNCHRONOUS_ENGINES = List.of("psync", "sync", "pvsync", "pvsync2");
    private static final List<String> QUEUEING_ENGINES =
            List.of("nbd", "libaio", "io_uring", "io_uring_cmd", "posixaio", "windowsaio", "solarisaio", "null");

    /** The scheme and the server may be missing, as when they are in a variable that only fio needs. */
    private static final Pattern URI = Pattern.compile("((?:nbds?(?:\\+\\w+)?://[^/?]*)?)(?:/([^?]*))?(\\?.*)?");

    /** Whether the job itself says where it runs. */
    public boolean isNamed() {
        return export.isPresent() || !source.key().equals("name") || (kind == Kind.DISK && !place.isEmpty());
    }

    /** A job with a {@code uri} is for the NBD engine, even if that is left to fio's command line. */
    static String engineOf(Section job) {
        String engine = job.get(
                "ioengine",
                text -> text.toLowerCase(Locale.ROOT),
                job.find("uri").isPresent() ? "nbd" : "psync");
        if (!SYNCHRONOUS_ENGINES.contains(engine) && !QUEUEING_ENGINES.contains(engine)) {
            throw job.lineOf("ioengine")
                    .refusal("this ioengine is not modelled; those that send plain reads and writes are: "
                            + String.join(", ", QUEUEING_ENGINES) + ", " + String.join(", ", SYNCHRONOUS_ENGINES));
        }
        return engine;
    }

    static Target of(Section job, Consumer<String> warnings) {
        String engine = engineOf(job);
        boolean durable = !List.of("none", "0").contains(job.choice("sync", "none", "0", "1", "sync", "dsync"));
        if (engine.equals("nbd")) {
            if (durable) {
                warnings.accept(job.lineOf("sync").remark("this has no effect under fio's nbd engine, nor here"));
            }
            job.find("fdatasync")
                    .filter(setting -> !setting.text().equals("0"))
                    .ifPresent(setting -> warnings.accept(
                            setting.remark("fio's nbd engine fails on this; fsync does the same in both")));
            return export(job);
        }
        checkDirect(job, warnings);
        boolean synchronous = SYNCHRONOUS_ENGINES.contains(engine)
                && job.choice("io_submit_mode", "inline", "offload").equals("inline");
        Setting source = job.find("filename").or(() -> job.find("directory")).orElse(job.heading());
        String folder = job.get("directory", Target::onePath, "");
        String name = job.heading().text();
        String file = job.get("filename", Target::onePath, name.startsWith("/dev/") ? name : "");
        // A job with no file gets its own from fio, unless it is plainly meant for a --filename on the command line.
        boolean makesFile = job.get("size", job.units()::amount, Amount.NONE).isInBytes()
                && job.find("offset", "offset_increment").isEmpty();
        if (file.isEmpty() && (makesFile || !folder.isEmpty())) {
            return new Target(Kind.FILE_EACH, synchronous, folder + "/" + name, source, Optional.empty(), durable);
        }
        String path = folder.isEmpty() ? file : folder + "/" + file;
        boolean device = path.isEmpty() || path.startsWith("/dev/") || path.startsWith("\\\\.\\");
        return new Target(device ? Kind.DISK : Kind.FILE, synchronous, path, source, Optional.empty(), durable);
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
        return new Target(Kind.DISK, false, server, source, Optional.of(export), false);
    }

    private static void checkDirect(Section job, Consumer<String> warnings) {
        Optional<Setting> said = job.find("direct", "buffered");
        if (said.isEmpty()) {
            warnings.accept(job.heading().file() + ": without direct=1 fio would go through the page cache; here every"
                    + " request goes to the scheduler");
        } else if (said.get().isOn() != said.get().key().equals("direct")) {
            throw said.get()
                    .refusal("the page cache changes the I/O in a way that duedisk does not model; use direct=1");
        }
    }

    /** In fio a colon separates paths, unless a backslash is before it. */
    private static String onePath(String text) {
        if (text.replace("\\:", "").contains(":")) {
            throw new BadInputException("a job on several files or devices is not modelled; name one");
        }
        return text;
    }
}
