package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import io.epiloop.scenario.internal.reader.policy.PredictiveKeys;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Makes the scenario that a predictive policy believes in, from its variant and the patch under {@code believes}. */
final class BeliefDocument {
    private static final Node REMOVED = new Node.Empty(0);

    /** What a belief of another type than the epidemic still takes from its model. */
    private static final List<Key> OF_ANY_MODEL = List.of(ModelReader.LEVERS, ModelReader.TABLES, ModelReader.HELPERS);

    /** The paths of the sections in which a definition is kept only if the policy needs it. */
    private static final List<List<Key>> DEFINITIONS = List.of(
            List.of(ScenarioKeys.PARAMETERS),
            List.of(ScenarioKeys.OBSERVABLES),
            List.of(OutcomeReader.OUTCOMES),
            List.of(ScenarioKeys.MODEL, ModelReader.TABLES),
            List.of(ScenarioKeys.MODEL, ModelReader.HELPERS));

    private BeliefDocument() {}

    static Node.Mapping of(Node.Mapping variant, Field policy) {
        Field believes = policy.get(PredictiveKeys.BELIEVES).allowNames(PredictiveKeys.BELIEVED);
        Node.Mapping patch = believes.node() instanceof Node.Mapping mapping ? mapping : Node.Mapping.NONE;
        believes.get(SimulationKeys.SIMULATION).allow(new Section(SimulationKeys.METHOD, SimulationKeys.STEP));
        Node.Mapping believed = inherited(variant, patch).patched(patch);
        Set<String> needed = neededNames(believed, policy);
        for (List<Key> path : DEFINITIONS) {
            for (Field given :
                    path.stream().reduce(believes, Field::get, (a, b) -> b).entries()) {
                if (given.isPresent() && !needed.contains(Strata.stem(given.name()))) {
                    given.problem("has no effect, because neither the belief's model nor the policy uses it");
                }
            }
            believed = without(believed, path, stem -> !needed.contains(stem));
        }
        return believed;
    }

    private static Node.Mapping inherited(Node.Mapping variant, Node.Mapping patch) {
        Node.Mapping own = only(
                variant,
                List.of(
                        Strata.STRATA,
                        ScenarioKeys.PARAMETERS,
                        ScenarioKeys.MODEL,
                        ScenarioKeys.OBSERVABLES,
                        OutcomeReader.OUTCOMES));
        List<Key> timing =
                new ArrayList<>(List.of(SimulationKeys.DAYS, SimulationKeys.START_DATE, SimulationKeys.ALGORITHM));
        if (!patch.has(SimulationKeys.SIMULATION, SimulationKeys.METHOD)) {
            timing.addAll(List.of(SimulationKeys.METHOD, SimulationKeys.STEP));
        }
        own = own.patched(Node.Mapping.of(
                SimulationKeys.SIMULATION, only(FittedPast.section(variant, SimulationKeys.SIMULATION), timing)));
        // The readers need a seed, and a policy must not know that of the epidemic.
        own = own.patched(Node.Mapping.setting(SimulationKeys.SIMULATION, SimulationKeys.SEED, "0"));
        if (isNetwork(variant)) {
            own = own.without(ScenarioKeys.MODEL)
                    .patched(Node.Mapping.of(
                            ScenarioKeys.MODEL, only(FittedPast.section(variant, ScenarioKeys.MODEL), OF_ANY_MODEL)));
        }
        // An observable of the epidemic may stand for a compartment that only the belief has.
        Set<String> compartments =
                at(patch, List.of(ScenarioKeys.MODEL, CompartmentReader.COMPARTMENTS)).entries().keySet().stream()
                        .map(Strata::stem)
                        .collect(Collectors.toSet());
        own = without(own, List.of(ScenarioKeys.OBSERVABLES), compartments::contains);
        return without(own, List.of(ScenarioKeys.MODEL, ModelReader.HELPERS), compartments::contains);
    }

    static boolean isNetwork(Node.Mapping document) {
        return FittedPast.section(document, ScenarioKeys.MODEL)
                                .entries()
                                .get(ScenarioKeys.MODEL_TYPES.typeKey().name())
                        instanceof Node.Scalar type
                && type.text().strip().equals("network");
    }

    /** Every word in the model, the cost, the conditions and the observations, and in the definitions of those. */
    private static Set<String> neededNames(Node.Mapping believed, Field policy) {
        Map<String, List<Node>> definitions = new HashMap<>();
        DEFINITIONS.forEach(path -> at(believed, path)
                .entries()
                .forEach((name, value) -> definitions
                        .computeIfAbsent(Strata.stem(name), stem -> new ArrayList<>())
                        .add(value)));
        Deque<Node> open = new ArrayDeque<>(List.of(
                FittedPast.section(believed, ScenarioKeys.MODEL)
                        .without(ModelReader.TABLES)
                        .without(ModelReader.HELPERS),
                FittedPast.section(believed, SimulationKeys.SIMULATION),
                policy.get(PredictiveKeys.MINIMISE).node(),
                policy.get(PredictiveKeys.SUBJECT_TO).node(),
                policy.get(PredictiveKeys.OBSERVATIONS).node()));
        return FittedPast.wordsBehind(open, definitions);
    }

    /** Whether the value names a file anywhere. */
    static boolean namesAFile(Node value) {
        return value instanceof Node.Mapping mapping
                && (mapping.entries().get(FileKeys.PATH.name()) instanceof Node.Scalar
                        || mapping.entries().values().stream().anyMatch(BeliefDocument::namesAFile));
    }

    private static Node.Mapping at(Node.Mapping document, List<Key> path) {
        return path.stream().reduce(document, FittedPast::section, (a, b) -> b);
    }

    private static Node.Mapping only(Node.Mapping mapping, List<Key> keys) {
        Map<String, Node> entries = new LinkedHashMap<>(mapping.entries());
        entries.keySet().retainAll(keys.stream().map(Key::name).toList());
        return new Node.Mapping(entries, mapping.line());
    }

    private static Node.Mapping without(Node.Mapping document, List<Key> path, Predicate<String> stems) {
        Map<String, Node> removals = new HashMap<>();
        at(document, path).entries().keySet().stream()
                .filter(name -> stems.test(Strata.stem(name)))
                .forEach(name -> removals.put(name, REMOVED));
        Node.Mapping patch = new Node.Mapping(removals, 0);
        for (int i = path.size() - 1; i >= 0; i--) {
            patch = Node.Mapping.of(path.get(i), patch);
        }
        return removals.isEmpty() ? document : document.patched(patch);
    }
}
