package io.epiloop.scenario.internal.document;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A mapping with declared keys. A reader fills its section while its class is initialised, by declaring each key as a
 * constant. The message for an unknown key lists the keys in the order of their declarations.
 */
public final class Section implements ValueType {
    private final Map<String, Key> keys = new LinkedHashMap<>();

    /** Starts with keys that are declared elsewhere. */
    public Section(Key... shared) {
        include(List.of(shared));
    }

    /** Declares a key of this section. */
    public Key add(String name, ValueType type, Default fallback, String description) {
        Key key = new Key(name, type, fallback, description);
        include(List.of(key));
        return key;
    }

    /** Adds keys that are declared elsewhere, because several sections have them. */
    public Section include(Collection<Key> shared) {
        for (Key key : shared) {
            if (keys.putIfAbsent(key.name(), key) != null) {
                throw new IllegalArgumentException("the key '" + key.name() + "' is declared twice in one section");
            }
        }
        return this;
    }

    public List<Key> keys() {
        return List.copyOf(keys.values());
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(keys.keySet());
    }
}
