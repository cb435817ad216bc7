package io.duedisk.tools.capacity;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.math.BigDecimal;

/** The share of its deadlines that a class may miss. */
public record MissTarget(double percent) {
    /** To tell a rarer miss from none would take hours. */
    private static final double LEAST = 0.001;

    private static final double MOST = 50;

    /** The sign is required, as 0.1 could be a fraction or a percentage. */
    public static MissTarget parse(String text) {
        String share = text.strip();
        if (!share.matches("([0-9]{1,9}\\.?[0-9]{0,9}|\\.[0-9]{1,9}) ?%")) {
            throw new BadInputException(Printable.quote(text) + " is not a percentage; write one such as 1% or 0.1%");
        }
        double percent = new BigDecimal(share.replace("%", "").strip()).doubleValue();
        if (percent < LEAST || percent > MOST) {
            throw new BadInputException(Printable.quote(text) + " is not from " + new MissTarget(LEAST).label() + " to "
                    + new MissTarget(MOST).label()
                    + (percent == 0 ? "; no number of runs can show that nothing is ever missed" : ""));
        }
        return new MissTarget(percent);
    }

    public String label() {
        return Numbers.format(percent) + "%";
    }

    /** A share of misses in percent, with enough decimals to be told from this one. */
    public String format(double missedPercent) {
        return Numbers.format(missedPercent, Math.max(1, 2 - (int) Math.floor(Math.log10(percent))));
    }
}
