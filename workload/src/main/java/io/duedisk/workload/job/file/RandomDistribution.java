package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** How a job's random requests are spread over its region: {@code random_distribution}. */
public sealed interface RandomDistribution {
    /** Unless it {@code repeats}, no block comes twice until all have come once, which is fio's default. */
    record Uniform(boolean repeats) implements RandomDistribution {}

    /** The hottest block is at {@code centre} of the way through the region, or at random. */
    record Zipf(double theta, OptionalDouble centre) implements RandomDistribution {}

    record Pareto(double h, OptionalDouble centre) implements RandomDistribution {}

    /** The zones lie one after another. */
    record Zoned(List<Zone> zones) implements RandomDistribution {}

    record Zone(int requestsPercent, int sizePercent) {}

    static RandomDistribution of(Section job, boolean aligned) {
        boolean lfsr = job.choice("random_generator", "tausworthe", "tausworthe64", "lfsr")
                .equals("lfsr");
        RandomDistribution uniform = new Uniform(!lfsr && (job.isOn("norandommap") || !aligned));
        return job.get("random_distribution", text -> parse(text, job.numbers(), uniform), uniform);
    }

    private static RandomDistribution parse(String text, FioNumbers numbers, RandomDistribution uniform) {
        List<String> parts = List.of(text.toLowerCase(Locale.ROOT).split("\\s*:\\s*", -1));
        return switch (parts.get(0)) {
            case "random" -> uniform;
            case "zipf" -> zipf(parts);
            case "pareto" -> pareto(parts);
            case "zoned" -> zoned(numbers, parts.subList(1, parts.size()));
            default ->
                throw new BadInputException("this distribution is not modelled; random, zipf, pareto and zoned are");
        };
    }

    private static RandomDistribution zipf(List<String> parts) {
        double theta = parameter(parts, 1).orElse(1.1);
        if (theta == 1 || theta > 100) {
            throw new BadInputException("zipf's theta is from 0 to 100, and fio refuses exactly 1; try zipf:1.2");
        }
        return new Zipf(theta, centre(parts));
    }

    private static RandomDistribution pareto(List<String> parts) {
        double h = parameter(parts, 1).orElse(0.2);
        if (h <= 0 || h >= 1) {
            throw new BadInputException("pareto's power is between 0 and 1");
        }
        return new Pareto(h, centre(parts));
    }

    private static OptionalDouble centre(List<String> parts) {
        OptionalDouble centre = parameter(parts, 2);
        if (centre.orElse(0) > 1 || parts.size() > 3) {
            throw new BadInputException("only a centre from 0 to 1 may follow the distribution's parameter");
        }
        return centre;
    }

    private static OptionalDouble parameter(List<String> parts, int index) {
        if (index >= parts.size()) {
            return OptionalDouble.empty();
        }
        if (!parts.get(index).matches("\\d{1,9}(\\.\\d{0,15})?|\\.\\d{1,15}")) {
            throw new BadInputException("write its parameter as a number with a point, such as 1.2");
        }
        return OptionalDouble.of(Double.parseDouble(parts.get(index)));
    }

    /** Zones with no size, or with zero, share what the others leave. */
    private static RandomDistribution zoned(FioNumbers numbers, List<String> entries) {
        List<Zone> given = entries.stream()
                .map(entry -> entry.split("/", 2))
                .map(entry -> new Zone((int) numbers.count(entry[0], 0, 100), numbers.percentAfterSlash(entry)))
                .toList();
        int size = given.stream().mapToInt(Zone::sizePercent).sum();
        int blanks = (int) given.stream().filter(zone -> zone.sizePercent == 0).count();
        if (given.stream().mapToInt(Zone::requestsPercent).sum() != 100 || size + blanks > 100) {
            throw new BadInputException(
                    "write each zone's share of the requests and of the size, adding up to 100, such"
                            + " as zoned:80/20:20/80");
        }
        return new Zoned(given.stream()
                .map(zone -> zone.sizePercent > 0 ? zone : new Zone(zone.requestsPercent, (100 - size) / blanks))
                .toList());
    }
}
