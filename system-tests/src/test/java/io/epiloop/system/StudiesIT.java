package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Searches and precisions on separate processes, with two controllers and two instances of metrics-service. */
@Tag("long")
class StudiesIT {
    private static final String SEARCH = """
            version: 1
            parameters: {beta: {type: lognormal, mean: 0.3, sd: 0.03}, trigger: 100}
            model:
              compartments: {S: 1980, I: 20, R: 0}
              levers: {lockdown: 0}
              transitions: {infection: S -> I @ beta * (1 - lockdown) * S * I / 2000, recovery: I -> R @ 0.1 * I}
            policies: [{type: on_off, signal: I, on_above: trigger, off_below: 20, lever: lockdown, high: 0.9}]
            outcomes: {locked: sum(lockdown), overload: peak(I) > 300}
            variants: {usual: {}, best: {}}
            compare: {baseline: usual, cost_map: [locked, overload]}
            optimise: {variant: best, parameters: {trigger: {min: 30, max: 600}}, minimise: locked, subject_to: {overload: {max: 0.05}}, generations: 7, replicates: 64}
            outputs: {trajectories: 5}
            simulation: {days: 100, seed: 1, precision: {outcome: locked, relative: 0.01}}
            """;

    @TempDir
    static Path folder;

    private static Cluster cluster;

    @BeforeAll
    static void start() throws Exception {
        cluster = new Cluster(folder, Map.of("EPILOOP_RESEND_SECONDS", "15"), 2);
        cluster.start("policy-controller.2");
        cluster.start("metrics-service.2");
        cluster.awaitHealth();
        cluster.awaitSharing("epiloop.policy-controller", 2);
        cluster.awaitSharing("epiloop.metrics-service.results", 2);
    }

    @AfterAll
    static void stop() throws IOException {
        cluster.close();
    }

