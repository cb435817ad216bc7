package io.duedisk.tools.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Web;
import java.awt.Rectangle;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard's queries, run by a real Prometheus that has the shipped configuration. */
class DashboardTest {
    private static final Path CONFIG = Path.of("../grafana/prometheus");

    private final JsonNode dashboard = Web.parse(contentOf(new File("../grafana/dashboards/duedisk.json")));
    private final Endpoint prometheus = new Endpoint(Endpoint.LOOPBACK, Web.freePort());

    @Test
    void everyQueryHasFiniteDataThatAgreesWithTheLoadGenerator(@TempDir Path folder) throws IOException {
        String program = Child.require("prometheus");
        try (Pair pair = new Pair(Pair.FAST)) {
            String instance = pair.daemon().httpEndpoint().toString();
            Files.copy(CONFIG.resolve("alerts.yml"), folder.resolve("alerts.yml"));
            Path config = Files.writeString(
                    folder.resolve("prometheus.yml"),
                    Files.readString(CONFIG.resolve("prometheus.yml")).replace("daemon:7422", instance));
            try (Child server = new Child(
                    Map.of(),
                    List.of(
                            program,
                            "--config.file=" + config,
                            "--storage.tsdb.path=" + folder,
                            "--web.listen-address=" + prometheus))) {
                server.awaitOutput("ready to receive");
                await().atMost(Child.PATIENCE)
                        .until(() -> !query("count_over_time(duedisk_emulator_up[1m]) >= 2")
                                .isEmpty());
                pair.command("admin set policy=sstf").succeeded();
                JsonNode load = pair.command("load --json --trace " + knownMisses(folder))
                        .succeeded()
                        .json();
                await().atMost(Child.PATIENCE)
                        .until(() ->
                                !query("sum(duedisk_requests_total) == 1000").isEmpty());

                // Every query is asked about one instant, so a slow machine cannot let the data age out.
                double now = System.currentTimeMillis() / 1e3;
                Function<String, JsonNode> ask = expression -> query(
                        expression
                                .replace("$instance", instance)
                                .replace("$__rate_interval", "1m")
                                .replace("$__range", "1m"),
                        now);
                assertThat(dashboard.findValuesAsText("expr"))
                        .hasSizeGreaterThan(25)
                        .allSatisfy(expression -> assertThat(ask.apply(expression))
                                .as(expression)
                                .isNotEmpty()
                                .allSatisfy(
                                        series -> assertThat(valueOf(series)).isFinite()));
                assertThat(load.path("missed_pct").asDouble()).isEqualTo(20);
                assertThat(valueOf(ask.apply(expressionOf("Misses by policy")).get(0)))
                        .isCloseTo(20, within(0.01));
                assertThat(valueOf(ask.apply(expressionOf("Missed reads").replace("15s", "1m"))
                                .get(0)))
                        .isCloseTo(load.path("missed_read_pct").asDouble(), within(0.01));
                JsonNode swap = ask.apply(
                                dashboard.at("/annotations/list/0/expr").asText())
                        .get(0);
                assertThat(valueOf(swap))
                        .isEqualTo((double) pair.daemon().snapshot().lastSwapMillis(), within(1.0));
                assertThat(swap.at("/metric/policy").asText()).isEqualTo("sstf");
                assertThat(swap.at("/metric/depth").asText()).isEqualTo("1");
                assertThat(variableValues()).containsExactly(instance);

                String status = expressionOf("Daemon").replace("$instance", instance);
                assertThat(valueOf(query(status).get(0))).as("healthy").isEqualTo(2);
                pair.stopEmulator();
                await().atMost(Child.PATIENCE).until(() -> valueOf(query(status).get(0)) == 1);
                pair.daemon().close();
                await().atMost(Child.PATIENCE).until(() -> valueOf(query(status).get(0)) == 0);
            }
        }
    }

    /** Of every five requests, one read cannot be met and the rest cannot be missed, however busy the machine is. */
    private static Path knownMisses(Path folder) throws IOException {
        Stream<String> rows = IntStream.range(0, 1000)
                .mapToObj(i -> 3 * i + (i % 5 == 4 ? ",write," : ",read,") + (i * 7919L % 1000 << 18) + ",4096,"
                        + (i % 5 == 0 ? 0 : 600_000));
        return Files.write(
                folder.resolve("trace.csv"),
                Stream.concat(Stream.of("time_ms,op,offset,length,deadline_ms"), rows)
                        .toList());
    }

