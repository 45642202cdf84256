package io.epiloop.analysis.internal.outline;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.stream.Collectors;

/** The values of a scenario as short text. */
final class Written {
    private static final int LONGEST = 160;

    private Written() {}

    /** On one line, in YAML's flow style. Empty if there is no value. */
    static String text(Field field) {
        return shortened(flow(field.node()));
    }

    static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST)) + "…";
    }

    /** {@code I} for {@code I.age.region}. */
    static String quantity(String name) {
        return name.replaceFirst("(?s)\\..*", "").strip();
    }

    private static String flow(Node node) {
        if (node instanceof Node.Mapping mapping) {
            return mapping.entries().entrySet().stream()
                    .limit(LONGEST)
                    .map(entry -> entry.getKey() + ": " + flow(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (node instanceof Node.Sequence sequence) {
            return sequence.items().stream()
                    .limit(LONGEST)
                    .map(Written::flow)
                    .collect(Collectors.joining(", ", "[", "]"));
        }
        return node instanceof Node.Scalar scalar
                ? scalar.text().replaceFirst("#sha256=.*", "").strip()
                : "";
    }
}
