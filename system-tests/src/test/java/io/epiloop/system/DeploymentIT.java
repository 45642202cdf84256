package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;

/** The Compose stack without its containers. It needs docker-compose, psql, nginx, Prometheus, Chromium and its driver. */
@Tag("long")
class DeploymentIT {
    private static final String HOSTILE = "<img src=x onerror=alert(1)>";

    @TempDir
    static Path folder;

    private static ComposedStack stack;

    @BeforeAll
    static void start() throws Exception {
        stack = new ComposedStack(folder);
        stack.start();
    }

    @AfterAll
    static void stop() throws IOException {
        stack.close();
    }

    private static JsonNode ask(String expression) throws Exception {
        JsonNode reply = Api.json(stack.prometheus.get("/api/v1/query?query="
                + URLEncoder.encode(expression.replace("$__rate_interval", "1m"), StandardCharsets.UTF_8)));
        assertThat(reply.get("status").asText()).as(reply.toString()).isEqualTo("success");
        return reply.at("/data/result");
    }

    private static boolean hasSample(String expression) throws Exception {
        return ask(expression).findValues("value").stream()
                .anyMatch(sample -> !sample.get(1).asText().equals("NaN"));
    }

    /** Each expression must give a sample at some time. A failure names all that gave none. */
    private static void assertPrometheusHas(List<String> expressions) {
        List<String> withoutSample = new ArrayList<>(expressions);
        await().atMost(Duration.ofSeconds(60)).ignoreExceptions().untilAsserted(() -> {
            for (String expression : List.copyOf(withoutSample)) {
                if (hasSample(expression)) {
                    withoutSample.remove(expression);
                }
            }
            assertThat(withoutSample).isEmpty();
        });
    }

