package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Origin;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Default;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.document.YamlReader;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.reader.DrawReader;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Randomness;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.fit.FitKeys;
import io.epiloop.scenario.internal.reader.network.GraphReader;
import io.epiloop.scenario.internal.reader.network.NetworkKeys;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import io.epiloop.scenario.internal.reader.policy.PredictiveKeys;
import io.epiloop.scenario.internal.reader.policy.SignalReader;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The past that all variants of a fitted scenario share. It runs under the scenario's own parameters, model and schedules, whatever a
 * variant changes.
 *
 * <p>A variant must be readable alone, so its document carries the scenario's own sections as JSON, under {@code fit.past}. A document
 * with a {@code fit} but without that entry is itself such a past.
 */
public final class FittedPast {
    private static final Key PAST = new Key("past", ValueType.TEXT, Default.OPTIONAL, "The scenario's own sections.");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");
    static final String NAME = "the fitted past";

    /** The particles that a filter needs grow exponentially with the streams that it must match at once. */
    private static final int MOST_FILTERED_STREAMS = 20;

    /** The filter takes these from the scenario too. A variant's past has the variant's own, so that its rows begin on day 0. */
    private static final List<Key> REPORTING =
            List.of(ScenarioKeys.OBSERVABLES, SignalReader.SIGNALS, SimulationKeys.SIMULATION);

    private static final List<Key> DYNAMICS =
            List.of(ScenarioKeys.PARAMETERS, ScenarioKeys.MODEL, PolicyReader.POLICIES);

    private static final List<Key> NAMED = List.of(ScenarioKeys.PARAMETERS, ScenarioKeys.OBSERVABLES);

    private FittedPast() {}

    /** Whether it is the document of a variant that takes over from a fitted past. */
    public static boolean follows(Node.Mapping document) {
        return document.has(FitKeys.FIT, PAST);
    }

    /** Whether the document has a fit that is to be read along with its model. */
    static boolean is(Node.Mapping document) {
        return !(document.entries().getOrDefault(FitKeys.FIT.name(), new Node.Empty(0)) instanceof Node.Empty)
                && !follows(document);
    }

    /** What the readers of a variant get to see. */
    static Node.Mapping toRead(Node.Mapping document) {
        return PeakRows.unmarked(follows(document) ? document.without(FitKeys.FIT) : document);
    }

    /** The scenario without its variants, with its own sections recorded if it has a fit. */
    static Node.Mapping recorded(Node.Mapping written) {
        if (!is(written)) {
            return written;
        }
        Node.Mapping scenario = withFixedGraph(written);
        Node.Mapping own = replaced(replaced(Node.Mapping.NONE, DYNAMICS, scenario), REPORTING, scenario);
        return scenario.patched(Node.Mapping.setting(FitKeys.FIT, PAST, JsonText.of(own)));
    }

    /** A graph follows the seed, and a variant or a trial with another seed must keep the one on which its past ran. */
    private static Node.Mapping withFixedGraph(Node.Mapping scenario) {
        Field root = Field.root(scenario, new ArrayList<>());
        Field graph = root.get(ScenarioKeys.MODEL).get(NetworkKeys.GRAPH);
        Node seed = root.get(SimulationKeys.SIMULATION).get(SimulationKeys.SEED).node();
        Field model = root.get(ScenarioKeys.MODEL);
        if (NetworkKeys.takesSeed(model)) {
            return model.get(NetworkKeys.SEED).isPresent()
                    ? scenario
                    : scenario.patched(Node.Mapping.of(ScenarioKeys.MODEL, Node.Mapping.of(NetworkKeys.SEED, seed)));
        }
        return !(graph.node() instanceof Node.Mapping)
                        || graph.get(FileKeys.PATH).isPresent()
                        || graph.get(GraphReader.SEED).isPresent()
                ? scenario
                : scenario.patched(Node.Mapping.of(
                        ScenarioKeys.MODEL,
                        Node.Mapping.of(NetworkKeys.GRAPH, Node.Mapping.of(GraphReader.SEED, seed))));
    }

    /**
     * The past of one variant, with that variant's series, signals and outcomes. Its origin has the {@link Fit}. A parameter or an
     * observable is the scenario's own if the epidemic or its data depend on it. Any other, such as a price, is the variant's.
     */
    public static Variant of(Variant variant) {
        Node.Mapping document = variant.origin().document();
        Node.Mapping own = ownSections(document);
        Set<String> shared = namesBehind(own, section(document, FitKeys.FIT).without(PAST));
        Node.Mapping past = replaced(document, DYNAMICS, own);
        for (Key key : NAMED) {
            Map<String, Node> entries = new LinkedHashMap<>(section(own, key).entries());
            Set<String> stems = entries.keySet().stream()
                    .map(Strata::stem)
                    .filter(shared::contains)
                    .collect(Collectors.toSet());
            entries.keySet()
                    .removeIf(name -> !stems.contains(Strata.stem(name))
                            && !section(document, key).entries().containsKey(name));
            section(document, key).entries().forEach((name, value) -> {
                if (!stems.contains(Strata.stem(name))) {
                    entries.put(name, value);
                }
            });
            past = replaced(past, List.of(key), Node.Mapping.of(key, new Node.Mapping(entries, 0)));
        }
        Node.Mapping unrecorded = Node.Mapping.of(FitKeys.FIT, Node.Mapping.of(PAST, new Node.Empty(0)));
        return new Origin(
                        withTallies(withSchedulesOnly(past), document),
                        variant.origin().datasets())
                .read(NAME, variant.swept(), unrecorded, null);
    }

