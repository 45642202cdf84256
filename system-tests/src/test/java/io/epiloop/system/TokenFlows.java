package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epiloop.scenario.Datasets;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Named tokens, their roles, and the owners of runs. {@link TeamIT} runs these tests. */
abstract class TokenFlows {
    private final TeamServer server;
    private final Api administrator;

    TokenFlows(TeamServer server) {
        this.server = server;
        this.administrator = server.administrator;
    }

    @Test
    void everyRouteNeedsATokenAndAReaderMayCallOnlyThoseThatChangeNothing() throws Exception {
        Api reader = server.user("dashboard", "reader");
        JsonNode paths = Api.json(reader.get("/q/openapi?format=json")).get("paths");
        assertThat(paths.size()).isGreaterThan(12);
        for (Map.Entry<String, JsonNode> route : paths.properties()) {
            String path = route.getKey().replaceAll("\\{\\w+}", "none");
            for (Map.Entry<String, JsonNode> operation : route.getValue().properties()) {
                String method = operation.getKey().toUpperCase(Locale.ROOT);
                boolean onlyReads =
                        method.equals("GET") ? !path.endsWith("/tokens") : path.matches(".*/(validate|preview.*)");
                assertThat(new Api(reader.base()).send(method, path, "").statusCode())
                        .as(method + " " + path)
                        .isEqualTo(401);
                assertThat(reader.send(method, path, "").statusCode())
                        .as(method + " " + path)
                        .isIn(onlyReads ? List.of(200, 400, 404) : List.of(403));
            }
        }
        assertThat(reader.send("POST", "/api/v1/runs/validate", Samples.SMALL).statusCode())
                .isEqualTo(200);
    }

    @Test
    void onlyItsOwnerOrAnAdministratorChangesARun() throws Exception {
        Api owner = server.user("modeller", "submitter");
        Api other = server.user("planner", "submitter");
        String id = TeamServer.submit(owner, Samples.WAITING, "owner", "planner");
        String path = "/api/v1/runs/" + id;
        assertThat(other.run(id).get("submitted_by").asText()).isEqualTo("modeller");

        for (HttpResponse<String> refused : List.of(
                other.send("POST", path + "/cancel", ""),
                other.send("DELETE", path, ""),
                other.send("PATCH", path, "{\"note\": \"mine\"}"))) {
            assertThat(refused.statusCode()).isEqualTo(403);
            assertThat(refused.body()).contains("only its owner, modeller, or an administrator");
        }
        assertThat(owner.run(id).get("state").asText()).isIn("queued", "running");
        for (String reserved :
                List.of("runs/" + TeamServer.RELEASED_RUN, "datasets/" + "0".repeat(64), "tokens/planner")) {
            assertThat(owner.send("DELETE", "/api/v1/" + reserved, "").body()).contains("only an administrator may");
        }
        assertThat(owner.send("POST", "/api/v1/tokens", "{\"name\": \"more\"}").statusCode())
                .isEqualTo(403);
        assertThat(owner.send("POST", path + "/cancel", "").statusCode()).isEqualTo(200);
        assertThat(server.user("operator", "administrator")
                        .send("DELETE", path, "")
                        .statusCode())
                .isEqualTo(204);
    }

    @Test
    void oneUsersIdempotencyKeyDoesNotGiveAnothersRun() throws Exception {
        List<String> ids = new ArrayList<>();
        Api nightly = server.user("nightly", "submitter");
        for (Api user : List.of(nightly, nightly, server.user("weekly", "submitter"))) {
            ids.add(Api.json(user.send("POST", "/api/v1/runs?replicates=2", Samples.SMALL, "Idempotency-Key", "monday"))
                    .get("id")
                    .asText());
        }
        assertThat(ids.get(0)).isEqualTo(ids.get(1)).isNotEqualTo(ids.get(2));
    }

    @Test
    void theCommandCreatesATokenThatIsStoredHashedAndStopsWorkingWhenRevoked() throws Exception {
        Api user = new Api(
                administrator.base(),
                server.epiloop(administrator, "tokens", "--create", "contractor")
                        .output()
                        .strip());
        String id = TeamServer.submit(user, Samples.WAITING);
        assertThat(server.epiloop(administrator, "tokens").output())
                .containsPattern("contractor +submitter")
                .doesNotContain(user.token());
        assertThat(server.backends.query("select cast(token as text) from runs.token where name = 'contractor'"))
                .contains(Datasets.sha256(user.token().getBytes(StandardCharsets.UTF_8)))
                .doesNotContain(user.token());

        assertThat(server.epiloop(administrator, "tokens", "--revoke", "contractor")
                        .status())
                .isZero();
        assertThat(user.get("/api/v1/results/" + TeamServer.RELEASED_RUN).statusCode())
                .isEqualTo(401);
        assertThat(server.epiloop(user, "runs").errors()).contains("wrong or has been revoked");
        assertThat(Files.readString(server.folder.resolve("data/epiloop.log"))).doesNotContain(user.token());
        assertThat(server.user("contractor", "submitter")
                        .send("DELETE", "/api/v1/runs/" + id, "")
                        .statusCode())
                .as("a new token of the same name owns the runs")
                .isEqualTo(204);
    }

    @Test
    void aBadRequestForATokenNamesItsCause() throws Exception {
        server.user("taken", "reader");
        Map<String, String> causes = Map.of(
                "{\"name\": \"taken\"}", "revoke it first",
                "{\"name\": \"administrator\"}", "the server's own EPILOOP_TOKEN",
                "{\"name\": \"Two Words\"}", "lower-case letter",
                "{\"name\": \"a\", \"role\": \"root\"}", "reader, submitter or administrator",
                "{\"name\": \"a\", \"rol\": \"reader\"}", "must be JSON such as",
                "", "must be JSON such as");
        for (Map.Entry<String, String> each : causes.entrySet()) {
            assertThat(administrator
                            .send("POST", "/api/v1/tokens", each.getKey())
                            .body())
                    .contains(each.getValue());
        }
        assertThat(administrator.send("DELETE", "/api/v1/tokens/absent", "").statusCode())
                .isEqualTo(404);
    }
}
