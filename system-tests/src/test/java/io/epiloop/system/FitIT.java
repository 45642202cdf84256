package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class FitIT {
    @TempDir
    Path folder;

    @Test
    void aFitLosesAWorkerAndScenarioServiceAndGivesTheBytesOfSimulate() throws Exception {
        Path example = Processes.ROOT.resolve("examples/outbreak");
        String text = Files.readString(example.resolve("from-cases-to-policy.yaml"))
                .replace("\nfit:\n", "\nfit:\n  draws: 500\n");
        try (Cluster cluster = new Cluster(folder, Map.of("EPILOOP_LEASE_SECONDS", "4"), 2)) {
            Api runs = cluster.runs;
            String hash = Api.json(
                            runs.send("POST", "/api/v1/datasets", Files.readString(example.resolve("cases.csv"))))
                    .get("sha256")
                    .asText();
            String scenario = text.replace("path: cases.csv", "path: 'cases.csv#sha256=" + hash + "'");
            String id = runs.submit(scenario);

            awaitStage(runs, id, "fitting: pilot, temperature 0\\..*");
            cluster.kill("sim-worker.1");
            awaitStage(runs, id, "fitting: posterior.*");
            cluster.kill("scenario-service");
            assertThat(cluster.backends.query("select stage from runs.run")).startsWith("fitting");
            cluster.start("scenario-service");
            runs.awaitHealth();
            runs.awaitState(id, "completed");

            Path expected = cluster.processes.results(
                    "simulate", cluster.processes.write(scenario), "--files", example.toString());
            cluster.results.assertResults(id, expected);
            for (String file : List.of("posterior.csv", "fit.json", "report.html")) {
                assertThat(cluster.results
                                .get("/api/v1/results/" + id + "/" + file)
                                .body())
                        .isEqualTo(Files.readString(expected.resolve(file)));
            }
            Processes.assertSameBytes(expected, cluster.processes.results("simulate", expected.toString()));

            String cancelled = runs.submit(scenario);
            awaitStage(runs, cancelled, "fitting.*");
            runs.send("POST", "/api/v1/runs/" + cancelled + "/cancel", "");
            runs.awaitState(cancelled, "cancelled");
        }
    }

    private static void awaitStage(Api runs, String id, String pattern) {
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> runs.run(id).get("stage").asText(), stage -> stage.matches(pattern));
    }
}
