package io.epiloop.benchmarks;

import io.epiloop.analysis.internal.fit.LikelihoodEstimate;
import io.epiloop.engine.Controller;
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
import java.util.Map;

/** Runs epiloop's particle filter in the comparison with others, as {@link Contestant} runs its engines. A replicate is one filter. */
public final class FilterContestant {
    private FilterContestant() {}

    /** Takes the scenario and the number of particles. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path file = Path.of(arguments[0]);
        Datasets datasets = new Datasets((path, hash) -> Files.readAllBytes(file.resolveSibling(path)));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        long seed = 1;
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            long started = System.nanoTime();
            LikelihoodEstimate estimate = LikelihoodEstimate.of(
                    Scenario.read(Files.readAllBytes(file), new Overrides(Map.of(), null, seed++), datasets),
                    Integer.parseInt(arguments[1]),
                    Integer.parseInt(line),
                    1,
                    Controller.near(Policies.GROUPED),
                    EngineOptions.DEFAULT);
            System.out.println(
                    "[" + (double) (System.nanoTime() - started) / 1e9 + ", [" + estimate.logLikelihood() + "]]");
        }
    }
}
