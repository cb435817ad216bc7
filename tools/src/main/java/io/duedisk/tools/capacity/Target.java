package io.duedisk.tools.capacity;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.math.BigDecimal;
import java.util.Map;

/**
 * What a load must meet.
 *
 * @param percent the share of its deadlines that each class may miss
 * @param floors the MB/s that some classes must keep
 */
public record Target(double percent, Map<String, Double> floors) {
    /** To tell a rarer miss from none would take hours. */
    public static final double LEAST = 0.001;

    public static final double MOST = 50;

    public Target(double percent) {
        this(percent, Map.of());
    }

    /** The sign is required, as 0.1 could be a fraction or a percentage. */
    public static double parsePercent(String text) {
        String share = text.strip();
        if (!share.matches("([0-9]{1,9}\\.?[0-9]{0,9}|\\.[0-9]{1,9}) ?%")) {
            throw new BadInputException(Printable.quote(text) + " is not a percentage; write one such as 1% or 0.1%");
        }
        double percent = new BigDecimal(share.replace("%", "").strip()).doubleValue();
        if (percent < LEAST || percent > MOST) {
            throw new BadInputException(Printable.quote(text) + " is not from " + new Target(LEAST).label() + " to "
                    + new Target(MOST).label()
                    + (percent == 0 ? "; no number of runs can show that nothing is ever missed" : ""));
        }
        return percent;
    }

    public String label() {
        return Numbers.format(percent) + "%";
    }

    /** A share of misses in percent, with enough decimals to be told from this one. */
    public String format(double missedPercent) {
        return Numbers.format(missedPercent, Math.max(1, 2 - (int) Math.floor(Math.log10(percent))));
    }
}
