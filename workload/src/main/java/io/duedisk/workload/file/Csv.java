package io.duedisk.workload.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The CSV that duedisk writes: UTF-8, with Unix line ends on every system. */
public final class Csv {
    public static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    private Csv() {}

    /** Creates the file that {@code option} names. */
    public static CSVPrinter create(String option, Path file) {
        try {
            return FORMAT.print(file, UTF_8);
        } catch (IOException e) {
            throw new BadInputException(option + ": " + Printable.cause(e));
        }
    }
}
