package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epiloop.runs.internal.store.RunList;
import io.epiloop.runs.internal.store.RunQuery;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;

/** Finding, labelling and reading runs through the routes and the commands. {@link TeamIT} runs these tests. */
abstract class RunListFlows {
    private final TeamServer server;
    private final Api api;

    RunListFlows(TeamServer server) {
        this.server = server;
        this.api = server.administrator;
    }

    private List<String> list(String field, String... query) throws Exception {
        HttpResponse<String> reply = api.get("/api/v1/runs" + TeamServer.query(query));
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
        return Api.json(reply).valueStream().map(run -> run.get(field).asText()).toList();
    }

    @Test
    void theRunsOfAReleasedDatabaseGainTheirSeedsAndChangedParameters() throws Exception {
        JsonNode released = api.run(TeamServer.RELEASED_RUN);
        assertThat(released.<ObjectNode>deepCopy().retain("seed", "note", "tags", "submitted_by", "changed"))
                .hasToString("{\"note\":\"\",\"tags\":[],\"submitted_by\":null,\"seed\":1,\"changed\":{}}");
        assertThat(api.run("00000000-0000-0000-0000-000000000007").get("changed"))
                .hasToString("{\"beta\":\"7\"}");
        assertThat(api.run("00000000-0000-0000-0000-000000000002").get("changed"))
                .isEmpty();

        String again = api.submit(
                api.get("/api/v1/runs/c4e1daae/scenario?format=source").body());
        api.awaitState(again, "completed");
        assertThat(api.get("/api/v1/results/" + again + "/outcomes.csv").body())
                .isEqualTo(api.get("/api/v1/results/" + TeamServer.RELEASED_RUN + "/outcomes.csv")
                        .body());
    }

    @Test
    void theListIsPagedSortedAndFiltered() throws Exception {
        assertThat(Api.json(api.get("/api/v1/runs"))).hasSize(1000);
        assertThat(api.get("/api/v1/runs?search=archive&limit=1").headers().firstValue("X-Total-Count"))
                .contains("9999");
        assertThat(list("replicates", "search", "archive", "limit", "2", "offset", "25"))
                .containsExactly("9974", "9973");
        assertThat(list("replicates", "search", "archive", "limit", "2", "sort", "replicates"))
                .containsExactly("1", "2");
        assertThat(list("replicates", "search", "archive", "limit", "2", "sort", "state"))
                .containsExactly("9000", "8000");
        assertThat(list("replicates", "search", "archive", "state", "cancelled", "order", "asc"))
                .hasSize(9)
                .startsWith("1000");
        assertThat(list("replicates", "search", "beta=4321 ARCHIVE")).containsExactly("4321");
        assertThat(list("id", "search", "C4E1DAAE-")).containsExactly(TeamServer.RELEASED_RUN);
        for (String bad :
                List.of("sort=name%3Bdrop", "order=up", "state=done", "tag=a,b", "search=" + "a".repeat(201))) {
            assertThat(api.get("/api/v1/runs?" + bad).statusCode()).as(bad).isEqualTo(400);
        }
    }

    /** The work is counted in PostgreSQL's own statistics. {@link RunListBenchmark} times it. */
    @Test
    void aPageOfTheListPassesOverTheRunsAtMostTwiceAndReadsNoScenario() {
        Map<String, String> login = server.backends.environment();
        Jdbi database = Jdbi.create(
                login.get("EPILOOP_DATABASE"), login.get("EPILOOP_DATABASE_USER"), server.backends.password());
        // Otherwise the plan would depend on whether autovacuum has come by yet.
        database.useHandle(sql -> sql.execute("vacuum analyze runs.run"));
        for (RunQuery.Sort sort : RunQuery.Sort.values()) {
            for (List<String> words : List.of(List.<String>of(), List.of("archive", "beta=1"))) {
                database.useTransaction(sql -> {
                    sql.execute("set search_path = runs; set max_parallel_workers_per_gather = 0");
                    RunList.Page page =
                            RunList.page(sql, new RunQuery(words, List.of(), null, null, sort, true, 200, 500));
                    Map<String, Object> work = sql.select("""
                            select sum(pg_stat_get_xact_numscans(oid))::int as scans,
                                sum(pg_stat_get_xact_tuples_returned(oid))::int as rows,
                                sum(pg_stat_get_xact_blocks_fetched(reltoastrelid))::int as blocks_of_scenarios
                            from pg_class where relnamespace = 'runs'::regnamespace""").mapToMap().one();

                    assertThat(page.runs()).hasSize(200);
                    assertThat((int) work.get("scans")).isBetween(1, 20);
                    assertThat((int) work.get("rows")).isBetween(700, 2 * TeamServer.OLD_RUNS + 2000);
                    assertThat(work).containsEntry("blocks_of_scenarios", 0);
                });
            }
        }
    }

