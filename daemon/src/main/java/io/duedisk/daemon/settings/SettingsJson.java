package io.duedisk.daemon.settings;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** The settings in effect, as both {@code admin status} and {@code simulate} begin their JSON. */
public final class SettingsJson {
    private SettingsJson() {}

    public static ObjectNode of(Settings settings) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("policy", settings.policy().label())
                .put("buffer_policy", settings.bufferPolicyLabel())
                .put("buffer_size", settings.bufferSize())
                .put("space_threshold", settings.spaceThreshold());
    }
}