    private static void awaitStage(String id, String pattern) {
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> cluster.runs.run(id).get("stage").asText().matches(pattern));
    }

    private static void assertSameAsSimulate(String id, String scenario, String... moreFiles) throws Exception {
        cluster.runs.awaitState(id, "completed");
        Path local = cluster.processes.results("simulate", cluster.processes.write(scenario));
        cluster.api("metrics-service.2").assertResults(id, local);
        for (String file : moreFiles) {
            assertThat(cluster.results.get("/api/v1/results/" + id + "/" + file).body())
                    .isEqualTo(Files.readString(local.resolve(file)));
        }
    }

    @Test
    void aSearchShowsItsProgressSurvivesARestartAndGivesTheBytesOfSimulate() throws Exception {
        String id = cluster.runs.submit(SEARCH);
        awaitStage(id, "optimising, generation [2-6] of 7");

        cluster.kill("scenario-service");
        cluster.start("scenario-service");

        assertSameAsSimulate(id, SEARCH, "report.html", "trajectories.csv");
        JsonNode run = cluster.runs.run(id);
        assertThat(run.get("replicates_done")).isEqualTo(run.get("replicates"));
        assertThat(Long.parseLong(cluster.backends.query(
                        "select sum(replicates) from reports.variants where run_id = '" + id + "'")))
                .isGreaterThan(200)
                .isEqualTo(cluster.results
                                .get("/api/v1/results/" + id + "/outcomes.csv")
                                .body()
                                .lines()
                                .count()
                        - 1);
        assertThat(rowsOfStudy(id)).isEqualTo("0");
    }

    @Test
    void aFrontierOfSchedulesGivesTheBytesOfSimulate() throws Exception {
        String scenario = """
                version: 1
                model:
                  compartments: {S: 0.99, I: 0.01}
                  levers: {u: 0}
                  transitions: {infection: S -> I @ 0.3 * (1 - u) * S * I, recovery: I -> @ 0.1 * I}
                outcomes: {cost: integral(u^2), top: peak(I)}
                variants:
                  best: {}
                  rule: {policies: [{type: on_off, signal: I, on_above: 0.12, lever: u, high: 0.7}]}
                optimise: {variant: best, schedule: {u: {min: 0, max: 0.8, every: 20}}, minimise: cost, subject_to: {top: {max: [0.1, 0.2]}}, generations: 4}
                simulation: {method: ode, days: 60, seed: 1}
                """;
        String id = cluster.runs.submit(scenario);

        assertSameAsSimulate(id, scenario, "report.html");
        assertThat(cluster.results
                        .get("/api/v1/results/" + id + "/cost-map?across=top&up=cost")
                        .body())
                .contains("frontier of best");
    }

    @Test
    void twoScenarioServicesShareASearchAndKeepOnlyTheOutcomesOfOneRound() throws Exception {
        String scenario = SEARCH.replace("generations: 7", "generations: 25");
        cluster.start("scenario-service.2");
        try {
            cluster.api("scenario-service.2").awaitHealth();
            String id = cluster.runs.submit(scenario);
            awaitStage(id, "optimising, generation [12][0-9] of 25");

            // A generation of one parameter has at most 12 trials.
            assertThat(Integer.parseInt(cluster.backends.query(
                            "select count(distinct variant) from runs.measured where run_id = '" + id + "'")))
                    .isLessThanOrEqualTo(12);
            assertSameAsSimulate(id, scenario, "report.html");
        } finally {
            cluster.stop("scenario-service.2");
        }
    }

    private static String rowsOfStudy(String id) throws Exception {
        return cluster.backends.query(
                "select count(*) from (select run_id from runs.measured union all select run_id from runs.study) kept where run_id = '"
                        + id + "'");
    }

    @Test
    void aSearchCanBeCancelledAndOneThatCannotSucceedFailsWithTheCause() throws Exception {
        String id = cluster.runs.submit(SEARCH.replace("generations: 7", "generations: 300"));
        awaitStage(id, "optimising, .*");
        assertThat(cluster.runs
                        .send("POST", "/api/v1/runs/" + id + "/cancel", "")
                        .body())
                .contains("\"cancelled\"");

        String hopeless = cluster.runs.submit(SEARCH.replaceFirst(
                "optimise: .*",
                "solve: {variant: best, parameter: trigger, min: 30, max: 600, outcome: locked, target: -1}"));

        cluster.runs.awaitState(hopeless, "failed");
        assertThat(cluster.runs.run(hopeless).get("error").asText())
                .contains("choose a min and max between which it crosses");
    }

    /**
     * A batch goes to either metrics-service as a coin would fall, because its key holds the random id of the run. Long trajectories keep
     * the batches small, and the chance that one instance gets all of 40 is 2 in 10^12.
     */
    @Test
    void twoControllersAndTwoMetricsServicesShareOneVariant() throws Exception {
        String scenario = Samples.SMALL.replace("days: 100, replicates: 200", "days: 600, replicates: 20001")
                + "outputs: {trajectories: 1}\n";
        Map<String, String> meters = Map.of(
                "policy-controller",
                "epiloop_controller_decisions_total",
                "metrics-service",
                "epiloop_results_chunks_total{receipt=\"stored\"");
        Map<String, Double> before = new HashMap<>();
        for (String name :
                List.of("policy-controller", "policy-controller.2", "metrics-service", "metrics-service.2")) {
            before.put(name, cluster.api(name).metric(meters.get(name.replace(".2", ""))));
        }

        String id = cluster.runs.submit(scenario);
        assertSameAsSimulate(id, scenario);

        assertThat(Integer.parseInt(
                        cluster.backends.query("select count(*) from results.batch where run_id = '" + id + "'")))
                .as("batches")
                .isGreaterThanOrEqualTo(40);
        assertThat(before)
                .allSatisfy((name, earlier) -> assertThat(name)
                        .satisfies(each -> assertThat(cluster.api(each).metric(meters.get(each.replace(".2", ""))))
                                .as(each)
                                .isGreaterThan(earlier)));
    }
}
