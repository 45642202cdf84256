package io.epiloop.cli.internal.pipe;

import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.forecast.Forecast;
import io.epiloop.analysis.internal.forecast.Forecaster;
import io.epiloop.cli.internal.terminal.CostEstimate;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.GroupResponder;
import io.epiloop.scenario.Scenario;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Runs a scenario as {@code simulate} does, with Python's functions as its external controllers, and sends Python the output files. */
final class PipedRun {
    /** These fields are those of the server's overview of a run, so Python reads both alike. */
    private record Overview(
            List<OutcomeTable.Row> outcomes,
            List<Comparison> comparisons,
            Map<String, Double> found,
            List<Exhibit> exhibits,
            List<String> files) {}

    /** The vector path takes over a second to be compiled, once in a process. */
    private static final double SECONDS_WORTH_VECTORS = 0.1;

    private static final double SECONDS_WORTH_A_PILOT = 20;

    /** The forecast of a cheaper run is not worth a note. */
    private static final double COSTLY_SECONDS = 60;

    private static final int PART_BYTES = 1 << 20;

    private PipedRun() {}

    static void run(Scenario scenario, int threads, Caller caller) throws IOException, InterruptedException {
        double guess = Forecaster.untimed(scenario).cost().seconds();
        if (guess > SECONDS_WORTH_A_PILOT) {
            noteCost(scenario, caller);
        }
        boolean vector = guess > SECONDS_WORTH_VECTORS
                || scenario.hasFit()
                || scenario.hasPrecision()
                || scenario.question().search() != null;
        GroupResponder policies =
                request -> request.getController().isEmpty() ? Policies.decide(request) : caller.decide(request);
        try (SpooledResults results = LocalRun.run(
                scenario,
                policies,
                new EngineOptions(vector, true, () -> false),
                threads,
                standing -> caller.sendJson("progress", standing))) {
            List<OutputFile> files = OutputFile.of(scenario);
            for (OutputFile file : files) {
                caller.sendJson("output", file.fileName());
                try (OutputStream out = new BufferedOutputStream(parts(caller), PART_BYTES)) {
                    file.write(results, out);
                }
            }
            List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
            caller.sendJson(
                    "done",
                    new Overview(
                            outcomes,
                            Comparison.of(results),
                            Study.parameters(results.conclusion()),
                            Exhibit.of(results, outcomes),
                            files.stream().map(OutputFile::fileName).toList()));
        }
    }

    private static void noteCost(Scenario scenario, Caller caller) throws InterruptedException {
        CostEstimate estimate = CostEstimate.of(scenario, EngineOptions.DEFAULT);
        Forecast forecast = estimate.forecast();
        if (forecast.cost().seconds() > COSTLY_SECONDS || forecast.passesWorkLimit()) {
            caller.sendJson("note", estimate.beforeRun());
        }
    }

    private static OutputStream parts(Caller caller) {
        return new OutputStream() {
            @Override
            public void write(int oneByte) {
                write(new byte[] {(byte) oneByte}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int from, int length) {
                caller.send("part", Arrays.copyOfRange(bytes, from, from + length));
            }
        };
    }
}
