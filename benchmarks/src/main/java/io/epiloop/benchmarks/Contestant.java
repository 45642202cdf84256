package io.epiloop.benchmarks;

import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/**
 * Runs epiloop in the comparison with other simulators. The time counts from the scenario to the merged bands, with one
 * thread a core. benchmarks/peers/contest.py describes the protocol.
 */
public final class Contestant {
    private Contestant() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path file = Path.of(arguments[0]);
        Datasets datasets = new Datasets((path, hash) -> Files.readAllBytes(file.resolveSibling(path)));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        long seed = 1;
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            long started = System.nanoTime();
            try (SpooledResults results = LocalRun.run(
                    Scenario.read(
                            Files.readAllBytes(file),
                            new Overrides(Map.of(), Integer.parseInt(line), seed++),
                            datasets),
                    Policies.GROUPED,
                    EngineOptions.DEFAULT,
                    Runtime.getRuntime().availableProcessors(),
                    done -> {})) {
                int watched = Math.max(
                        0,
                        results.scenario().variants().get(0).outcomes().names().indexOf("watched"));
                double seconds = (double) (System.nanoTime() - started) / 1e9;
                System.out.println("[" + seconds + ", " + Arrays.toString(results.outcome(0, watched)) + "]");
            }
        }
    }
}
