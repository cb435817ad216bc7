package io.duedisk.daemon.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.Priority;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.BadInputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class SettingsTest {
    @ParameterizedTest
    @CsvSource({
        "FD_SCAN,fd-scan,time",
        "fdscan,fd-scan,time",
        "EDF,ed,time",
        "Sstf,sstf,space",
        "MQ_Deadline,mq-deadline,auto",
        "look-ahead,lookahead,auto"
    })
    void namesAreForgivingAndAutoResolves(String typed, String policy, String bufferPolicy) {
        Settings settings = change("policy=" + typed);
        assertThat(settings.policy().label()).isEqualTo(policy);
        assertThat(settings.bufferPolicyLabel()).isEqualTo(bufferPolicy);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            policy=ed buffer-policy=none          | would never serve them
            policy=lookahead buffer-policy=space  | set buffer-policy to auto
            buffer-size=2 space-threshold=3       | is above buffer-size 2
            buffer-size=0                         | buffer-size: '0' is not a whole number from 1
            expected-write-rate=-1                | is not a rate
            max-wait=5                            | max-wait: '5' is not a duration
            fifo-batch=0                          | fifo-batch: '0' is not a whole number from 1
            ageing=soon                           | ageing: 'soon' is not a duration
            colour=red                            | unknown setting 'colour'
            policy                                | is not KEY=VALUE
            policy=ed policy=scan                 | is set twice
            """)
    void refusesWithTheReason(String words, String reason) {
        assertThatThrownBy(() -> change(words))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void anUnknownPolicyGetsEveryName() {
        assertThatThrownBy(() -> change("policy=elevator"))
                .isInstanceOf(BadInputException.class)
                .hasMessage("unknown policy 'elevator'; choose one of " + String.join(", ", PolicyKind.labels()));
        assertThat(PolicyKind.labels())
                .contains("fcfs", "sstf", "scan", "ed", "d-scan", "fd-scan", "mq-deadline", "lookahead");
    }

    @Test
    void changesAreJudgedTogether() {
        assertThat(change("space-threshold=20 buffer-size=20").spaceThreshold()).isEqualTo(20);
    }

    @Test
    void everySettingIsAnOptionOfTheSameName() {
        Settings wanted = change(
                "policy=scan buffer-policy=time buffer-size=7 space-threshold=2 expected-write-rate=2.5 max-wait=off"
                        + " fifo-batch=4 read-expire=1.5ms write-expire=2s writes-starved=0 ageing=20ms scan-window=1s");
        String[] arguments = wanted.toMap().entrySet().stream()
                .map(setting -> "--" + setting)
                .toArray(String[]::new);
        assertThat(Settings.DEFAULT.with(CommandLine.populateCommand(new SchedulerOptions(), arguments)
                        .given()))
                .isEqualTo(wanted);
    }

    private static Settings change(String words) {
        return Settings.DEFAULT.with(Settings.parseChanges(List.of(words.split(" "))));
    }

    @ParameterizedTest
    @CsvSource({
        "paper, policy=mq-deadline, 1 off 5s linux",
        "paper, policy=lookahead, 1 off 5s daemon",
        "nearline-8tb, policy=none, 32 on off linux",
        "nearline-8tb, policy=mq-deadline max-wait=5s queue-depth=4 write-cache=off, 4 off 5s linux",
        "nearline-8tb, policy=scan, 1 off 5s daemon",
        "nearline-8tb, policy=satf, 1 off 5s firmware",
        "nearline-8tb, policy=satf write-cache=on, 1 on 5s daemon"
    })
    void whatWasLeftOpenFollowsThePolicyAndTheDisk(String name, String changes, String expected) {
        Mechanics disk = Profiles.load(name);
        Settings settings = parse(changes).with(Map.of("buffer-size", "5"));
        Map<String, String> text = settings.on(disk).toMap();
        assertThat(String.join(
                        " ",
                        text.get("queue-depth"),
                        text.get("write-cache"),
                        text.get("max-wait"),
                        settings.availabilityOn(disk).label()))
                .isEqualTo(expected);
    }

    @Test
    void prioritiesAddUpUntilTheyAreReset() {
        Settings settings = parse("priority=Video=RT priority=a=b,c=idle").with(Map.of("priority", "log=be"));
        assertThat(settings.toMap()).containsEntry("priority", "Video=rt,a=b,c=idle,log=be");
        assertThat(settings.priorities().of("a=b,c", Priority.BE)).isEqualTo(Priority.IDLE);
        assertThat(settings.priorities().of("video", Priority.IDLE)).isEqualTo(Priority.IDLE);
        assertThat(settings.with(Map.of("priority", "auto"))).isEqualTo(Settings.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource({
        "priority=video, is not CLASS=rt",
        "priority=video=high, is not CLASS=rt",
        "queue-depth=257, from 1 to 256",
        "write-cache=yes, 'auto, on, off'",
        "hints=ncq, 'none, ncq-priority, cdl'",
        "policy=BFQ, the nearest is mq-deadline",
        "policy=kyber, the nearest is none"
    })
    void aWrongValueNamesTheRightOnes(String change, String remedy) {
        assertThatThrownBy(() -> parse(change))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(remedy);
    }

    @ParameterizedTest
    @CsvSource({
        "paper, write-cache=on, has no write cache",
        "nearline-8tb, policy=none hints=cdl, has no duration limits",
        "nearline-8tb, hints=ncq-priority, at queue-depth 1",
        "nearline-8tb, queue-depth=64, queues only 32"
    })
    void whatTheDriveCannotGiveIsSaid(String disk, String changes, String warning) {
        assertThat(parse(changes).warningsOn(Profiles.load(disk)))
                .singleElement()
                .asString()
                .contains(warning);
    }

    private static Settings parse(String changes) {
        return Settings.DEFAULT.with(Settings.parseChanges(List.of(changes.split(" "))));
    }
}
