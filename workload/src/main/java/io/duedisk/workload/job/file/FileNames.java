package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names of a job's devices or files. None is ever opened: they only tell which jobs share a place on the disk.
 *
 * @param names in which {@code $jobnum} stands for the number of the copy; one empty name is the whole disk
 * @param folders the copies take these in turn
 * @param onServer whether the one name is that of an NBD server
 */
public record FileNames(List<String> names, List<String> folders, boolean onServer) {
    /** Where files are, and jobs that name nothing. */
    static final String NO_DEVICE = "";

    static final int MOST_FILES = 100_000;

    static FileNames ofServer(String server) {
        return new FileNames(List.of(server), List.of(""), true);
    }

    static FileNames of(Section job) {
        List<String> folders = job.get("directory", FileNames::split, List.of(""));
        if (folders.size() > 1) {
            job.warn("directory", "all these folders are taken to be on the one disk");
        }
        int count = (int) job.count("nrfiles", 1, MOST_FILES, 1);
        List<Setting> given = job.settings().stream()
                .filter(setting -> setting.key().equals("filename"))
                .toList();
        if (given.isEmpty()) {
            return new FileNames(made(job, count), folders, false);
        } else if (given.size() > 1) {
            job.warn("filename", "as in fio, this adds to the filename above it, and does not replace it");
        }
        // Only an nrfiles that comes after the names limits them.
        return new FileNames(
                given.stream()
                        .flatMap(line -> line.parse(FileNames::split).stream())
                        .limit(job.lineOf("filename", "nrfiles").key().equals("nrfiles") ? count : MOST_FILES)
                        .toList(),
                folders,
                false);
    }

    /** A job that names no file gets its own from fio, unless it is plainly meant for a --filename on the command line. */
    private static List<String> made(Section job, int count) {
        String name = job.heading().text();
        boolean sized =
                job.get("size", job.numbers()::amount, BytesOrPercent.NONE).isInBytes()
                        && !job.has("offset", "offset_increment");
        if (isDevice(name) && count == 1) {
            return List.of(name);
        } else if (!sized && count == 1 && !job.has("directory", "filename_format", "filesize")) {
            return List.of("");
        }
        String format = job.get("filename_format", text -> text, "$jobname.$jobnum.$filenum");
        if (format.length() * (long) name.length() > 1 << 14) {
            throw job.refusal("filename_format", "the names of the files would be too long");
        }
        return IntStream.range(0, count)
                .mapToObj(file ->
                        format.replace("$filenum", Integer.toString(file)).replace("$jobname", name))
                .toList();
    }

    /** In fio a colon separates paths, unless a backslash is before it. */
    private static List<String> split(String text) {
        List<String> paths = Stream.of(text.split("(?<!\\\\):"))
                .map(String::strip)
                .filter(path -> !path.isEmpty())
                .toList();
        if (paths.isEmpty()) {
            throw new BadInputException("it needs a path");
        }
        return paths;
    }

    private static boolean isDevice(String path) {
        return (path.startsWith("/dev/") && !path.startsWith("/dev/shm/")) || path.startsWith("\\\\.\\");
    }

    public List<String> pathsOf(int copy) {
        return names.stream().map(name -> pathOf(name, copy)).toList();
    }

    private String pathOf(String name, int copy) {
        String folder = folders.get(copy % folders.size());
        return (folder.isEmpty() || folder.endsWith("/") ? folder : folder + "/")
                + name.replace("$jobnum", Integer.toString(copy));
    }

    /** Whether it is a device, an export, or unnamed, and so has no size of its own. */
    public boolean isWholeDisk() {
        return onServer || names.get(0).isEmpty() || isDevice(pathOf(names.get(0), 0));
    }

    List<String> devices() {
        return names.stream().map(this::deviceOf).distinct().toList();
    }

    private String deviceOf(String name) {
        return onServer || isDevice(pathOf(name, 0)) ? pathOf(name, 0) : NO_DEVICE;
    }

    FileNames on(String device) {
        return new FileNames(
                names.stream().filter(name -> deviceOf(name).equals(device)).toList(), folders, onServer);
    }
}
