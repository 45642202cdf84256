package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epiloop.platform.Backends;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a release has published or stored. The fixtures under released/ are never changed; a new release adds a folder. */
class CompatibilityIT {
    private static final Path RELEASED = Processes.ROOT.resolve("system-tests/src/test/resources/released/0.1.0");
    private static final List<String> FILES = List.of("outcomes.csv", "series.csv", "trajectories.csv");

    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void aReleasedDatabaseOpensWholeAndTheRoutesAreThoseOfTheOpenApiDocument() throws Exception {
        try (Processes processes = new Processes(folder);
                Backends backends = new Backends(folder, processes)) {
            backends.query(Files.readString(RELEASED.resolve("database.sql")));
            String port = Integer.toString(Backends.freePort());
            Process serve = processes.launch("serve", backends.environment(), "serve", "--port", port);
            Api api = new Api("http://127.0.0.1:" + port);
            api.awaitHealth();

            JsonNode run = Api.json(api.get("/api/v1/runs")).get(0);
            assertThat(run.get("state").asText()).isEqualTo("completed");
            String results = "/api/v1/results/" + run.get("id").asText();
            for (String file : FILES) {
                assertThat(api.get(results + "/" + file).body()).isEqualTo(Files.readString(RELEASED.resolve(file)));
            }
            assertThat(api.get(results + "/report.html").body()).contains("Solution for solved");
            assertThat(backends.query("select count(*) from reports.outcome_summary"))
                    .isEqualTo("6");
            api.awaitState(
                    api.submit(Api.json(api.get(results + "/run.json"))
                            .get("scenario")
                            .toString()),
                    "completed");

            assertThat(Api.json(api.get("/q/openapi?format=json"))
                            .<ObjectNode>deepCopy()
                            .without("servers")
                            .toPrettyString())
                    .as("docs/openapi.json is /q/openapi?format=json of a serve, without its servers")
                    .isEqualTo(new ObjectMapper()
                            .readTree(
                                    Processes.ROOT.resolve("docs/openapi.json").toFile())
                            .toPrettyString());
            assertThat(Api.json(api.get("/q/openapi?format=json"))
                            .at("/components/schemas/Run/properties")
                            .properties())
                    .extracting(Map.Entry::getKey)
                    .containsExactlyInAnyOrderElementsOf(
                            run.properties().stream().map(Map.Entry::getKey).toList());
            serve.destroy();
            processes.finish("serve", serve);
        }
    }

    @Test
    @Tag("long")
    void aSearchThatAReleaseLeftUnfinishedStartsAgainAndKeepsNoneOfItsResults() throws Exception {
        try (Processes processes = new Processes(folder);
                Backends backends = new Backends(folder, processes)) {
            backends.query(Files.readString(RELEASED.resolve("database.sql")));
            backends.query("""
                    update runs.run set state = 'running', round = 2, finished_at = null, replicates_done = 5;
                    insert into runs.batch select id, 3, 0, 12, true, 1, 0, 0 from runs.run;
                    insert into runs.measured select id, 2, 1, 0, decode(repeat('00', 96), 'hex') from runs.run;
                    update results.run set state = 'running';
                    update results.outcome set by_replicate[1] = -1;
                    """);
            String port = Integer.toString(Backends.freePort());
            Process serve = processes.launch("serve", backends.environment(), "serve", "--port", port);
            Api api = new Api("http://127.0.0.1:" + port);
            api.awaitHealth();
            String id = backends.query("select id from runs.run");
            api.awaitState(id, "completed");
            api.assertResults(id, RELEASED);
            serve.destroy();
            processes.finish("serve", serve);
        }
    }

    /** The last digits of ode follow from its every step, and from the order of the counts of transitions. */
    @Test
    void aReleasedFolderOfMethodOdeRunsAgainToTheSameBytes() throws Exception {
        try (Processes processes = new Processes(folder)) {
            Path again = processes.results("simulate", RELEASED.resolve("ode").toString());
            assertThat(again.resolve("outcomes.csv")).hasSameBinaryContentAs(RELEASED.resolve("ode/outcomes.csv"));
        }
    }

    /** A new scenario of this size gets the sparse algorithm, but a folder without that record stays dense. */
    /** A new scenario of either kind would get another algorithm. */
    @ParameterizedTest
    @ValueSource(strings = {"regions", "seasonal"})
    void aReleasedFolderOfALargeOrSeasonalModelRunsAgainToTheSameBytes(String name) throws Exception {
        try (Processes processes = new Processes(folder)) {
            Path again = processes.results("simulate", RELEASED.resolve(name).toString());
            assertThat(again.resolve("outcomes.csv")).hasSameBinaryContentAs(RELEASED.resolve(name + "/outcomes.csv"));
        }
    }

    @Test
    void aReleasedScenarioGivesItsResultsAgain() throws Exception {
        try (Processes processes = new Processes(folder)) {
            for (String scenario : List.of("scenario.yaml", "run.json")) {
                Path again =
                        processes.results("simulate", RELEASED.resolve(scenario).toString());

                FILES.forEach(file -> assertThat(again.resolve(file)).hasSameBinaryContentAs(RELEASED.resolve(file)));
            }
        }
    }
}
