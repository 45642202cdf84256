package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the users of one {@code serve} see through the commands and the routes. */
@Tag("long")
class SharedServerIT {
    private static final String EXPLOSIVE = """
            version: 1
            model: {compartments: {X: 10}, transitions: {birth: X -> 2 X @ 0.1 * X}}
            outcomes: {x: final(X)}
            simulation: {days: 365, replicates: 100, seed: 1}
            """;

    @TempDir
    static Path folder;

    private static Processes processes;
    private static Api api;

    @BeforeAll
    static void serve() throws IOException {
        processes = new Processes(folder);
        processes.launch("serve", Map.of(), "serve", "--port", "0");
        await().atMost(Processes.PATIENCE).until(() -> processes.output("serve").endsWith("\n"));
        api = new Api(processes.output("serve").strip().replace("epiloop is ready at ", ""));
    }

    @AfterAll
    static void stop() {
        processes.close();
    }

    @AfterEach
    void deleteTheRuns() throws Exception {
        for (JsonNode run : Api.json(api.get("/api/v1/runs"))) {
            api.send("DELETE", "/api/v1/runs/" + run.get("id").asText(), "");
        }
    }

    private static String controlledBy(String controller) {
        return """
                version: 1
                model: {compartments: {X: 9}, levers: {cull: 0}, transitions: {loss: X -> @ cull * X}}
                policies: [{type: external, controller: %s, signals: {x: X}, levers: {cull: {min: 0, max: 1}}}]
                simulation: {days: 3, replicates: 2, seed: 1}
                """.formatted(controller);
    }

    private static String reading(String sha256) {
        return """
                version: 1
                name: reader
                model:
                  compartments: {X: 0}
                  tables: {births: {type: linear, path: 'births.csv#sha256=%s'}}
                  transitions: {birth: -> X @ births}
                simulation: {days: 4, replicates: 2, seed: 1}
                """.formatted(sha256);
    }

    private static String upload(int births) throws Exception {
        return Api.json(api.send("POST", "/api/v1/datasets", "day,births\n0,1\n4," + births + "\n"))
                .get("sha256")
                .asText();
    }

