package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.Origin;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.Randomness;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.SimulationReader;
import io.epiloop.scenario.internal.reader.TimeTableReader;
import io.epiloop.scenario.internal.reader.compartment.ProcessReader;
import io.epiloop.scenario.internal.reader.fit.FitReader;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.reader.policy.PlanTallies;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import io.epiloop.scenario.internal.reader.policy.PredictiveKeys;
import io.epiloop.scenario.internal.reader.policy.SignalReader;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a document that has no variants or sweep left in it. */
public final class VariantReader {

    /**
     * What gives the names their meanings: the parameters, the model, the levers and the observables.
     *
     * @param root with its strata written out
     * @param timing the simulation, without its replicates and precision
     * @param reported the names that can be series
     * @param model finishes the model, once every expression that may count a transition has been read
     */
    record Definitions(
            Field root,
            Namespace names,
            List<Draw> draws,
            Simulation timing,
            List<Variant.Lever> levers,
            List<String> reported,
            Supplier<Model> model) {
        Definitions bound(Field newRoot, Namespace newNames, Supplier<Model> newModel) {
            return new Definitions(newRoot, newNames, draws, timing, levers, reported, newModel);
        }
    }

    private VariantReader() {}

    static Namespace parameters(Field root) {
        return parameters(root, null);
    }

    static Namespace parameters(Field root, @Nullable StrataArrays arrays) {
        return new Namespace(
                new ExpressionBinder(SimulationReader.startDate(root.get(SimulationKeys.SIMULATION)), arrays),
                root.get(ScenarioKeys.PARAMETERS));
    }

    /**
     * The result must not be used if a problem was recorded. The slots, if given, hold one replicate's drawn
     * parameters.
     */
    public static Optional<Variant> read(
            String name,
            Map<String, Double> swept,
            Node.Mapping document,
            List<Problem> problems,
            Consumer<String> notes,
            Datasets datasets,
            double @Nullable [] slots) {
        List<Problem> own = new ArrayList<>();
        StrataExpander.Expanded expanded = StrataExpander.expand(FittedPast.toRead(document), datasets, own);
        Field root = Field.root(expanded.document(), own);
        root.allow(ScenarioKeys.ROOT);
        Optional<Definitions> definitions =
                define(root, expanded.strata(), parameters(root, expanded.arrays()), datasets, slots, notes);
        Optional<Variant> variant = definitions.map(each -> {
            Origin origin = new Origin(document, datasets);
            return finish(
                    name,
                    swept,
                    FittedPast.is(document) ? origin.with(fit(each, expanded.strata(), datasets, notes)) : origin,
                    each);
        });
        if (variant.isPresent()
                && own.isEmpty()
                && !document.has(OutputReader.OUTPUTS, OutputReader.SERIES)
                && variant.get().series().size() < definitions.get().reported().size()) {
            notes.accept(DefaultSeries.note(
                    definitions.get().reported(), variant.get().series(), expanded.strata()));
        }
        problems.addAll(BeliefReader.withoutEchoes(StrataProblems.merged(own, expanded.strata())));
        return variant;
    }

    private static Fit fit(Definitions definitions, Strata strata, Datasets datasets, Consumer<String> notes) {
        int firstSignal =
                1 + definitions.draws().size() + 2 * definitions.levers().size();
        int endOfSignals = signals(
                        definitions.root(),
                        definitions.names(),
                        definitions.timing(),
                        definitions.draws(),
                        definitions.levers())
                .endSlot();
        return new FitReader(definitions.root(), definitions.names(), definitions.timing(), datasets, notes)
                .read(strata, definitions.draws(), slot -> slot >= firstSignal && slot < endOfSignals);
    }

    static Optional<Definitions> define(
            Field root,
            Strata strata,
            Namespace names,
            Datasets datasets,
            double @Nullable [] slots,
            Consumer<String> notes) {
        List<Draw> draws = names.draws(datasets, slots);
        Field model = root.get(ScenarioKeys.MODEL);
        Simulation timing = SimulationReader.read(
                root.get(SimulationKeys.SIMULATION),
                names,
                SimulationReader.startDate(root.get(SimulationKeys.SIMULATION)));
        if (!(model.node() instanceof Node.Mapping)) {
            model.problem("a model section is required, with type, compartments and transitions");
            names.checkAll(root);
            return Optional.empty();
        }
        Optional<ScenarioKeys.ModelType> type = ScenarioKeys.MODEL_TYPES.readerOf(model);
        if (type.isEmpty()) {
            names.checkAll(root);
            return Optional.empty();
        }
        ModelReader reader = type.get().open(model, root, names, timing, datasets);
        List<Variant.Lever> levers = levers(model.get(ModelReader.LEVERS), names, 1 + draws.size());
        List<String> leverNames = levers.stream().map(Variant.Lever::name).toList();
        levers.addAll(PlanTallies.levers(root.get(PolicyReader.POLICIES), 1 + draws.size() + 2 * levers.size()));
        SignalReader signals = signals(root, names, timing, draws, levers);
        List<String> reported = new ArrayList<>(reader.declare(signals.endSlot()));
        reported.addAll(leverNames);
        reported.addAll(signals.declare());
        List<Field> tables = model.get(ModelReader.TABLES).entries();
        TimeTableReader tableReader = new TimeTableReader(tables, strata, names, timing, datasets, notes);
        tables.forEach(table -> names.define(table, "table", () -> tableReader.read(table)));
        model.get(ModelReader.HELPERS)
                .entries()
                .forEach(helper -> names.define(helper, "helper", () -> names.state(helper)));
        for (Field observable : root.get(ScenarioKeys.OBSERVABLES).entries()) {
            if (names.define(observable, "observable", () -> names.state(observable))) {
                reported.add(observable.name());
            }
        }
        names.checkAll(root);
        return Optional.of(new Definitions(root, names, draws, timing, levers, reported, reader::finish));
    }

