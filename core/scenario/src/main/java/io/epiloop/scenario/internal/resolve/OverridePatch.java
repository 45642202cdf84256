package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the command line's overrides into a document. */
final class OverridePatch {
    private OverridePatch() {}

    static Node.Mapping apply(Node.Mapping document, Overrides overrides, List<Problem> problems, List<String> notes) {
        Field root = Field.root(document, new ArrayList<>());
        Node.Mapping result = document;
        for (Map.Entry<String, String> entry : overrides.parameters().entrySet()) {
            String name = entry.getKey();
            if (!StrataExpander.isParameter(root, name)) {
                problems.add(new Problem(
                        0, "--set", SpellingHints.unknown("parameter", name, StrataExpander.parameters(root))));
            } else if (entry.getValue().strip().startsWith("[")) {
                problems.add(
                        new Problem(
                                0,
                                "--set",
                                "'" + name
                                        + "' takes one value here, and not a list; to change one stratum, write its label in place of the index"));
            } else if (document.has(SweepReader.SWEEP, name)) {
                problems.add(new Problem(0, "--set", "has no effect on '" + name + "', because the sweep sets it"));
            } else {
                result = result.patched(Node.Mapping.setting(ScenarioKeys.PARAMETERS, name, entry.getValue()));
                List<String> own = variantsThatSet(root, ScenarioKeys.PARAMETERS, name);
                if (!own.isEmpty()) {
                    notes.add("the new value of " + name + " does not reach the variants that set it themselves: "
                            + String.join(", ", own));
                }
            }
        }
        result = everywhere(result, root, SimulationKeys.REPLICATES, overrides.replicates());
        return everywhere(result, root, SimulationKeys.SEED, overrides.seed());
    }

    private static Node.Mapping everywhere(Node.Mapping document, Field root, Key key, @Nullable Number value) {
        if (value == null) {
            return document;
        }
        Node.Mapping setting = Node.Mapping.setting(SimulationKeys.SIMULATION, key, value.toString());
        Node.Mapping result = document.patched(setting);
        for (String variant : variantsThatSet(root, SimulationKeys.SIMULATION, key.name())) {
            result = result.patched(Node.Mapping.of(ScenarioKeys.VARIANTS, Node.Mapping.of(variant, setting)));
        }
        return result;
    }

    private static List<String> variantsThatSet(Field root, Key section, String key) {
        return root.get(ScenarioKeys.VARIANTS).entries().stream()
                .filter(variant -> variant.node() instanceof Node.Mapping patch
                        && patch.entries().get(section.name()) instanceof Node.Mapping inner
                        && inner.entries().containsKey(key))
                .map(Field::name)
                .toList();
    }
}
