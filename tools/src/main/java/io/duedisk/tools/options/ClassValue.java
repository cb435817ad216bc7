package io.duedisk.tools.options;

import java.util.Optional;

/** An option's {@code [CLASS=]VALUE}. A class's name may itself have an equals sign in it. */
record ClassValue(Optional<String> className, String value) {
    static ClassValue parse(String text) {
        int equals = text.lastIndexOf('=');
        Optional<String> name = equals < 0
                ? Optional.empty()
                : Optional.of(text.substring(0, equals).strip());
        return new ClassValue(name, text.substring(equals + 1));
    }
}
