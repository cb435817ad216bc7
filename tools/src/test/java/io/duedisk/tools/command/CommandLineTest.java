package io.duedisk.tools.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    /** Each is refused before anything is started or connected to. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            simulat                                      | did you mean
            simulate --policy elevator                   | unknown policy 'elevator'; choose one of
            simulate --read-rate -3                      | --read-rate: '-3' is not a rate
            simulate --read-rate 0                       | both zero
            simulate --read-rate 1e-12                   | over ten years
            simulate --min-slack 200ms                   | is above --max-slack
            simulate --max-slack 50                      | '50' is not a duration
            simulate --policy ed --buffer-policy none    | would never serve them
            simulate --space-threshold 11                | is above buffer-size
            simulate --seeds 0                           | --seeds: '0'
            simulate --requests 0                        | --requests: '0'
            simulate --tracks 0                          | --tracks: '0'
            simulate --track-size 1000                   | multiple of 4KiB
            simulate --disk-constant 2m                  | between 0 and 60s
            simulate --bound --write-rate 5              | reads alone
            simulate --deadline 9ms..2ms                 | runs backwards
            simulate --deadline 9ms --min-slack 1ms      | takes the place of
            simulate --request-size 1g                   | from 1 byte to 32MiB
            simulate --log x.csv --seeds 2               | for a single run
            simulate --job no-such-file                  | no such file
            simulate --bound --disk sas-15k              | knows nothing of rotation
            simulate --json --csv                        | give one of them
            simulate --rate 36                           | --rate needs --trace
            simulate --trace pom.xml --length-unit 2     | --length-unit needs --columns
            simulate --trace no-such-file                | check the path
            simulate --trace pom.xml                     | pom.xml:1: found '<?xml
            simulate --trace pom.xml --read-rate 3       | has its own rates
            simulate --trace pom.xml --record pom.xml    | would overwrite the trace
            simulate --log x.html --report x.html        | would overwrite the file of --report
            simulate --disk pom.xml --record pom.xml     | would overwrite the disk's profile
            capacity --disk pom.xml --report pom.xml     | would overwrite the disk's profile
            disk paper --validate x.png --plot x.png     | would overwrite the trace
            load --log no/such/folder.csv                | a folder that exists
            simulate --job src                           | it is a folder
            simulate --report no/such/folder.html        | a folder that exists
            paper --out pom.xml                          | a file is in the way
            load --write-rate -1                         | is not a rate
            load --connections 0                         | --connections: '0'
            load --daemon localhost                      | is not HOST:PORT
            admin                                        | needs one of status
            admin set                                    | KEY=VALUE
            daemon --port 70000                          | --port: '70000'
            daemon --bind 0.0.0.0                        | --allow-anonymous
            emulator --bind 0.0.0.0                      | --allow-anonymous
            up --nbd-port 0 --nbd-bind 0.0.0.0           | NBD has no token
            daemon --token-file no-such-file             | no such file
            demo --duration 0                            | above zero
            """)
    void aMistakeGetsOneLineAndStatusTwo(String line, String cause) {
        Outcome outcome = Outcome.of(line);
        assertThat(outcome.err()).startsWith("duedisk: ").contains(cause).hasLineCount(1);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            admin status --daemon 127.0.0.1:FREE                         | no daemon at
            load --daemon 127.0.0.1:FREE                                 | no daemon at
            emulator --port BUSY                                         | choose another --port
            daemon --emulator 127.0.0.1:FREE --port 0 --http-port BUSY   | choose another --http-port
            up --emulator-port BUSY                                      | choose another --emulator-port
            """)
    void aFailureGetsOneLineAndStatusOne(String line, String cause) throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Outcome outcome =
                    Outcome.of(line.replace("BUSY", "" + busy.getLocalPort()).replace("FREE", "" + Web.freePort()));
            assertThat(outcome.err()).contains(cause).hasLineCount(1);
            assertThat(outcome.status()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            simulate --job            | [a],rw=randread,number_ios=5,direct=1 | 5 requests
            simulate --trace          | R a 0 8 900 10,R a 80 8 900 10        | 2 requests
            disk sas-15k --validate   | R a 0 8 900 10,R a 80 8 900 10        | 2 reads
            """)
    void anInputMayBeANamedPipe(String command, String lines, String expected, @TempDir Path folder)
            throws IOException {
        Path file = Files.write(folder.resolve("file"), List.of(lines.split(",")));
        Path pipe = folder.resolve("pipe");
        Child.run("mkfifo", pipe.toString()).succeeded();
        try (Child writer = new Child(Map.of(), List.of("cp", file.toString(), pipe.toString()))) {
            assertThat(Outcome.of(command + " " + pipe).succeeded().out()).contains(expected);
            writer.finish(Duration.ofSeconds(30)).succeeded();
        }
    }

    @Test
    void adminTakesItsOptionsBeforeOrAfterTheSubcommand() throws IOException {
        try (Pair pair = new Pair(Pair.FAST)) {
            String options = " --json --wait 5s --daemon " + pair.daemon().endpoint();
            Outcome.of("admin" + options + " set policy=SSTF buffer_policy=none")
                    .succeeded();
            JsonNode status = Outcome.of("admin status" + options).succeeded().json();
            assertThat(List.of(
                            status.path("policy").asText(),
                            status.path("buffer_policy").asText()))
                    .containsExactly("sstf", "none");
            assertThat(pair.command("admin policies").out())
                    .contains("* sstf")
                    .hasLineCount(PolicyKind.values().length);
            assertThat(pair.command("admin status").out())
                    .contains("250MiB in memory, 1000 tracks of 256KiB, access 0.75ms + 0.03ms * sqrt(seek)");
            assertThat(pair.command("admin flush").succeeded().out()).contains("flushed");

            Outcome refused = pair.command("admin set policy=\033[31med");
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("unknown policy '?[31med'");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'adm', admin",
        "'admin --json s', status set",
        "'up --policy ss', sstf",
        "'up --data a --take', --take-over",
        "'up --data u', ''"
    })
    void bashCompletes(String typed, String offers) throws IOException {
        String script = Outcome.of("completion").out() + "COMP_WORDS=(duedisk " + typed
                + "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _duedisk; echo ${COMPREPLY[*]}";
        assertThat(Child.run("bash", "-c", script).out().strip()).isEqualTo(offers);
    }

    @Test
    void everyCommandHasHelpAndCompletion() {
        String completion = Outcome.of("completion").succeeded().out();
        for (String command :
                List.of("demo", "up", "emulator", "daemon", "load", "admin", "admin set", "simulate", "paper")) {
            assertThat(Outcome.of(command + " --help").succeeded().out()).contains("duedisk " + command);
            assertThat(completion).contains("'duedisk " + command + "'");
        }
        assertThat(Outcome.of("up --help").out())
                .containsSubsequence("Disk:", "--disk=", "Network:", "--port=", "Policy:", "--policy=", "Examples:")
                .doesNotContain("--disk-profile");
        assertThat(Outcome.of("load --help").out()).contains("OVERWRITE");
        assertThat(Outcome.of("up --help").out())
                .contains(String.join(", ", PolicyKind.labels().subList(0, 3)));
        assertThat(completion).contains(PolicyKind.labels());
        assertThat(Outcome.of("up --help").out())
                .containsSubsequence(Settings.DEFAULT.toMap().keySet().stream()
                        .map(key -> "--" + key + "=")
                        .toList());
    }
}