    @Test
    void promtoolPassesTheMetricsTheConfigurationAndTheAlerts() throws IOException {
        Child.run(
                "promtool", "check", "config", CONFIG.resolve("prometheus.yml").toString());
        Child.run("promtool", "test", "rules", CONFIG.resolve("alerts.test.yml").toString());
        try (Pair pair = new Pair(Pair.INSTANT);
                Child promtool = new Child(Map.of(), List.of(Child.require("promtool"), "check", "metrics"))) {
            try (OutputStream in = promtool.input()) {
                in.write(
                        Web.get(pair.daemon().httpEndpoint(), "/metrics").body().getBytes(UTF_8));
            }
            promtool.finish().succeeded();
        }
    }

    @Test
    void theMetricsAreTheDocumentedOnesAndOutliveACollection() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT)) {
            System.gc();
            HttpResponse<String> scrape = Web.get(pair.daemon().httpEndpoint(), "/metrics");
            assertThat(scrape.headers().firstValue("content-type"))
                    .hasValue("text/plain; version=0.0.4; charset=utf-8");
            assertThat(scrape.body()).doesNotContain("NaN");
            Set<String> exported = names("# TYPE (duedisk_\\w+?)(?:_max)? ", scrape.body());
            assertThat(names("`(duedisk_\\w+)`", Files.readString(Path.of("../docs/monitoring.md"))))
                    .isEqualTo(exported);
            assertThat(names("(duedisk_\\w+?)(?:_bucket)?\\b", Files.readString(CONFIG.resolve("alerts.yml"))))
                    .isNotEmpty()
                    .isSubsetOf(exported);
        }
    }

    @Test
    void everyPanelHasAUnitADescriptionAndTheProvisionedDataSource() {
        assertThat(dashboard.path("panels")).isNotEmpty().allSatisfy(panel -> {
            assertThat(panel.path("description").asText()).isNotBlank();
            assertThat(panel.at("/fieldConfig/defaults/unit").asText()).isNotBlank();
            assertThat(panel.at("/fieldConfig/defaults/noValue").asText()).isNotBlank();
        });
        String provisioned = contentOf(new File("../grafana/provisioning/datasources/prometheus.yml"));
        assertThat(dashboard.findValues("datasource"))
                .allSatisfy(source -> assertThat(provisioned)
                        .contains("uid: " + source.path("uid").asText() + "\n"));
    }

    @Test
    void noTwoPanelsOverlap() {
        List<Rectangle> places = dashboard.findValues("gridPos").stream()
                .map(at -> new Rectangle(
                        at.path("x").asInt(),
                        at.path("y").asInt(),
                        at.path("w").asInt(),
                        at.path("h").asInt()))
                .toList();
        assertThat(places)
                .isNotEmpty()
                .allSatisfy(place ->
                        assertThat(places).filteredOn(place::intersects).hasSize(1));
    }

    private static Set<String> names(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private String expressionOf(String title) {
        return dashboard
                .path("panels")
                .valueStream()
                .filter(panel -> panel.path("title").asText().equals(title))
                .findAny()
                .orElseThrow()
                .at("/targets/0/expr")
                .asText();
    }

    private List<String> variableValues() {
        String[] arguments = dashboard.at("/templating/list/0/query").asText().split("[(,) ]+");
        assertThat(arguments[0]).isEqualTo("label_values");
        JsonNode values = Web.parse(Web.get(
                        prometheus,
                        "/api/v1/label/" + arguments[2] + "/values?match%5B%5D="
                                + URLEncoder.encode(arguments[1], UTF_8))
                .body());
        return values.path("data").valueStream().map(JsonNode::asText).toList();
    }

    private JsonNode query(String expression) {
        return query(expression, System.currentTimeMillis() / 1e3);
    }

    private JsonNode query(String expression, double time) {
        return Web.parse(Web.get(
                                prometheus,
                                "/api/v1/query?time=" + Numbers.format(time) + "&query="
                                        + URLEncoder.encode(expression, UTF_8))
                        .body())
                .at("/data/result");
    }

    private static double valueOf(JsonNode series) {
        return Double.parseDouble(series.at("/value/1").asText());
    }
}
