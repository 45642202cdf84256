package io.epiloop.reproduce;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Chart;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.examples.Examples;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;

/** A scenario that has been simulated in this process, with its results looked up by name. */
final class SimulatedScenario implements AutoCloseable {
    private final SpooledResults results;
    private final Map<List<String>, OutcomeTable.Row> outcomes;

    SimulatedScenario(Scenario scenario) {
        try {
            results = LocalRun.run(
                    scenario,
                    Policies::decide,
                    EngineOptions.DEFAULT,
                    Runtime.getRuntime().availableProcessors(),
                    done -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
        outcomes = OutcomeTable.of(results).stream()
                .collect(Collectors.toMap(row -> List.of(row.variant(), row.outcome()), row -> row));
    }

    static Scenario example(String name) {
        return Scenario.read(Examples.text(name));
    }

    /** The value that the scenario's search found for its first parameter. */
    double found() {
        return results.conclusion().getParameters(0).getValue();
    }

    List<Variant> variants() {
        return results.scenario().variants();
    }

    OutcomeTable.Row outcome(String variant, String outcome) {
        return Objects.requireNonNull(outcomes.get(List.of(variant, outcome)), variant + " " + outcome);
    }

    double mean(String variant, String outcome) {
        return outcome(variant, outcome).mean();
    }

    /** A series' mean on each reported day. */
    double[] means(String variant, String series) {
        return bands(variant, series).get("mean");
    }

    /** A series over time, with its bands if the variant is random. */
    Chart.Curve curve(String label, String variant, String series) {
        Variant chosen = variants().get(position(variant));
        return chosen.isRandom()
                ? Chart.Curve.fan(label, chosen.outputDays(), bands(variant, series))
                : Chart.Curve.line(label, chosen.outputDays(), means(variant, series));
    }

    /** An outcome's mean against a swept parameter. */
    Chart.Curve sweep(String label, String parameter, String outcome) {
        return Chart.Curve.line(
                label,
                variants().stream()
                        .mapToDouble(variant -> swept(variant, parameter))
                        .toArray(),
                variants().stream()
                        .mapToDouble(variant -> mean(variant.name(), outcome))
                        .toArray());
    }

    /**
     * The variant with the lowest mean of an outcome if {@code sign} is 1, or the highest if it is −1. The first wins a
     * tie.
     */
    Variant best(String outcome, int sign) {
        return variants().stream()
                .min(Comparator.comparingDouble(variant -> sign * mean(variant.name(), outcome)))
                .orElseThrow();
    }

    static double swept(Variant variant, String parameter) {
        return Objects.requireNonNull(variant.swept().get(parameter), parameter);
    }

    private Bands bands(String variant, String series) {
        int v = position(variant);
        return results.bands(
                v,
                variants().get(v).series().stream()
                        .map(Variant.Series::name)
                        .toList()
                        .indexOf(series));
    }

    private int position(String variant) {
        return variants().stream().map(Variant::name).toList().indexOf(variant);
    }

    @Override
    public void close() {
        try {
            results.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
