package io.duedisk.platform.cli;

import io.duedisk.client.DiskException;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a picocli command under the project's rules: a mistake gets one line and exit status 2, a failure 1. */
public final class Cli {
    public static final int OK = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;

    /** Ends a command whose failure has been explained already, by a child process or in the log. */
    public static final class AlreadyReported extends IOException {
        private static final long serialVersionUID = 1L;

        private final int status;

        public AlreadyReported(int status) {
            this.status = status;
        }
    }

    /** A top command that knows what people mean by words that it and its subcommands do not take. */
    public interface Hints {
        Optional<String> hint(CommandSpec command, String word);
    }

    private Cli() {}

    public static void exit(CommandLine command, String... args) {
        StopSignal.takeOverProcess();
        int status = FAILED;
        try {
            status = configure(command).execute(args);
        } catch (OutOfMemoryError e) {
            command.getErr().println("duedisk: out of memory; raise the heap, as in DUEDISK_JAVA_OPTS=-Xmx2g");
        } finally {
            command.getOut().flush();
            command.getErr().flush();
            StopSignal.finished(status);
        }
        System.exit(status);
    }

    public static CommandLine configure(CommandLine command) {
        return command.registerConverter(
                        Duration.class, converter(text -> Duration.ofNanos(Durations.parseNanos(text))))
                .registerConverter(Endpoint.class, converter(Endpoint::parse))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpAutoWidth(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setParameterExceptionHandler((mistake, args) -> usageError(mistake))
                .setExecutionExceptionHandler((failure, failed, parsed) -> failure(failure, failed));
    }

    public static int count(String option, long value, int least, int most) {
        return BadInputException.naming(option, Long.toString(value), text -> Numbers.parseCount(text, least, most));
    }

    public static int port(String option, int value) {
        return count(option, value, 0, 65535);
    }

    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (BadInputException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
    }

    private static int usageError(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        command.getErr().println("duedisk: " + explain(mistake, command.getCommandSpec()));
        return BAD_INPUT;
    }

    private static String explain(ParameterException mistake, CommandSpec command) {
        // A wrong guess also leaves a required argument missing, and picocli reports that first.
        List<String> unmatched = mistake instanceof UnmatchedArgumentException unknown
                ? unknown.getUnmatched()
                : command.commandLine().getUnmatchedArguments();
        if (!unmatched.isEmpty() && command.root().userObject() instanceof Hints hints) {
            String word = unmatched.get(0).replaceFirst("^(-[^=]*)=.*", "$1");
            Optional<String> hint = hints.hint(command, word);
            if (hint.isPresent()) {
                return Printable.quote(word) + " is not understood here; " + hint.get();
            }
        }
        if (mistake instanceof UnmatchedArgumentException unknown
                && !unknown.getSuggestions().isEmpty()) {
            return Printable.cause(mistake) + "; did you mean " + String.join(" or ", unknown.getSuggestions()) + "?";
        }
        return Printable.cause(mistake) + "; see '" + command.qualifiedName() + " --help'";
    }

    private static int failure(Throwable failure, CommandLine command) {
        Throwable cause = failure;
        while ((cause instanceof CompletionException
                        || cause instanceof ExecutionException
                        || cause instanceof UncheckedIOException)
                && cause.getCause() != null) {
            cause = cause.getCause();
        }
        if (cause instanceof AlreadyReported reported) {
            return reported.status;
        }
        if (cause instanceof OutOfMemoryError error) {
            throw error;
        }
        boolean mistake = cause instanceof BadInputException
                || (cause instanceof DiskException refusal && refusal.status() == Status.INVALID);
        if (mistake || cause instanceof IOException) {
            command.getErr().println("duedisk: " + Printable.cause(cause));
        } else {
            // No user's mistake leads here, and whoever mends it needs the trace.
            command.getErr().println("duedisk: internal error; please report it with the lines below");
            cause.printStackTrace(command.getErr());
        }
        return mistake ? BAD_INPUT : FAILED;
    }
}
