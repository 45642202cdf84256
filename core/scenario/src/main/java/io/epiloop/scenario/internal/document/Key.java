package io.epiloop.scenario.internal.document;

/**
 * The one declaration of a scenario key. Readers reach a value only through its key. docs/scenario.schema.json and
 * docs/reference/keys.md are generated from the keys.
 *
 * @param description plain sentences for users, without the default
 */
public record Key(String name, ValueType type, Default fallback, String description) {
    public boolean isRequired() {
        return fallback.equals(Default.REQUIRED);
    }
}
