package io.duedisk.platform.text;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * What the name of an NBD export says, since NBD itself has no way to: nothing, {@code DEADLINE} or
 * {@code CLASS@DEADLINE}.
 *
 * @param readBudgetNanos {@link Durations#NEVER} for {@code none}
 */
public record ExportName(Optional<String> className, OptionalLong readBudgetNanos) {

    /** Of an export with no name, unless the daemon is told otherwise: about the middle of the paper's deadlines. */
    public static final long DEFAULT_BUDGET_NANOS = 80_000_000;

    public static ExportName parse(String name) {
        if (name.isEmpty()) {
            return new ExportName(Optional.empty(), OptionalLong.empty());
        }
        int at = name.lastIndexOf('@');
        Optional<String> className = at < 0 ? Optional.empty() : Optional.of(ClassNames.check(name.substring(0, at)));
        try {
            return new ExportName(className, OptionalLong.of(parseBudget(name.substring(at + 1))));
        } catch (BadInputException e) {
            throw new BadInputException(
                    "an export's name is empty, 'none', a read deadline such as 50ms, or a class with one, such as"
                            + " video@50ms or backup@none");
        }
    }

    public static long parseBudget(String text) {
        return text.equalsIgnoreCase("none") ? Durations.NEVER : Durations.parseNanos(text);
    }

    /** A class's deadline is for its writes and flushes too. With no class it is 0, which selects the paper's rule. */
    public long writeBudgetNanos() {
        return className.isPresent() ? readBudgetNanos.orElseThrow() : 0;
    }
}
