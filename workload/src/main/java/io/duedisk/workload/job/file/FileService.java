package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import java.util.List;
import java.util.Locale;

/**
 * How a job with several files chooses the next: {@code file_service_type}.
 *
 * @param runLength the requests to one file before the next is chosen
 * @param openFiles it chooses among this many, the first that it has not finished
 */
public record FileService(boolean random, long runLength, int openFiles) {
    static FileService of(Section job) {
        long open = job.count("openfiles", 0, Integer.MAX_VALUE, 0);
        int openFiles = open == 0 ? Integer.MAX_VALUE : (int) open;
        FileService usual = new FileService(false, 1, openFiles);
        return job.get("file_service_type", text -> parse(text, job.numbers(), openFiles), usual);
    }

    private static FileService parse(String text, FioNumbers numbers, int openFiles) {
        String[] parts = text.toLowerCase(Locale.ROOT).split("\\s*:\\s*", 2);
        if (!List.of("roundrobin", "sequential", "random").contains(parts[0])) {
            throw new BadInputException("this choice of files is not modelled; roundrobin, sequential and random are");
        }
        long runLength = parts.length == 1 ? 1 : numbers.count(parts[1], 1, Integer.MAX_VALUE);
        return new FileService(parts[0].equals("random"), runLength, parts[0].equals("sequential") ? 1 : openFiles);
    }
}
