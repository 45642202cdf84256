package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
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

    private static void assertPrometheusHas(String expression) {
        await().atMost(Duration.ofSeconds(60))
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(ask(expression).findValues("value"))
                        .as(expression)
                        .anyMatch(sample -> !sample.get(1).asText().equals("NaN")));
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
    void everyPanelsQueryReturnsData() throws Exception {
        String endless = stack.gateway().submit(Samples.ENDLESS.replace("replicates: 100", "replicates: 1"));
        assertPrometheusHas("epiloop_runs_progress{run='" + endless + "'}");
        stack.gateway().send("POST", "/api/v1/runs/" + endless + "/cancel", "");
        assertPrometheusHas("count(up{service='sim-worker'} == 1) == 2");
        stack.gateway()
                .awaitState(
                        stack.gateway().submit(Samples.SMALL + "variants: {free: {policies: []}, steered: {}}"),
                        "completed");
        int queries = 0;
        try (Connection reader = DriverManager.getConnection(
                "jdbc:" + stack.database(), "epiloop_reader", ComposedStack.READER_PASSWORD)) {
            for (String name : List.of("platform", "run", "compare")) {
                JsonNode dashboard = new ObjectMapper()
                        .readTree(Processes.ROOT
                                .resolve("deploy/grafana/dashboards/" + name + ".json")
                                .toFile());
                Map<String, String> variables = new HashMap<>();
                for (JsonNode variable : dashboard.at("/templating/list")) {
                    variables.put(
                            variable.get("name").asText(),
                            rows(reader, variable.get("query").asText(), variables)
                                    .get(0));
                }
                for (JsonNode target : dashboard.findValues("targets").stream()
                        .flatMap(JsonNode::valueStream)
                        .toList()) {
                    if (target.has("expr")) {
                        assertPrometheusHas(target.get("expr").asText());
                    } else {
                        rows(reader, target.get("rawSql").asText(), variables);
                    }
                    queries++;
                }
            }
            assertThatThrownBy(() -> rows(reader, "select scenario from results.run", Map.of()))
                    .hasMessageContaining("permission denied");
            assertThatThrownBy(() -> rows(reader, "delete from reports.runs returning name", Map.of()))
                    .hasMessageContaining("permission denied");
        }
        assertThat(queries).isGreaterThan(20);
        assertPrometheusHas("absent(epiloop_runs_progress)");
        assertPrometheusHas("kafka_consumer_fetch_manager_records_lag{topic='epiloop.results'}");
    }

    @Test
    void thePageRunsAnExampleAndKeepsNamesAsText() throws Exception {
        try (Browser browser = new Browser(folder)) {
            browser.driver.get(stack.gateway().base() + "/#/new");
            browser.see("#sign-in input", "").sendKeys(ComposedStack.TOKEN, Keys.ENTER);
            browser.see("[data-part=verdict]", "Replicates in all: 3,000");
            try (Stream<Path> examples = Files.list(Processes.ROOT.resolve("examples"))) {
                assertThat(browser.driver.findElements(By.tagName("option")))
                        .extracting(option -> option.getText() + ".yaml")
                        .containsExactlyInAnyOrderElementsOf(
                                examples.map(file -> file.getFileName().toString())
                                        .filter(name -> name.endsWith(".yaml"))
                                        .toList());
            }
            browser.see("[data-part=submit]", "").sendKeys(Keys.ENTER);
            browser.see("[data-part=progress]", " of 3,000 replicates");
            browser.see("[data-part=note]", "provisional");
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
            browser.see(".gutter .wrong", "6");
            browser.photograph("editor");
            browser.type(Samples.ENDLESS);
            browser.see("[data-part=submit]", "").click();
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