    /** Reads the sections that only use the names. */
    static Variant finish(String name, Map<String, Double> swept, Origin origin, Definitions definitions) {
        Field root = definitions.root();
        Namespace names = definitions.names();
        List<Draw> draws = definitions.draws();
        Simulation timing = definitions.timing();
        List<Variant.Lever> levers = definitions.levers();
        SignalReader signals = signals(root, names, timing, draws, levers);

        Simulation simulation = SimulationReader.withReplicates(
                timing,
                root.get(SimulationKeys.SIMULATION),
                names,
                origin.followsFit()
                        || Randomness.isRandom(
                                timing.method(),
                                draws,
                                ProcessReader.anyIsRandom(root.get(ScenarioKeys.MODEL), names),
                                signals.anyHasNoise()));
        double[] days =
                simulation.days() > 0 && simulation.reportEveryDays() > 0 ? simulation.reportDays() : new double[0];
        StrataArrays arrays = names.binder().arrays();
        List<String> stored = arrays == null
                        || root.get(OutputReader.OUTPUTS)
                                .get(OutputReader.SERIES)
                                .isPresent()
                ? SeriesChoice.among(definitions.reported(), root)
                : DefaultSeries.among(definitions.reported(), days.length, root, arrays.strata());
        List<Variant.Series> series = stored.stream()
                .filter(names::isDefined)
                .map(each -> new Variant.Series(each, names.everything().name(each, root)))
                .toList();
        List<PolicySpec> policies = PolicyReader.read(
                new PolicyReader.Context(
                        root.get(PolicyReader.POLICIES), names, simulation, signals, new BeliefReader(origin)),
                levers,
                policy -> !(FittedPast.is(origin.document()) && PredictiveKeys.isPredictive(policy)));
        OutcomeReader outcomes = new OutcomeReader(names, levers, days);
        outcomes.read(root.get(OutcomeReader.OUTCOMES), swept.keySet(), draws);
        PlanTallies.addOutcomes(root, names, levers, outcomes);
        Outputs outputs = OutputReader.read(root.get(OutputReader.OUTPUTS), names, simulation, outcomes);
        // The order of reading numbers the counts of transitions, and ode's last digits follow that order.
        List<SignalSpec> reports = signals.read();
        Model finished = definitions.model().get();
        Variant variant = new Variant(
                name,
                swept,
                draws,
                finished,
                names.modelVaries(),
                levers,
                series,
                reports,
                policies,
                outcomes.finish(),
                simulation,
                outputs,
                origin);
        Simulation.Precision precision = simulation.precision();
        if (precision != null
                && !precision.outcome().isEmpty()
                && !variant.outcomes().proper().contains(precision.outcome())) {
            root.get(SimulationKeys.SIMULATION)
                    .get(SimulationKeys.PRECISION)
                    .get(SimulationKeys.OUTCOME)
                    .problem(SpellingHints.unknown(
                            "outcome", precision.outcome(), variant.outcomes().proper()));
        }
        Limit.TRAJECTORY_MIB.allows(
                root.get(OutputReader.OUTPUTS).get(OutputReader.TRAJECTORIES),
                8.0
                        * Math.min(outputs.trajectories(), simulation.mostReplicates())
                        * Math.ceil((double) days.length / outputs.rowsApart())
                        * series.size()
                        / (1 << 20));
        signals.checkNotReadByModel(variant.model());
        int mostValues =
                simulation.isSparse() ? FixedLimits.SPARSE_VALUES_PER_REPLICATE : FixedLimits.VALUES_PER_REPLICATE;
        if ((long) days.length * variant.columns().size() > mostValues) {
            root.get(SimulationKeys.SIMULATION)
                    .problem("rows times series may be " + mostValues
                            + " at most; choose fewer in outputs.series, or raise report_every");
        }
        return variant;
    }

    private static SignalReader signals(
            Field root, Namespace names, Simulation timing, List<Draw> draws, List<Variant.Lever> levers) {
        return new SignalReader(root.get(SignalReader.SIGNALS), names, timing, 1 + draws.size() + 2 * levers.size());
    }

    private static List<Variant.Lever> levers(Field section, Namespace names, int firstSlot) {
        List<Variant.Lever> levers = new ArrayList<>();
        for (Field entry : section.entries()) {
            Variant.Lever lever = new Variant.Lever(entry.name(), names.number(entry), firstSlot + 2 * levers.size());
            names.define(entry, "lever", () -> new Expr.Slot(lever.slot()));
            levers.add(lever);
        }
        return levers;
    }
}