    /** The priors, every word in the model, the schedules and the fit, and every word in the definitions of those. */
    private static Set<String> namesBehind(Node.Mapping own, Node.Mapping fit) {
        Map<String, List<Node>> definitions = new HashMap<>();
        Deque<Node> open = new ArrayDeque<>(List.of(
                fit,
                replaced(
                        Node.Mapping.NONE,
                        List.of(ScenarioKeys.MODEL, PolicyReader.POLICIES),
                        withSchedulesOnly(own))));
        for (Key key : NAMED) {
            section(own, key).entries().forEach((name, value) -> {
                definitions
                        .computeIfAbsent(Strata.stem(name), stem -> new ArrayList<>())
                        .add(value);
                if (isDistribution(value)) {
                    open.add(new Node.Scalar(name, 0));
                }
            });
        }
        return wordsBehind(open, definitions);
    }

    /** Every word in the open nodes, and in the definitions of those words. It empties the queue. */
    static Set<String> wordsBehind(Deque<Node> open, Map<String, List<Node>> definitions) {
        Set<String> names = new HashSet<>();
        while (!open.isEmpty()) {
            Node node = open.remove();
            if (node instanceof Node.Scalar scalar) {
                WORD.matcher(scalar.text())
                        .results()
                        .map(MatchResult::group)
                        .filter(names::add)
                        .forEach(name -> open.addAll(definitions.getOrDefault(name, List.of())));
            } else if (node instanceof Node.Sequence sequence) {
                open.addAll(sequence.items());
            } else if (node instanceof Node.Mapping mapping) {
                open.addAll(mapping.entries().values());
            }
        }
        return names;
    }

    /** Whether the value is a distribution, or has one for some stratum. */
    static boolean isDistribution(Node value) {
        return value instanceof Node.Mapping mapping
                ? mapping.entries().containsKey(DrawReader.TYPES.typeKey().name())
                        || mapping.entries().values().stream().anyMatch(FittedPast::isDistribution)
                : value instanceof Node.Sequence list && list.items().stream().anyMatch(FittedPast::isDistribution);
    }

    /** The variant that the filters of a scenario run: the scenario without its variants, outcomes and feedback. */
    public static Variant toFit(Scenario scenario) {
        Origin first = scenario.variants().get(0).origin();
        Node.Mapping own = ownSections(first.document());
        return new Origin(bare(replaced(replaced(first.document(), DYNAMICS, own), REPORTING, own)), first.datasets())
                .read("base", Map.of(), Node.Mapping.NONE, null);
    }

    /** Whether the past is fitted by approximate Bayesian computation. */
    public static boolean isApproximated(Variant past) {
        Fit fit = past.origin().fit();
        return Randomness.hasRandomDynamics(past)
                && (fit.approach() == Fit.Approach.AUTO
                        ? past.model() instanceof NetworkModel
                                || (fit.particles() == 0 && fit.observations().size() > MOST_FILTERED_STREAMS)
                        : fit.approach() == Fit.Approach.ABC);
    }

    static Node.Mapping bare(Node.Mapping document) {
        return withSchedulesOnly(document)
                .without(OutcomeReader.OUTCOMES)
                .without(SweepReader.SWEEP)
                .patched(Node.Mapping.of(OutputReader.OUTPUTS, OutputReader.nothing()))
                .patched(Node.Mapping.of(
                        SimulationKeys.SIMULATION, Node.Mapping.of(SimulationKeys.PRECISION, new Node.Empty(0))));
    }

    private static Node.Mapping withSchedulesOnly(Node.Mapping document) {
        List<Node> schedules = Field.root(document, new ArrayList<>()).get(PolicyReader.POLICIES).items().stream()
                .filter(policy -> PolicyTypes.SCHEDULE.equals(
                        policy.get(PolicyTypes.TYPES.typeKey()).optionalText()))
                .map(Field::node)
                .toList();
        return document.patched(Node.Mapping.of(PolicyReader.POLICIES, new Node.Sequence(schedules, 0)));
    }

    /** A variant's predictive policies never decide in its past, but the past needs their levers and outcomes. */
    private static Node.Mapping withTallies(Node.Mapping past, Node.Mapping variant) {
        List<Node> policies = Stream.concat(
                        Field.root(past, new ArrayList<>()).get(PolicyReader.POLICIES).items().stream(),
                        Field.root(variant, new ArrayList<>()).get(PolicyReader.POLICIES).items().stream()
                                .filter(PredictiveKeys::isPredictive))
                .map(Field::node)
                .toList();
        return past.patched(Node.Mapping.of(PolicyReader.POLICIES, new Node.Sequence(policies, 0)));
    }

    private static Node.Mapping ownSections(Node.Mapping document) {
        if (section(document, FitKeys.FIT).entries().get(PAST.name()) instanceof Node.Scalar json
                && YamlReader.read(json.text(), new ArrayList<>()) instanceof Node.Mapping own) {
            return own;
        }
        throw new InvalidScenarioException(0, "unknown key 'past' under fit");
    }

    static Node.Mapping section(Node.Mapping document, Key key) {
        return document.entries().get(key.name()) instanceof Node.Mapping mapping ? mapping : Node.Mapping.NONE;
    }

    private static Node.Mapping replaced(Node.Mapping document, List<Key> sections, Node.Mapping source) {
        Map<String, Node> entries = new LinkedHashMap<>(document.entries());
        sections.forEach(key ->
                entries.compute(key.name(), (name, old) -> source.entries().get(name)));
        return new Node.Mapping(entries, document.line());
    }
}