    @Test
    void aSearchTakesItsWordsLiterallyInAnyCase() throws Exception {
        String id =
                TeamServer.submit(api, TeamServer.named("Größe 100%"), "note", "a_b (c) [d] \\e 'f'; :g", "tag", "ÉTÉ");
        for (String words : List.of("GRÖ 100%", "a_b (c) [d]", "\\e 'f'; :g", "été", "été\0")) {
            assertThat(list("id", "search", words)).as(words).containsExactly(id);
        }
        for (String words : List.of("gr_ße", "gr.ße", "grö%100", "été absent")) {
            assertThat(list("id", "search", words)).as(words).isEmpty();
        }
        assertThat(list("id", "tag", "ÉTÉ", "submitted_by", "administrator")).containsExactly(id);
        assertThat(list("id", "tag", "ÉT")).isEmpty();
    }

    @Test
    void theChangedParametersAreThoseSetAndThoseThatDifferFromTheFirstRunOfTheName() throws Exception {
        String scenario = TeamServer.named("Family");
        String first = TeamServer.submit(api, scenario, "set", "spare=1/2");
        String same = TeamServer.submit(
                api, scenario.replace("spare: 1", "spare: 1/2").replace("0.3,", "0.30,"));
        String edited = TeamServer.submit(api, scenario.replace("0.3,", "{type: uniform, min: 0.2, max: 0.4},"));

        assertThat(api.run(first).get("changed")).hasToString("{\"spare\":\"1/2\"}");
        assertThat(api.run(same).get("changed")).isEmpty();
        assertThat(api.run(edited).at("/changed/beta").asText())
                .isEqualTo("{\"type\":\"uniform\",\"min\":0.2,\"max\":0.4}");
        assertThat(api.run(edited).at("/changed/spare").asText()).isEqualTo("1");
    }

    @Test
    void aScenarioComesBackAsWrittenUnlessItWasOverridden() throws Exception {
        String scenario = "# Größe\n" + TeamServer.named("Commented");
        assertThat(api.get("/api/v1/runs/" + api.submit(scenario) + "/scenario?format=source")
                        .body())
                .isEqualTo(scenario);
        String overridden = "/api/v1/runs/" + TeamServer.submit(api, scenario, "seed", "77") + "/scenario";
        assertThat(api.get(overridden + "?format=source").body()).contains("  seed: 77\n");
        assertThat(Api.json(api.get(overridden)).at("/simulation/seed").asInt()).isEqualTo(77);
    }

    @Test
    void theLongestLabelsAreKeptAndABadOneChangesNothing() throws Exception {
        String longest = "\uD83E\uDDA0".repeat(1000);
        String path = "/api/v1/runs/"
                + TeamServer.submit(api, Samples.SMALL, "note", longest, "tag", " kept ", "tag", "kept");
        for (Object bad : List.of(
                Map.of("note", longest + "."),
                Map.of("note", "\0"),
                Map.of("note", "new", "tags", List.of("a,b")),
                Map.of("tags", List.of("")),
                Map.of("tags", "one"),
                Map.of("notes", "misspelt"))) {
            assertThat(api.send("PATCH", path, TeamServer.json(bad)).statusCode())
                    .as("%s", bad)
                    .isEqualTo(400);
        }
        assertThat(Api.json(api.get(path)).get("note").asText()).isEqualTo(longest);
        JsonNode run = Api.json(api.send("PATCH", path, "{\"note\": \"\"}"));
        assertThat(run.get("note").asText() + run.get("tags")).isEqualTo("[\"kept\"]");
    }

    @Test
    void aDetachedRunIsListedFetchedAndDeletedByAShortId() throws Exception {
        Api user = server.user("scripts", "submitter");
        String file = server.processes.write(TeamServer.named("Detached"));
        String printed = server.epiloop(
                        user,
                        "run",
                        file,
                        "--detach",
                        "--set",
                        "beta=0.4",
                        "--note",
                        "two\nlines & =1+1",
                        "--tag",
                        "a b",
                        "--tag",
                        "c")
                .output();
        assertThat(printed).matches("[0-9a-f-]{36}\n");
        String id = printed.strip();
        String prefix = id.substring(0, 8);

        assertThat(server.epiloop(user, "runs", "--tag", "a b").output())
                .hasLineCount(2)
                .containsSubsequence(id, "Detached", "scripts", "beta=0.4", "a b, c", "two lines & =1+1");
        assertThat(server.epiloop(user, "results", prefix, "--wait").status()).isZero();
        assertThat(server.folder.resolve("results/" + id + "/outcomes.csv"))
                .content()
                .hasLineCount(201);
        assertThat(server.epiloop(api, "delete", "0000").errors()).contains("several runs", "give more of the id");
        assertThat(server.epiloop(user, "delete", prefix).errors()).contains("Deleted the run " + id);
        assertThat(api.get("/api/v1/runs/" + prefix).statusCode()).isEqualTo(404);
    }

    @Test
    void detachingWithoutAServerIsRefused() throws Exception {
        Processes.Ended ended = server.processes.epiloop(
                "run",
                server.processes.write(Samples.SMALL),
                "--detach",
                "--data",
                server.folder.resolve("unused").toString());
        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.errors()).contains("--detach needs a server", "epiloop serve");
    }
}
