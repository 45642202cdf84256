package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Keeps the number of replicates of a stored run what it was. Release 0.1.0 gave one replicate by default to a variant whose only
 * chance is a signal's noise, and wrote no default where the variants disagreed. A resolved scenario now says {@code replicates:
 * auto} in that case, so a stored one that says nothing is from that release.
 */
final class DefaultReplicates {

    private DefaultReplicates() {}

    /**
     * Writes {@code auto} into the resolved scenario wherever a missing key would later be read as the default of
     * release 0.1.0.
     */
    static Node.Mapping recorded(Node.Mapping resolved, List<Variant> variants) {
        if (variants.stream().noneMatch(DefaultReplicates::hadAnotherDefault)) {
            return resolved;
        }
        Node.Mapping result = givesReplicates(resolved) ? resolved : resolved.patched(setting(SimulationKeys.AUTO));
        for (Field variant : variantsOf(resolved)) {
            if (variant.node() instanceof Node.Mapping patch && !givesReplicates(result.patched(patch))) {
                result = inVariant(result, variant.name(), SimulationKeys.AUTO);
            }
        }
        return result;
    }

    static Scenario readStored(Node.Mapping stored, Function<Node.Mapping, Scenario> reader) {
        Scenario scenario = reader.apply(stored);
        // A sweep adds its values in brackets to a variant's name.
        List<String> names = scenario.variants().stream()
                .filter(DefaultReplicates::hadAnotherDefault)
                .map(variant -> variant.name().replaceFirst("\\[.*", ""))
                .distinct()
                .toList();
        Node.Mapping result = stored;
        for (String name : names) {
            result = variantsOf(stored).isEmpty() ? result.patched(setting("1")) : inVariant(result, name, "1");
        }
        return names.isEmpty() ? scenario : reader.apply(result);
    }

    private static boolean hadAnotherDefault(Variant variant) {
        return variant.isRandom()
                && !variant.simulation().method().isStochastic()
                && variant.draws().isEmpty()
                && !givesReplicates(variant.origin().document());
    }

    private static boolean givesReplicates(Node.Mapping document) {
        return document.has(SimulationKeys.SIMULATION, SimulationKeys.REPLICATES);
    }

    private static List<Field> variantsOf(Node.Mapping document) {
        return Field.root(document, new ArrayList<>())
                .get(ScenarioKeys.VARIANTS)
                .entries();
    }

    private static Node.Mapping inVariant(Node.Mapping document, String name, String replicates) {
        return document.patched(Node.Mapping.of(ScenarioKeys.VARIANTS, Node.Mapping.of(name, setting(replicates))));
    }

    private static Node.Mapping setting(String replicates) {
        return Node.Mapping.setting(SimulationKeys.SIMULATION, SimulationKeys.REPLICATES, replicates);
    }
}
