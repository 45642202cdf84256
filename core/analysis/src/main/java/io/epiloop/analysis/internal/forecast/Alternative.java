package io.epiloop.analysis.internal.forecast;

import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Another way to simulate the same model, which may be quicker.
 *
 * @param name such as "leap"
 * @param settings what to write under {@code simulation}
 * @param dropsTolerance whether the scenario's own tolerance has to go
 */
public record Alternative(String name, Map<String, String> settings, boolean dropsTolerance) {
    /** A step in which at most a tenth of a compartment leaves lengthens each mean stay by at most 5%. */
    private static final double MOST_LEAVING = 0.1;

    /** For variants that share a method, from the most faithful to the least. A stochastic model stays stochastic. */
    static List<Alternative> of(List<Variant> variants) {
        Variant first = variants.get(0);
        if (!(first.model() instanceof CompartmentModel)) {
            return List.of();
        }
        Simulation own = first.simulation();
        List<Alternative> found = new ArrayList<>();
        if (!own.isSparse() && StandIns.transitions(first) > StandIns.TRANSITIONS_OF_A_SMALL_MODEL) {
            found.add(new Alternative("the sparse algorithm", settings(SimulationKeys.ALGORITHM, "sparse"), false));
        }
        if (own.method().traits().isEventByEvent()) {
            found.add(new Alternative(Method.LEAP.key(), settings(SimulationKeys.METHOD, Method.LEAP.key()), false));
        }
        if (own.method().isStochastic() && !own.method().traits().hasFixedSteps()) {
            double step = variants.stream()
                    .mapToDouble(variant -> StandIns.step(variant, MOST_LEAVING))
                    .min()
                    .orElseThrow();
            Map<String, String> settings = settings(SimulationKeys.METHOD, Method.BINOMIAL.key());
            settings.put(SimulationKeys.STEP.name(), Numbers.text(step));
            found.add(new Alternative(
                    Method.BINOMIAL.key(),
                    settings,
                    first.origin().document().has(SimulationKeys.SIMULATION, SimulationKeys.TOLERANCE)));
        }
        return found;
    }

    private static Map<String, String> settings(Key key, String value) {
        return new LinkedHashMap<>(Map.of(key.name(), value));
    }

    /** Such as {@code 'method: binomial' and 'step: 0.25'}. */
    public String lines() {
        return settings.entrySet().stream()
                .map(setting -> "'" + setting.getKey() + ": " + setting.getValue() + "'")
                .collect(Collectors.joining(" and "));
    }

    /** Reads the variant again, and so throws an {@link io.epiloop.scenario.InvalidScenarioException} if this does not suit it. */
    Variant applyTo(Variant variant) {
        Map<String, Node> patch = new LinkedHashMap<>();
        settings.forEach((key, value) -> patch.put(key, new Node.Scalar(value, 0)));
        if (dropsTolerance) {
            patch.put(SimulationKeys.TOLERANCE.name(), new Node.Empty(0));
        }
        return variant.origin()
                .read(
                        variant.name(),
                        variant.swept(),
                        Node.Mapping.of(SimulationKeys.SIMULATION, new Node.Mapping(patch, 0)),
                        null)
                .withReplicates(variant.simulation().replicates());
    }
}
