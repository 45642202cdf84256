package io.epiloop.scenario.internal.document;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A mapping whose key {@code type} decides which other keys it has, such as a policy, a graph or a distribution.
 *
 * @param <R> the code that reads one type
 */
public final class Registry<R> implements ValueType {
    /** One registered type. Its section starts with the key {@code type}. */
    public record Type<R>(String name, String description, R reader, Section section) {}

    private final String what;
    private final Map<String, Type<R>> types = new LinkedHashMap<>();
    private final Key typeKey;

    /** Messages call the choice {@code what}, as in "unknown graph type". The other arguments declare the key {@code type}. */
    public Registry(String what, Default fallback, String description) {
        this.what = what;
        this.typeKey = new Key("type", ValueType.oneOf(types.keySet()), fallback, description);
    }

    public Registry<R> add(String name, String description, R reader, Key... keys) {
        return add(name, description, reader, List.of(keys));
    }

    public Registry<R> add(String name, String description, R reader, List<Key> keys) {
        if (types.putIfAbsent(name, new Type<>(name, description, reader, new Section(typeKey).include(keys)))
                != null) {
            throw new IllegalArgumentException("the " + what + " '" + name + "' is registered twice");
        }
        return this;
    }

    public Key typeKey() {
        return typeKey;
    }

    public List<Type<R>> types() {
        return List.copyOf(types.values());
    }

    /** The type that a mapping names. Empty, with a problem recorded, if it names none of them. */
    public Optional<Type<R>> typeOf(Field mapping) {
        return mapping.get(typeKey).choice(what, types);
    }

    /** The reader of the type that a mapping names, after a check that the mapping has only that type's keys. */
    public Optional<R> readerOf(Field mapping) {
        Optional<Type<R>> type = typeOf(mapping);
        type.ifPresent(found -> mapping.allow(found.section()));
        return type.map(Type::reader);
    }
}
