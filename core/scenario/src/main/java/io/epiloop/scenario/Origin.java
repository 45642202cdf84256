package io.epiloop.scenario;

import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.resolve.ScenarioKeys;
import io.epiloop.scenario.internal.resolve.VariantReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The document that a variant was read from, so that it can be read again with other values. */
public final class Origin {
    private final Node.Mapping document;
    private final Datasets datasets;

    public Origin(Node.Mapping document, Datasets datasets) {
        this.document = document;
        this.datasets = datasets;
    }

    public Node.Mapping document() {
        return document;
    }

    /** With a merge patch applied to the document. */
    public Origin patched(Node.Mapping patch) {
        return new Origin(document.patched(patch), datasets);
    }

    public Datasets datasets() {
        return datasets;
    }

    /** The merge patch that gives parameters these values. */
    public static Node.Mapping parameters(Map<String, Double> values) {
        Node.Mapping patch = Node.Mapping.NONE;
        for (Map.Entry<String, Double> value : values.entrySet()) {
            patch = patch.patched(
                    Node.Mapping.setting(ScenarioKeys.PARAMETERS, value.getKey(), Numbers.text(value.getValue())));
        }
        return patch;
    }

    /**
     * Reads the document again after a merge patch. Throws an {@link InvalidScenarioException} if the result has a
     * problem.
     */
    public Variant read(String name, Map<String, Double> swept, Node.Mapping patch, double @Nullable [] slots) {
        List<Problem> problems = new ArrayList<>();
        Optional<Variant> variant =
                VariantReader.read(name, swept, document.patched(patch), problems, note -> {}, datasets, slots);
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(problems.stream()
                    .distinct()
                    .map(problem -> new Problem(0, problem.key(), problem.cause()))
                    .toList());
        }
        return variant.orElseThrow();
    }
}
