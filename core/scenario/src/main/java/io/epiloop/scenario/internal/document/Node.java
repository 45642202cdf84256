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

        public static Mapping of(Key key, Node value) {
            return of(key.name(), value);
        }

        /** A patch that sets one entry of one section, as the command line does. */
        public static Mapping setting(Key section, String name, String value) {
            return of(section, of(name, new Scalar(value, 0)));
        }

        public static Mapping setting(Key section, Key key, String value) {
            return setting(section, key.name(), value);
        }

        public Mapping without(Key key) {
            return patched(of(key, new Empty(0)));
        }

        /** Whether the section has a value under this name. */
        public boolean has(Key section, String name) {
            return entries.get(section.name()) instanceof Mapping inner
                    && !(inner.entries().getOrDefault(name, new Empty(0)) instanceof Empty);
        }

        public boolean has(Key section, Key key) {
            return has(section, key.name());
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
