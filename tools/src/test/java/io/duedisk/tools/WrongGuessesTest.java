package io.duedisk.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.tools.support.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrongGuessesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            tune                            | 'duedisk advise'
            bench                           | 'duedisk measure'
            check                           | --fio-job
            serve                           | 'duedisk up'
            stop                            | Ctrl-C
            status                          | 'duedisk admin'
            drives                          | 'duedisk disk'
            films.fio                       | runs a --job
            advise --drive nearline-8tb     | a preset or a profile, with --disk
            advise nearline-8tb             | --disk takes a preset
            advise /dev/sdX                 | 'duedisk measure'
            advise --disk /dev/sdX          | 'duedisk measure'
            measure --device /dev/sdX       | with no option
            emulator /dev/sdX               | --real-disk serves a device
            advise --policy deadline        | advise tries them all
            advise --latency 50ms           | with --deadline
            advise films.fio                | with --job
            capacity --fio films.fio        | with --job
            capacity --rpm=7200             | 'duedisk disk nearline-8tb' prints one to edit; give it with --disk
            capacity --iops 100             | the IOPS are the answer
            capacity --output x.html        | --report
            simulate --drive sas-15k        | --disk takes a preset
            simulate --policy deadline      | now called mq-deadline
            simulate --scheduler none       | use --policy
            simulate --iops 100             | give --read-rate
            simulate --device /dev/sdX      | the drive to simulate with --disk
            simulate --iodepth 32           | --queue-depth
            simulate --rate 100             | --read-rate
            simulate --bs 4k                | --request-size
            simulate --runtime 60           | --duration
            simulate my.trace               | with --trace
            simulate --miss 1%              | an option of advise, capacity
            simulate --polcy ed             | did you mean --policy?
            up --iodepth 4                  | --queue-depth
            up --deadline 50ms              | --nbd-deadline
            load --disk sas-15k             | 'duedisk up --disk'
            load --policy ed                | admin set policy=NAME
            admin --queue-depth 4           | admin set queue-depth=N
            admin set --write-cache=off     | admin set write-cache=off
            disk --disk sas-15k             | with no option
            disk --rpm 5400                 | prints one to edit
            paper --output figures          | use --out
            """)
    void aWrongGuessPointsToTheRightThing(String line, String pointer) {
        Outcome outcome = Outcome.of(line);
        assertThat(outcome.err()).startsWith("duedisk: ").contains(pointer).hasLineCount(1);
        assertThat(outcome.status()).isEqualTo(2);
    }

    @Test
    void theHelpListsTheCommandsByPath() {
        assertThat(Outcome.of("--help").succeeded().out())
                .containsSubsequence(
                        "Your drive:",
                        "  measure ",
                        "  advise ",
                        "  up ",
                        "Research:",
                        "  paper ",
                        "Other",
                        "  daemon ");
    }
}