    /** Asks as KEDA would, at the path and for the field that the scaler's manifest names. */
    private static void assertKedaReads(double threadsWanted) throws IOException {
        String manifests = Files.readString(Processes.ROOT.resolve("deploy/kubernetes/scaling.yaml"));
        JsonNode trigger = ComposedStack.yaml(manifests.split("\n---\n", -1)[0]).at("/spec/triggers/0/metadata");
        String path = URI.create(trigger.get("url").asText()).getPath();
        await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            JsonNode backlog = Api.json(stack.gateway().get(path));
            assertThat(backlog.path(trigger.get("valueLocation").asText()).asDouble(Double.NaN))
                    .as(backlog.toString())
                    .isEqualTo(threadsWanted);
        });
    }

    private static JsonNode dashboard(String name) throws IOException {
        return new ObjectMapper()
                .readTree(Processes.ROOT
                        .resolve("deploy/grafana/dashboards/" + name + ".json")
                        .toFile());
    }

    private static String submitOneEndlessReplicate() throws Exception {
        return stack.gateway().submit(Samples.ENDLESS.replace("replicates: 100", "replicates: 1"));
    }

    private static void cancel(String run) throws Exception {
        stack.gateway().send("POST", "/api/v1/runs/" + run + "/cancel", "");
    }

    private static void completeTwoVariants() throws Exception {
        String run = stack.gateway().submit(Samples.SMALL + "variants: {free: {policies: []}, steered: {}}");
        stack.gateway().awaitState(run, "completed");
    }

    /** Each metric with its labels. An alert whose selector matches no series would never fire. */
    private static List<String> selectorsOfTheAlerts() throws IOException {
        List<String> selectors = Pattern.compile("epiloop_\\w+(\\{[^}]*})?")
                .matcher(Files.readString(Processes.ROOT.resolve("deploy/prometheus/alerts.yml")))
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        assertThat(selectors).hasSizeGreaterThan(10);
        return selectors;
    }

    /** The last column of each row. Each variable takes its first value, as it does when a dashboard opens. */
    private static List<String> rows(Connection reader, String sql, Map<String, String> variables) throws SQLException {
        String filled = Pattern.compile("\\$\\{(\\w+):sqlstring}")
                .matcher(sql)
                .replaceAll(match -> "'" + variables.get(match.group(1)).replace("'", "''") + "'");
        List<String> values = new ArrayList<>();
        try (Statement statement = reader.createStatement();
                ResultSet rows = statement.executeQuery(filled)) {
            while (rows.next()) {
                values.add(rows.getString(rows.getMetaData().getColumnCount()));
            }
        }
        assertThat(values).as(filled).isNotEmpty();
        return values;
    }

    @Test
    void everyPlatformPanelAndAlertFindsItsMetrics() throws Exception {
        List<String> expressions = new ArrayList<>(dashboard("platform").findValuesAsText("expr"));
        assertThat(expressions).hasSizeGreaterThan(20);
        expressions.addAll(selectorsOfTheAlerts());
        String endless = submitOneEndlessReplicate();
        try {
            expressions.addAll(List.of(
                    "epiloop_runs_progress{run='" + endless + "'}",
                    "epiloop_runs_share{run='" + endless + "'} > 0",
                    "epiloop_runs_workers == 2"));
            // A rate needs a scrape from before the work.
            assertPrometheusHas(List.of("count(up{service='sim-worker'} == 1) == 2"));
            completeTwoVariants();
            assertPrometheusHas(expressions);
        } finally {
            cancel(endless);
        }
        assertPrometheusHas(List.of("absent(epiloop_runs_progress)", "absent(epiloop_runs_share)"));
    }

    @Test
    void kedaWantsNoThreadWithoutWorkAndOneForOneLongBatch() throws Exception {
        assertKedaReads(0);
        String endless = submitOneEndlessReplicate();
        try {
            assertKedaReads(1);
        } finally {
            cancel(endless);
        }
        assertKedaReads(0);
    }

    @Test
    void everyResultPanelFindsRowsAsTheReader() throws Exception {
        completeTwoVariants();
        try (Connection reader = DriverManager.getConnection(
                "jdbc:" + stack.database(), "epiloop_reader", ComposedStack.READER_PASSWORD)) {
            for (JsonNode dashboard : List.of(dashboard("run"), dashboard("compare"))) {
                Map<String, String> variables = new HashMap<>();
                for (JsonNode variable : dashboard.at("/templating/list")) {
                    variables.put(
                            variable.get("name").asText(),
                            rows(reader, variable.get("query").asText(), variables)
                                    .get(0));
                }
                List<String> queries = dashboard.findValuesAsText("rawSql");
                assertThat(queries).isNotEmpty().hasSize(dashboard.get("panels").size());
                for (String query : queries) {
                    rows(reader, query, variables);
                }
            }
            assertThatThrownBy(() -> rows(reader, "select scenario from results.run", Map.of()))
                    .hasMessageContaining("permission denied");
            assertThatThrownBy(() -> rows(reader, "delete from reports.runs returning name", Map.of()))
                    .hasMessageContaining("permission denied");
        }
    }

    @Test
    void anExternalControllerIsSentToTheHostsListener() throws Exception {
        assertThat(stack.gateway().send("PUT", "/api/v1/controllers/mine", "").body())
                .contains('"' + ComposedStack.KAFKA_OF_THE_HOST + '"');
    }

    @Test
    void aNamedTokenOpensBothServicesUntilItIsRevoked() throws Exception {
        Api gateway = stack.gateway();
        JsonNode created = Api.json(gateway.send("POST", "/api/v1/tokens", "{\"name\": \"analyst\"}"));
        Api analyst = new Api(gateway.base(), created.get("token").asText());
        assertThat(analyst.get("/api/v1/whoami").body()).contains("analyst", "submitter");
        assertThat(analyst.send("POST", "/api/v1/runs/validate", Samples.SMALL).statusCode())
                .isEqualTo(200);

        gateway.send("DELETE", "/api/v1/tokens/analyst", "");
        for (String path : List.of("/api/v1/whoami", "/api/v1/runs")) {
            assertThat(analyst.get(path).statusCode()).as(path).isEqualTo(401);
        }
    }

    @Test
    void thePageRunsAnExampleAndKeepsNamesAsText() throws Exception {
        try (Browser browser = new Browser(folder)) {
            browser.driver.get(stack.gateway().base() + "/#/new");
            browser.see("#sign-in input", "").sendKeys(ComposedStack.TOKEN, Keys.ENTER);
            browser.see("[data-part=verdict]", "Replicates in all: 3,000");
            try (Stream<Path> examples = Files.walk(Processes.ROOT.resolve("examples"))) {
                assertThat(browser.driver.findElements(By.tagName("option")))
                        .extracting(option -> option.getText() + ".yaml")
                        .containsExactlyInAnyOrderElementsOf(
                                examples.map(file -> file.getFileName().toString())
                                        .filter(name -> name.endsWith(".yaml"))
                                        .toList());
            }
            browser.see("[data-part=submit]", "").sendKeys(Keys.ENTER);
            browser.see("[data-part=progress]", " of 3,000 replicates");
            browser.see("[data-part=state]", "completed");
            browser.see("[data-part=outcomes]", "late deaths 20.3");
            await().atMost(Processes.PATIENCE)
                    .until(() ->
                            browser.driver.findElements(By.tagName("canvas")).size() == 8 + 1);
            browser.see("a[download='outcomes.csv']", "").click();
            await().atMost(Processes.PATIENCE)
                    .untilAsserted(() ->
                            assertThat(folder.resolve("outcomes.csv")).content().hasLineCount(3001));
            browser.photograph("run");
            browser.driver.manage().window().setSize(new Dimension(500, 1400));
            await().atMost(Processes.PATIENCE)
                    .until(() -> browser.driver
                            .executeScript("return document.documentElement.scrollWidth <= innerWidth")
                            .equals(true));
            browser.photograph("narrow");
            browser.driver.manage().window().setSize(new Dimension(1280, 900));

            browser.see("nav a[href='#/new']", "").click();
            browser.type(Samples.SMALL.replace("on_above", "on_abov"));
            browser.see(".problems", "line 6: policies[0].on_abov: unknown key");
            browser.see(".code .ace_error", "6");
            browser.type(Samples.HALF_ENDLESS);
            browser.see("[data-part=submit]", "").click();
            browser.see("[data-part=note]", "provisional");
            browser.see("[data-part=cancel]", "").click();
            browser.see("[data-part=state]", "cancelled");

            String id = stack.gateway().submit(Samples.SMALL + "name: " + HOSTILE);
            stack.gateway().awaitState(id, "completed");
            for (String path : List.of("/#/", "/#/runs/" + id, "/api/v1/results/" + id + "/report.html")) {
                browser.driver.get(stack.gateway().base() + path);
                browser.see("main", HOSTILE);
                assertThat(browser.driver.findElements(By.tagName("img"))).isEmpty();
            }
            browser.see("canvas", "");
        }
    }
}
