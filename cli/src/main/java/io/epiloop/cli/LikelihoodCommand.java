package io.epiloop.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.epiloop.analysis.internal.fit.LikelihoodEstimate;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.resolve.FittedPast;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "likelihood",
        description = "Estimate the likelihood of a fit's data at fixed parameters, and print it as JSON.",
        footer = {"%nExample:", "  epiloop likelihood outbreak.yaml --set beta=0.3 --particles 10000"})
final class LikelihoodCommand implements Callable<Integer> {
    private static final int MOST_PARTICLES = 10_000_000;
    private static final int MOST_REPEATS = 1_000_000;

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Option(names = "--particles", paramLabel = "N", description = "Particles of each filter (default: 1000).")
    private int particles = 1000;

    @Option(names = "--repeats", paramLabel = "R", description = "Independent filters (default: 10).")
    private int repeats = 10;

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Override
    public Integer call() throws InterruptedException {
        requireFromOneTo("--particles", particles, MOST_PARTICLES);
        requireFromOneTo("--repeats", repeats, MOST_REPEATS);
        requireFromOneTo("--threads", threads, SimulateCommand.MOST_THREADS);
        Scenario scenario = input.read();
        if (!scenario.hasFit()) {
            throw CommandFailure.badInput(
                    "the scenario has no 'fit' section, which names the data and their likelihood");
        }
        if (scenario.variants().get(0).model() instanceof NetworkModel) {
            throw CommandFailure.badInput(
                    "a particle filter cannot follow a network, so it has no likelihood here; 'simulate' fits it");
        }
        List<String> free =
                FittedPast.toFit(scenario).draws().stream().map(Draw::name).toList();
        if (!free.isEmpty()) {
            throw CommandFailure.badInput("the likelihood is that of one point, so give each prior a value: "
                    + free.stream().map(name -> "--set " + name + "=VALUE").collect(Collectors.joining(" ")));
        }
        long startedAt = System.nanoTime();
        LikelihoodEstimate estimate = LikelihoodEstimate.of(
                scenario, particles, repeats, threads, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT);
        double seconds = Math.rint((double) (System.nanoTime() - startedAt) / 1e6) / 1000;
        if (estimate.deaths() > 0) {
            System.err.println("Note: all particles died in " + estimate.deaths() + " of the " + repeats
                    + " filters, which count as 0.");
        }
        if (estimate.isRough()) {
            System.err.println(
                    "Note: one or two filters outweigh the rest, so the estimate is probably too low. Take more --particles.");
        }
        System.out.println(JsonNodeFactory.instance
                .objectNode()
                .put("log_likelihood", estimate.logLikelihood())
                .put("se", Double.isNaN(estimate.se()) ? null : estimate.se())
                .put("seconds", seconds)
                .put("particles", estimate.particles())
                .put("repeats", estimate.repeats())
                .put("seed", scenario.seed()));
        return 0;
    }

    private static void requireFromOneTo(String option, int value, int most) {
        if (value < 1 || value > most) {
            throw CommandFailure.badInput(option + " must be from 1 to " + most);
        }
    }
}