    /** A shell that starts the build in the background leaves SIGINT ignored, and nohup SIGHUP, so both are reset. */
    private static Process startRun(String scenario) throws IOException {
        Process client = processes.start(
                "client",
                Map.of(),
                "env",
                "--default-signal=INT,HUP",
                Processes.ROOT.resolve("epiloop").toString(),
                "run",
                processes.write(scenario),
                "--server",
                api.base(),
                "--out",
                "it's mine");
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> processes.errors("client").contains(" on " + api.base()));
        return client;
    }

    private static JsonNode latestRun() throws Exception {
        return Api.json(api.get("/api/v1/runs")).get(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"HUP", "TERM"})
    void aRunOutlivesItsCommand(String signal) throws Exception {
        Process client = startRun(controlledBy("absent"));

        Processes.signal(client, signal);

        String errors = processes.finish("client", client).errors();
        assertThat(latestRun().get("state").asText()).isIn("queued", "running");
        assertThat(errors).contains("epiloop results " + latestRun().get("id").asText() + " --wait");
    }

    @Test
    void ctrlCCancelsTheRun() throws Exception {
        Process client = startRun(controlledBy("absent"));

        Processes.signal(client, "INT");

        assertThat(processes.finish("client", client).status()).isEqualTo(130);
        assertThat(latestRun().get("state").asText()).isEqualTo("cancelled");
    }

    @Test
    void theCommandThatALostTerminalLeavesBehindFetchesTheResults() throws Exception {
        String scenario = Samples.SMALL.replace("replicates: 200", "replicates: 100000");
        Process client = startRun(scenario);
        Processes.signal(client, "HUP");
        String errors = processes.finish("client", client).errors();
        assertThat(errors).contains("epiloop results");

        String command = errors.substring(errors.indexOf("epiloop results"))
                .lines()
                .findFirst()
                .orElseThrow();
        Processes.Ended resumed = processes.finish(
                "resumed",
                processes.start(
                        "resumed", Map.of("PATH", Processes.ROOT + ":" + System.getenv("PATH")), "sh", "-c", command));

        assertThat(resumed.status()).as(resumed.errors()).isZero();
        Processes.assertSameBytes(
                folder.resolve("it's mine"), processes.results("simulate", processes.write(scenario)));
    }

    @Test
    void theStatusTheListAndTheProgressLineSayWhatARunWaitsFor() throws Exception {
        Process client = startRun(controlledBy("absent"));
        String cause = "the external controller absent";

        await().atMost(Processes.PATIENCE)
                .until(() -> processes.errors("client").contains("waiting for " + cause));

        assertThat(latestRun().path("waiting_for").asText()).isEqualTo(cause);
        assertThat(processes.epiloop("runs").output()).contains("waiting for", cause);
        processes.epiloop("cancel", latestRun().get("id").asText());
        assertThat(processes.finish("client", client).status()).isEqualTo(1);
        assertThat(latestRun().get("waiting_for").isNull()).isTrue();
    }

    @Test
    void anExplodingModelGetsTheWarningOfTheCommandAndFailsEarly() throws Exception {
        String id = api.submit(EXPLOSIVE);

        api.awaitState(id, "failed");

        String warning = "A replicate would pass the work limit (simulation.max_steps), and then the run fails.";
        assertThat(processes.epiloop("validate", processes.write(EXPLOSIVE)).output())
                .contains(warning);
        assertThat(processes.epiloop("status", id).output()).contains("Rough cost", warning);
        assertThat(api.run(id).get("error").asText()).contains("pilot", "simulation.max_steps");
    }

    @Test
    void aCostlyRunGetsAWarningAndGoesOn() throws Exception {
        String id = api.submit(Samples.ENDLESS);

        await().atMost(Processes.PATIENCE)
                .until(() -> !api.run(id).path("notes").isEmpty());

        assertThat(api.run(id).get("notes").get(0).asText()).contains("Rough cost", "of one core");
        assertThat(api.run(id).get("state").asText()).isEqualTo("running");
    }

    @Test
    void aDatasetIsDeletedOnlyAfterTheRunsThatNeedIt() throws Exception {
        String sha256 = upload(3);
        String id = api.submit(reading(sha256));
        api.awaitState(id, "completed");

        HttpResponse<String> refusal = api.send("DELETE", "/api/v1/datasets/" + sha256, "");
        assertThat(refusal.statusCode() + refusal.body()).startsWith("409").contains(id, "reader");
        assertThat(processes.epiloop("datasets").output()).containsPattern(sha256 + " +19 +1 ");
        assertThat(processes.epiloop("datasets", "--delete", sha256).errors()).contains(id, "epiloop delete");

        assertThat(processes.epiloop("delete", id).status()).isZero();
        assertThat(processes.epiloop("datasets", "--delete", sha256).status()).isZero();

        assertThat(processes.epiloop("datasets").output()).doesNotContain(sha256);
        assertThat(processes.epiloop("datasets", "--delete", sha256).status()).isEqualTo(2);
        // The service still has the parsed table in its cache.
        for (String route : List.of("/api/v1/runs", "/api/v1/runs/validate")) {
            refusal = api.send("POST", route, reading(sha256));
            assertThat(refusal.statusCode() + refusal.body()).startsWith("400").contains("births.csv", "POST the file");
        }
    }

    @Test
    void ofASubmissionAndADeletionThatRaceExactlyOneSucceeds() throws Exception {
        ExecutorService other = Executors.newSingleThreadExecutor();
        try {
            for (int round = 0; round < 60; round++) {
                String sha256 = upload(100 + round);
                api.send("POST", "/api/v1/runs/validate", reading(sha256));
                Future<HttpResponse<String>> submission =
                        other.submit(() -> api.send("POST", "/api/v1/runs", reading(sha256)));
                Thread.sleep(round % 12);
                int deletion =
                        api.send("DELETE", "/api/v1/datasets/" + sha256, "").statusCode();

                assertThat(submission.get().statusCode() + " " + deletion).isIn("201 409", "400 204");
            }
        } finally {
            other.shutdownNow();
        }
    }

    @Test
    void theCommandNamesTheControllersOfOthersAndTakesTheChoice() throws Exception {
        api.send("PUT", "/api/v1/controllers/contested", "");
        String file = processes.write(controlledBy("contested"));
        Callable<?> announce =
                () -> api.send("PUT", "/api/v1/controllers/contested?fingerprint=v2&owner=bob%40lab", "");
        announce.call();
        ScheduledExecutorService bob = Executors.newSingleThreadScheduledExecutor();
        try {
            Runnable again = () -> {
                var unused = bob.submit(announce);
            };
            var unused = bob.scheduleWithFixedDelay(again, 1, 1, TimeUnit.SECONDS);
            Process refused = processes.launch("client", Map.of(), "run", file);
            await().atMost(Processes.PATIENCE)
                    .until(() ->
                            !refused.isAlive() || processes.errors("client").contains(" on " + api.base()));
            assertThat(processes.errors("client")).contains("v2 of bob@lab", "--controller contested=v2");
            assertThat(processes.epiloop("run", file, "--controller", "typo=v2").errors())
                    .contains("no external controller typo", "contested");

            processes.launch("chooser", Map.of(), "run", file, "--controller", "contested=v2");
            processes.launch("owner", Map.of("EPILOOP_OWNER", "bob@lab"), "run", file);
            for (String name : List.of("chooser", "owner")) {
                await().atMost(Processes.PATIENCE)
                        .until(() -> processes.errors(name).contains("contested with the fingerprint v2"));
            }
        } finally {
            bob.shutdownNow();
        }
    }

    @Test
    void runningOutOfMemoryGivesAdviceThatWorks() throws Exception {
        String file = processes.write("""
                version: 1
                model:
                  type: network
                  population: 1000000
                  graph: {type: regular, degree: 20}
                  contacts_per_day: 5
                  transmission: 0.01
                  latent: {type: lognormal, mean: 3, sd: 1}
                  infectious: {type: gamma, mean: 6, shape: 3}
                  initial_infectious: 2
                simulation: {days: 5, replicates: 2, seed: 1}
                """);

        Processes.Ended ended = processes.epiloop(Map.of("EPILOOP_JAVA_OPTS", "-Xmx48m"), "simulate", file);

        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.errors()).contains("ran out of memory").doesNotContain("\tat ");
        String option = ended.errors().replaceFirst("(?s).*EPILOOP_JAVA_OPTS=(-Xmx\\w+).*", "$1");
        assertThat(processes
                        .results(Map.of("EPILOOP_JAVA_OPTS", option), "simulate", file)
                        .resolve("series.csv"))
                .isNotEmptyFile();
    }
}
