package io.duedisk.daemon.engine;

import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** A running daemon's settings, as the user gave them, and the rules that they come to on its disk. */
final class LiveSettings {
    private final BufferStore store;
    private final Logger log;
    private Settings settings;
    private long lastSwapMillis;

    LiveSettings(Settings first, BufferStore store, Logger log) {
        settings = first;
        this.store = store;
        this.log = log;
    }

    Settings get() {
        return settings;
    }

    PolicyKind policy() {
        return settings.policy();
    }

    long lastSwapMillis() {
        return lastSwapMillis;
    }

    /** Applies all of the changes, or throws {@link BadInputException} and applies none. */
    void change(Map<String, String> changes, @Nullable AttachedDisk disk) {
        Settings next = settings.with(changes);
        if (disk != null && !disk.isReadOnly()) {
            try {
                store.reserve(disk.disk(), next.bufferSize());
            } catch (IOException e) {
                throw new BadInputException(Printable.cause(e));
            }
        }
        if (!next.equals(settings)) {
            lastSwapMillis = System.currentTimeMillis();
        }
        settings = next;
        // The values as they were understood, so that none of a client's own text reaches the log.
        Map<String, String> applied = next.toMap();
        applied.keySet().retainAll(changes.keySet());
        log.info("set {}", applied);
    }

    /** Also logs whatever the settings ask for that this disk cannot give. */
    Rules newRules(AttachedDisk disk) {
        disk.warningsAbout(settings).forEach(warning -> log.warn("{}", warning));
        return disk.inEffect(settings).newRules(disk.mechanics());
    }
}
