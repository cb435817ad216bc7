package io.duedisk.drive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A drive's name: letters and digits of any alphabet, which are safe in a log, a metric's label and a profile. */
final class DriveNames {
    private static final int LONGEST = 40;
    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N}._]+");
    private static final Pattern ESCAPED = Pattern.compile("(?:[\\w.-]|%[89a-f][0-9a-f])++");

    private DriveNames() {}

    /** From what the profile gives, in lower case, or else from its file's name. */
    static String of(Optional<String> given, String path) {
        String stem = path.substring(path.lastIndexOf('/') + 1).replaceFirst("\\.[^.]*$", "");
        return given.map(name -> ESCAPED.matcher(name).matches() ? URLDecoder.decode(name, UTF_8) : name)
                .flatMap(DriveNames::safe)
                .or(() -> safe(stem))
                .orElse("drive");
    }

    /** In ASCII, which is all that the wire carries of a profile. */
    static String escaped(String name) {
        return URLEncoder.encode(name, UTF_8);
    }

    private static Optional<String> safe(String name) {
        int[] kept = UNSAFE.matcher(name.toLowerCase(Locale.ROOT))
                .replaceAll("-")
                .codePoints()
                .limit(LONGEST)
                .toArray();
        return Optional.of(new String(kept, 0, kept.length)).filter(label -> !label.isEmpty() && !label.equals("-"));
    }
}
