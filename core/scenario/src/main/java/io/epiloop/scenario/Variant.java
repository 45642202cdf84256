package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.reader.Randomness;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.resolve.FinerRows;
import io.epiloop.scenario.internal.resolve.ScenarioReader;
import io.epiloop.scenario.internal.resolve.SeriesChoice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One version of a scenario, compiled and ready to be simulated many times.
 *
 * <p>Its expressions read a replicate's slots: the time, one for each drawn parameter, two for
 * each lever and each signal, then the model's own.
 *
 * @param swept the values that a sweep or a search gave its parameters
 * @param series what is stored and written, as {@code outputs.series} has chosen
 * @param modelVaries whether a drawn parameter shapes the model, so that each replicate needs its {@link #ownModel}
 */
public record Variant(
        String name,
        Map<String, Double> swept,
        List<Draw> draws,
        Model model,
        boolean modelVaries,
        List<Lever> levers,
        List<Series> series,
        List<SignalSpec> signals,
        List<PolicySpec> policies,
        Outcomes outcomes,
        Simulation simulation,
        Outputs outputs,
        Origin origin) {
    /** What a policy may move. The slot after its own counts how often it has moved. */
    public record Lever(String name, double initial, int slot) {
        public int switchesSlot() {
            return slot + 1;
        }
    }

    /** A named quantity that is recorded on each reported day. */
    public record Series(String name, Expr value) {}

    /** Reads what {@link #json} wrote. */
    public static Variant read(String name, String json, Datasets datasets) {
        Variant only = ScenarioReader.readVariant(json, datasets);
        return only.copy(name, only.series, only.simulation, only.outputs, only.origin);
    }

    /** This variant as a scenario of its own. */
    public String json() {
        return JsonText.of(SeriesChoice.writtenOut(origin.document(), series));
    }

    /** Whether one replicate differs from the next. */
    public boolean isRandom() {
        return Randomness.isRandom(this);
    }

    /**
     * Whether an outcome can differ between replicates. For example, {@code integral(lockdown)} cannot if no policy
     * moves that lever.
     */
    public boolean isRandom(String outcome) {
        return Randomness.reaches(this, outcome);
    }

    /** The positions, among the reported days, of those that are stored and written. The last is always one. */
    public int[] outputRows() {
        int last = simulation.reportDays().length - 1;
        return IntStream.rangeClosed(0, last)
                .filter(row -> row % outputs.rowsApart() == 0 || row == last)
                .toArray();
    }

    /** The days that are stored and written, as {@code outputs.every} has chosen. */
    public double[] outputDays() {
        double[] days = simulation.reportDays();
        return Arrays.stream(outputRows()).mapToDouble(row -> days[row]).toArray();
    }

    /** With every series, whatever {@code outputs} has chosen; or as it is, if all of them would be too many for a replicate. */
    public Variant withAllSeries() {
        try {
            return origin.read(name, swept, Node.Mapping.of(OutputReader.OUTPUTS, new Node.Empty(0)), null);
        } catch (InvalidScenarioException e) {
            return this;
        }
    }

    /** The same outcomes from rows that lie closer together. Empty if the method or a limit allows none. */
    public Optional<Variant> withFinerRows() {
        return FinerRows.of(this);
    }

    /** What a replicate records on each reported day: the series, then whatever else the outcomes need. */
    public List<Expr> columns() {
        List<Expr> columns = new ArrayList<>(series.stream().map(Series::value).toList());
        Set<Expr> present = new HashSet<>(columns);
        for (Outcomes.Measure measure : outcomes.measures()) {
            if (present.add(measure.of())) {
                columns.add(measure.of());
            }
        }
        return columns;
    }

    /**
     * The variant for one replicate, whose drawn parameters stand in the slots. Throws an {@link
     * InvalidScenarioException} if they do not suit the model.
     */
    public Variant ownModel(double[] slots) {
        return origin.read(name, swept, Node.Mapping.NONE, slots);
    }

    /** With other values of some parameters. Throws an {@link InvalidScenarioException} if they do not suit it. */
    public Variant withParameters(Map<String, Double> values) {
        return origin.read(name, values, Origin.parameters(values), null);
    }

    /** The same model on other random numbers. */
    public Variant withSeed(long seed, int replicates) {
        Node.Mapping patch = Node.Mapping.of(SimulationKeys.SIMULATION, new Node.Mapping(seeded(seed, replicates), 0));
        return canReseedWithoutReading()
                        && replicates > 0
                        && simulation.precision() == null
                        && outputs.trajectories() == 0
                ? copy(
                        name,
                        series,
                        simulation.withSeed(seed).withReplicates(replicates),
                        outputs,
                        origin.patched(patch))
                : origin.read(name, swept, patch, null);
    }

    /** As {@link #withSeed}, for a search's trial: it gives only outcomes, with no series, no hub and no precision. */
    public Variant asTrial(long seed, int replicates) {
        FitPoints posterior = origin.points();
        // Each seed takes other draws, or a search would suit its answer to the first few.
        return (posterior == null ? this : withPoints(posterior.rotated(seed))).withOutcomesOnly(seed, replicates);
    }

    private Variant withOutcomesOnly(long seed, int replicates) {
        Map<String, Node> settings = seeded(seed, replicates);
        settings.put(SimulationKeys.PRECISION.name(), new Node.Empty(0));
        Node.Mapping patch = new Node.Mapping(
                new TreeMap<>(Map.of(
                        SimulationKeys.SIMULATION.name(),
                        new Node.Mapping(settings, 0),
                        OutputReader.OUTPUTS.name(),
                        OutputReader.nothing())),
                0);
        return canReseedWithoutReading() && replicates > 0
                ? copy(
                        name,
                        List.of(),
                        simulation.withSeed(seed).withReplicates(replicates).withPrecision(null),
                        new Outputs(0, false, null),
                        origin.patched(patch))
                : origin.read(name, swept, patch, null);
    }

    /**
     * Whether the seed and the replicates can change without reading the scenario again. A graph is built from the
     * seed, and a hub's samples are checked against the replicates.
     */
    private boolean canReseedWithoutReading() {
        return model instanceof CompartmentModel && outputs.hub() == null;
    }

    private static Map<String, Node> seeded(long seed, int replicates) {
        Map<String, Node> settings = new TreeMap<>();
        settings.put(SimulationKeys.SEED.name(), new Node.Scalar(Long.toString(seed), 0));
        settings.put(SimulationKeys.REPLICATES.name(), new Node.Scalar(Integer.toString(replicates), 0));
        return settings;
    }

    /** For a variant that {@linkplain Origin#followsFit follows a fit}: what runs up to the last fitted day. */
    public Variant fittedPast() {
        return origin.pastOf(this);
    }

    /** With the fitted parameters of its replicates. Its {@link #json} stays as it is. */
    public Variant withPoints(FitPoints points) {
        return copy(name, series, simulation, outputs, origin.with(points));
    }

    /** With another number of replicates to run. Its {@link #json} stays as it is. */
    public Variant withReplicates(int replicates) {
        return copy(name, series, simulation.withReplicates(replicates), outputs, origin);
    }

    private Variant copy(
            String newName, List<Series> newSeries, Simulation newSimulation, Outputs newOutputs, Origin newOrigin) {
        return new Variant(
                newName,
                swept,
                draws,
                model,
                modelVaries,
                levers,
                newSeries,
                signals,
                policies,
                outcomes,
                newSimulation,
                newOutputs,
                newOrigin);
    }
}
