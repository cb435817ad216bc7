package io.duedisk.tools.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What is to be measured: a block device, a file or an NBD export.
 *
 * @param address as fio takes it
 * @param keepsOrder whether reads that the drive has no room for are known to wait in their order of arrival
 * @param whyFast the likeliest reason, should it turn out too fast for a hard drive
 */
public record Target(String name, String address, long bytes, boolean keepsOrder, Optional<String> whyFast) {
    /** Less would fit in a drive's own cache. */
    private static final long LEAST_BYTES = 200_000_000;

    private static final int TYPE_BITS = 0170000;
    private static final int BLOCK_DEVICE = 0060000;

    public static boolean isNbd(String name) {
        return name.startsWith("nbd://");
    }

    public static Target open(String name) throws IOException {
        Target target = isNbd(name)
                ? new Target(name, name, NbdExport.sizeOf(name), true, Optional.empty())
                : local(name, Path.of(name).toAbsolutePath());
        if (target.bytes < LEAST_BYTES) {
            throw new BadInputException(Printable.line(name) + " has only " + target.bytes
                    + " bytes, so its reads would be cached; measure the whole drive, or a file of many GB");
        }
        return target;
    }

    private static Target local(String name, Path path) throws IOException {
        if (!Files.exists(path)) {
            throw new BadInputException(Printable.quote(name)
                    + " does not exist; give a device such as /dev/sdb, a file, or nbd://HOST:PORT");
        }
        boolean device = ((int) Files.getAttribute(path, "unix:mode") & TYPE_BITS) == BLOCK_DEVICE;
        if (!device && !Files.isRegularFile(path)) {
            throw new BadInputException(Printable.quote(name) + " is neither a block device nor a file");
        }
        if (!Files.isReadable(path)) {
            throw new BadInputException("cannot read " + Printable.quote(name) + ": permission denied"
                    + (device ? "; run this as root, or run the job of --print-job as root" : ""));
        }
        long bytes;
        try (FileChannel channel = FileChannel.open(path)) {
            bytes = channel.size();
        }
        long number = (long) Files.getAttribute(path, device ? "unix:rdev" : "unix:dev");
        Optional<String> whyFast = device ? Optional.empty() : whyFileIsFast(path, bytes);
        if (whyFast.isEmpty() && queueSetting(number, "rotational").equals("0")) {
            whyFast = Optional.of("Linux says that it is " + (device ? "" : "on ") + "an SSD");
        }
        // To fio, a colon separates the names of files.
        String address = path.toString().replace(":", "\\:");
        return new Target(
                name, address, bytes, queueSetting(number, "scheduler").contains("[none]"), whyFast);
    }

    private static Optional<String> whyFileIsFast(Path file, long bytes) throws IOException {
        // Java cannot tell how much of a file is allocated.
        Process du = new ProcessBuilder("du", "-kL", file.toString()).start();
        String kibibytes = new String(du.getInputStream().readAllBytes(), UTF_8).split("\\s", 2)[0];
        if (kibibytes.matches("\\d+") && Long.parseLong(kibibytes) * 1024 < bytes * 0.9) {
            return Optional.of("The file is sparse, and reading a hole does not reach the drive");
        }
        return Files.getFileStore(file).type().matches("tmpfs|ramfs")
                ? Optional.of("The file is cached in memory, on tmpfs")
                : Optional.empty();
    }

    /** From sysfs, or empty. A partition has its drive's. */
    private static String queueSetting(long device, String name) throws IOException {
        long major = (device >> 8) & 0xfff;
        long minor = (device & 0xff) | ((device >> 12) & 0xfff00);
        Path folder = Path.of("/sys/dev/block/" + major + ":" + minor);
        Path file = folder.resolve((Files.exists(folder.resolve("partition")) ? "../queue/" : "queue/") + name);
        return Files.isReadable(file) ? Files.readString(file).strip() : "";
    }
}
