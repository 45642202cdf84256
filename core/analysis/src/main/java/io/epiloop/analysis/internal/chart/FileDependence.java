package io.epiloop.analysis.internal.chart;

import io.epiloop.scenario.internal.document.Node;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Tells what depends on the large arrays that stay in their files. A chart states no such value, because metrics-service opens no
 * file, and must still draw the same report as {@code simulate}.
 */
final class FileDependence {
    private static final Pattern NAME = Pattern.compile("(?<![.\\p{L}\\p{N}_])[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");

    private final Set<String> names = new HashSet<>();

    FileDependence(Node.Mapping document) {
        Node.Mapping parameters = section(document, "parameters");
        parameters.entries().forEach((name, value) -> {
            if (value instanceof Node.Mapping keys
                    && keys.entries().containsKey("path")
                    && !keys.entries().containsKey("type")) {
                names.add(quantity(name));
            }
        });
        Node.Mapping definitions = parameters
                .patched(section(section(document, "model"), "helpers"))
                .patched(section(document, "observables"));
        for (boolean grew = !names.isEmpty(); grew; ) {
            grew = false;
            for (Map.Entry<String, Node> entry : definitions.entries().entrySet()) {
                grew |= reaches(entry.getValue()) && names.add(quantity(entry.getKey()));
            }
        }
    }

    static Node.Mapping section(Node.Mapping parent, String key) {
        return parent.entries().get(key) instanceof Node.Mapping section ? section : Node.Mapping.NONE;
    }

    /** {@code I} for {@code I.old.north}. */
    private static String quantity(String name) {
        return name.replaceFirst("\\..*", "");
    }

    /** Whether any value in a part of the scenario depends on such an array. */
    boolean reaches(Node node) {
        if (names.isEmpty()) {
            return false;
        }
        if (node instanceof Node.Mapping mapping) {
            return mapping.entries().values().stream().anyMatch(this::reaches);
        }
        if (node instanceof Node.Sequence sequence) {
            return sequence.items().stream().anyMatch(this::reaches);
        }
        return node instanceof Node.Scalar scalar
                && NAME.matcher(scalar.text()).results().map(MatchResult::group).anyMatch(names::contains);
    }
}
