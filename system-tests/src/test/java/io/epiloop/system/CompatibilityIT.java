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
    private static final Path RELEASES = Processes.ROOT.resolve("system-tests/src/test/resources/released");
    private static final Path FIRST = RELEASES.resolve("0.1.0");
    private static final List<String> FILES = List.of("outcomes.csv", "series.csv", "trajectories.csv");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "0.2.0"})
    @Tag("long")
    void aReleasedDatabaseOpensWholeAndTheRoutesAreThoseOfTheOpenApiDocument(String version) throws Exception {
        Path released = RELEASES.resolve(version);
        try (Processes processes = new Processes(folder);
                Backends backends = new Backends(folder, processes)) {
            backends.query(Files.readString(released.resolve("database.sql")));
            String port = Integer.toString(Backends.freePort());
            Process serve = processes.launch("serve", backends.environment(), "serve", "--port", port);
            Api api = new Api("http://127.0.0.1:" + port);
            api.awaitHealth();

            JsonNode run = Api.json(api.get("/api/v1/runs")).get(0);
            assertThat(run.get("state").asText()).isEqualTo("completed");
            String results = "/api/v1/results/" + run.get("id").asText();
            for (String file : FILES) {
                assertThat(api.get(results + "/" + file).body()).isEqualTo(Files.readString(released.resolve(file)));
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
            backends.query(Files.readString(FIRST.resolve("database.sql")));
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
            api.assertResults(id, FIRST);
            serve.destroy();
            processes.finish("serve", serve);
        }
    }

    /** The last digits of ode follow from its every step, and from the order of the counts of transitions. */
    @Test
    void aReleasedFolderOfMethodOdeRunsAgainToTheSameBytes() throws Exception {
        try (Processes processes = new Processes(folder)) {
            Path again = processes.results("simulate", FIRST.resolve("ode").toString());
            assertThat(again.resolve("outcomes.csv")).hasSameBinaryContentAs(FIRST.resolve("ode/outcomes.csv"));
        }
    }

    /** A new scenario of either kind would get another algorithm. */
    @ParameterizedTest
    @ValueSource(strings = {"regions", "seasonal"})
    void aReleasedFolderOfALargeOrSeasonalModelRunsAgainToTheSameBytes(String name) throws Exception {
        try (Processes processes = new Processes(folder)) {
            Path again = processes.results("simulate", FIRST.resolve(name).toString());
            assertThat(again.resolve("outcomes.csv")).hasSameBinaryContentAs(FIRST.resolve(name + "/outcomes.csv"));
        }
    }

    @Test
    void aReleasedScenarioGivesItsResultsAgain() throws Exception {
        try (Processes processes = new Processes(folder)) {
            for (String scenario : List.of("scenario.yaml", "run.json")) {
                Path again =
                        processes.results("simulate", FIRST.resolve(scenario).toString());

                FILES.forEach(file -> assertThat(again.resolve(file)).hasSameBinaryContentAs(FIRST.resolve(file)));
            }
        }
    }

    /** Each folder uses a method or a policy that the first release lacked. */
    @ParameterizedTest
    @ValueSource(strings = {".", "sparse", "squeezed", "layers", "predictive", "fit"})
    @Tag("long")
    void aFolderOfTheSecondReleaseRunsAgainToTheSameBytes(String name) throws Exception {
        Path released = RELEASES.resolve("0.2.0").resolve(name);
        try (Processes processes = new Processes(folder)) {
            Path again = processes.results("simulate", released.toString());
            assertThat(again.resolve("outcomes.csv")).hasSameBinaryContentAs(released.resolve("outcomes.csv"));
        }
    }
}
