package io.epiloop.scenario.internal.resolve;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;
import static io.epiloop.scenario.internal.document.ValueType.perStratum;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.DrawReader;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.reader.fit.FitKeys;
import io.epiloop.scenario.internal.reader.network.NetworkKeys;
import io.epiloop.scenario.internal.reader.network.NetworkReader;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import io.epiloop.scenario.internal.reader.policy.SignalReader;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.List;

/** The keys at the top of a scenario. Every other key is reached from {@link #ROOT}, through the types of these. */
public final class ScenarioKeys {
    /** Starts to read one type of model, whose keys have been checked. */
    interface ModelType {
        ModelReader open(Field model, Field root, Namespace names, Simulation simulation, Datasets datasets);
    }

    static final Registry<ModelType> MODEL_TYPES =
            new Registry<>("model type", byDefault("compartments"), "The kind of model.");

    static {
        MODEL_TYPES.add(
                "compartments",
                "Counts of people, with transitions between them.",
                (model, root, names, simulation, datasets) -> new CompartmentReader(model, names, simulation),
                CompartmentReader.KEYS.keys());
        MODEL_TYPES.add(
                "network",
                "People on a graph, with testing, tracing and quarantine.",
                NetworkReader::new,
                NetworkKeys.KEYS.keys());
    }

    /** What a variant may change. */
    private static final Section VARIANT_KEYS = new Section(
            SignalReader.SIGNALS,
            PolicyReader.POLICIES,
            OutcomeReader.OUTCOMES,
            SweepReader.SWEEP,
            SimulationKeys.SIMULATION);

    public static final Key PARAMETERS = VARIANT_KEYS.add(
            "parameters",
            perStratum(either(NUMBER, DrawReader.TYPES, StrataFiles.KEYS)),
            OPTIONAL,
            "Named numbers. Each is an expression over the others, a distribution, or for strata a list, a mapping by label or a file.");
    public static final Key MODEL = VARIANT_KEYS.add("model", MODEL_TYPES, REQUIRED, "The model of the epidemic.");
    static final Key OBSERVABLES = VARIANT_KEYS.add(
            "observables", named(EXPRESSION), OPTIONAL, "Further time series to record, such as I / N.");

    /** What no variant may change. */
    static final Section WHOLE_SCENARIO_KEYS =
            new Section(Strata.STRATA, FitKeys.FIT, OutputReader.OUTPUTS).include(QuestionKeys.SECTIONS);

    static final Key VERSION =
            WHOLE_SCENARIO_KEYS.add("version", oneOf(List.of("1")), REQUIRED, "The version of the scenario format.");
    static final Key NAME =
            WHOLE_SCENARIO_KEYS.add("name", TEXT, byDefault("Unnamed scenario"), "A title for reports.");
    public static final Key VARIANTS = WHOLE_SCENARIO_KEYS.add(
            "variants",
            named(VARIANT_KEYS),
            inWords("one variant, named base"),
            "The alternatives to compare. Each lists how it differs from the rest of the file: mappings merge, lists replace, and null removes.");

    static final Section ROOT =
            new Section().include(WHOLE_SCENARIO_KEYS.keys()).include(VARIANT_KEYS.keys());

    private ScenarioKeys() {}
}
