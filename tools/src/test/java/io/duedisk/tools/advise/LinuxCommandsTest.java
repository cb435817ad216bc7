package io.duedisk.tools.advise;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Priority;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.Durations;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinuxCommandsTest {
    private static final LongSummaryStatistics SOME = new LongSummaryStatistics(1, 4096, 4096, 4096);
    private static final List<ClassProfile> CLASSES = List.of(
            new ClassProfile("get", Priority.BE, 80_000_000, SOME, new LongSummaryStatistics(), false),
            new ClassProfile("copy", Priority.BE, Durations.NEVER, SOME, SOME, false));

    private static LinuxCommands commands(String changes) {
        return new LinuxCommands(
                new LinuxChoices(Profiles.load("nearline-22tb"), CLASSES),
                LinuxChoices.SHIPPED.with(Settings.parseChanges(List.of(changes.split(" ")))),
                "sdb");
    }

    @Test
    void eachSettingIsWrittenInTheKernelsOwnNamesAndUnits() {
        LinuxCommands linux =
                commands("queue-depth=4 write-cache=off priority=get=rt prio-aging-expire=1s fifo-batch=1");
        assertThat(linux.shell())
                .containsExactly(
                        "echo mq-deadline > /sys/block/sdb/queue/scheduler",
                        "echo 4 > /sys/block/sdb/device/queue_depth",
                        "echo 'write through' | tee /sys/block/sdb/device/scsi_disk/*/cache_type",
                        "echo 1 > /sys/block/sdb/queue/iosched/fifo_batch",
                        "echo 1000 > /sys/block/sdb/queue/iosched/prio_aging_expire",
                        "ionice -c 1 COMMAND  # run get this way; it needs root or CAP_SYS_NICE");
        assertThat(linux.udevRule())
                .contains("ATTR{queue/scheduler}=\"mq-deadline\", ATTR{device/queue_depth}=\"4\"")
                .endsWith("ATTR{queue/iosched/prio_aging_expire}=\"1000\"");
        assertThat(linux.kernel()).isEqualTo("6.0");
    }

    @Test
    void aDurationLimitIsSetInTheDrive() {
        LinuxCommands linux = commands("hints=cdl");
        assertThat(linux.shell())
                .contains("echo 1 > /sys/block/sdb/device/cdl_enable", "cdladm upload --file T2A.cdl /dev/sdb")
                .anyMatch(line -> line.contains("descriptor 1 t2cdlunits: 0xa, duration-guideline: 8 "));
        assertThat(linux.kernel()).isEqualTo("6.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nearline-8tb", "nearline-22tb", "nearline-24tb", "sas-15k", "paper"})
    void nothingThatIsTriedWeakensDurability(String name) {
        Mechanics disk = Profiles.load(name);
        LinuxChoices choices = new LinuxChoices(disk, CLASSES);
        assertThat(Stream.concat(choices.withoutHints().stream(), choices.withHints().stream())
                        .flatMap(first -> choices.near(first).stream()))
                .isNotEmpty()
                .allSatisfy(settings -> {
                    assertThat(settings.modeOn(disk).writeCache()
                                    && !disk.firmware().writeCache())
                            .isFalse();
                    assertThat(new LinuxCommands(choices, settings, "sdb").shell())
                            .noneMatch(line -> line.matches(".*(write_cache|write back|temporary).*"));
                });
    }
}
