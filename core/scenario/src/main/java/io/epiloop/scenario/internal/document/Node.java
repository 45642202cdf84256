package io.epiloop.scenario.internal.document;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A YAML or JSON document with the line of each value. Scalars stay text until a reader says what they mean. */
public sealed interface Node {
    int line();

    record Scalar(String text, int line) implements Node {}

    record Empty(int line) implements Node {}

    record Sequence(List<Node> items, int line) implements Node {}

    /** Entries keep the order in which they were written. */
    record Mapping(Map<String, Node> entries, int line) implements Node {
        public static final Mapping NONE = new Mapping(Map.of(), 0);

        public static Mapping of(String key, Node value) {
            return new Mapping(Map.of(key, value), 0);
        }

        /** A patch that sets one key of one section, as the command line does. */
        public static Mapping setting(String section, String key, String value) {
            return of(section, of(key, new Scalar(value, 0)));
        }

        public Mapping without(String key) {
            return patched(of(key, new Empty(0)));
        }

        public boolean has(String section, String key) {
            return entries.get(section) instanceof Mapping inner
                    && !(inner.entries().getOrDefault(key, new Empty(0)) instanceof Empty);
        }

        /** Applies a merge patch (RFC 7396): mappings merge, null removes, anything else replaces. */
        public Mapping patched(Mapping patch) {
            Map<String, Node> merged = new LinkedHashMap<>(entries);
            patch.entries().forEach((key, value) -> {
                if (value instanceof Empty) {
                    merged.remove(key);
                } else if (value instanceof Mapping inner) {
                    Mapping target = merged.get(key) instanceof Mapping old ? old : new Mapping(Map.of(), inner.line());
                    merged.put(key, target.patched(inner));
                } else {
                    merged.put(key, value);
                }
            });
            return new Mapping(merged, line);
        }
    }
}
