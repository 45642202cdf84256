package io.epiloop.cli;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.cli.internal.terminal.CostEstimate;
import io.epiloop.cli.internal.terminal.ProgressBar;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Run a scenario in this process, with no broker. The results are those of run.",
        footer = {"%nExample:", "  epiloop simulate examples/choose-a-policy.yaml --replicates 2000"})
final class SimulateCommand implements Callable<Integer> {
    static final int MOST_THREADS = 4096;

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--no-vector", description = "Take the plain path. Slower, and the same bytes.")
    private boolean plain;

    @Option(names = "--no-holds", description = "Ask the policies on every decision day. Slower, and the same bytes.")
    private boolean noHolds;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (threads < 1 || threads > MOST_THREADS) {
            throw CommandFailure.badInput("--threads must be from 1 to " + MOST_THREADS);
        }
        Scenario scenario = input.readSelfContained();
        Path folder = output.prepare(input.stem());
        CostEstimate estimate = CostEstimate.of(scenario, options(!plain));
        System.err.println(estimate.beforeRun());
        try (SpooledResults results = simulate(scenario, estimate.forecast().usesVectors())) {
            List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
            Terminal.printOutcomes(outcomes, Exhibit.of(results, outcomes));
            input.copyTablesTo(folder, scenario);
            OutputOptions.fill(folder, OutputFile.of(scenario), (file, out) -> file.write(results, out));
        }
        return 0;
    }

    private EngineOptions options(boolean vector) {
        return new EngineOptions(vector, !noHolds, () -> false);
    }

    private SpooledResults simulate(Scenario scenario, boolean vector) throws IOException, InterruptedException {
        try (ProgressBar progress = new ProgressBar()) {
            return LocalRun.run(
                    scenario,
                    Policies.GROUPED,
                    options(vector),
                    threads,
                    standing ->
                            progress.show(standing.done(), standing.simulated(), standing.total(), standing.stage()));
        }
    }
}
