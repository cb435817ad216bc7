package io.duedisk.tools.support;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.stream.Stream;

/** fio, as a client of an NBD server. */
public final class Fio {
    private Fio() {}

    /** Runs one job, and returns its report. */
    public static JsonNode run(String uri, String... options) throws IOException {
        Stream<String> job = Stream.of("--output-format=json", "--name=job", "--ioengine=nbd", "--uri=" + uri);
        String out = Child.run("fio", Stream.concat(job, Stream.of(options)).toArray(String[]::new))
                .out();
        // The NBD engine prints a line of its own before the JSON.
        return Web.parse(out.substring(out.indexOf('{'))).path("jobs").get(0);
    }
}
