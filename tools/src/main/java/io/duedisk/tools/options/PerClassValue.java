package io.duedisk.tools.options;

import java.util.Optional;

/** An option's {@code [CLASS=]VALUE}. A class's name may itself have an equals sign in it. */
record PerClassValue(Optional<String> className, String value) {
    static PerClassValue parse(String text) {
        int equals = text.lastIndexOf('=');
        Optional<String> name = equals < 0
                ? Optional.empty()
                : Optional.of(text.substring(0, equals).strip());
        return new PerClassValue(name, text.substring(equals + 1));
    }
}
