package io.epiloop.scenario.internal.document;

import java.util.Collection;
import java.util.List;

/** The shape of a {@link Key}'s value. Ranges, and rules that join several keys, are the reader's to check. */
public sealed interface ValueType
        permits ValueType.Scalar,
                ValueType.Choice,
                ValueType.ListOf,
                ValueType.Named,
                ValueType.Either,
                ValueType.ScenarioPatch,
                Section,
                Registry {
    /** A number, or an expression over parameters. */
    ValueType NUMBER = new Scalar(Kind.NUMBER, "");

    /** An expression that may read the state and the time. */
    ValueType EXPRESSION = new Scalar(Kind.EXPRESSION, "");

    ValueType TEXT = new Scalar(Kind.TEXT, "");
    ValueType FLAG = new Scalar(Kind.FLAG, "");

    enum Kind {
        NUMBER,
        EXPRESSION,
        TEXT,
        FLAG
    }

    /** A single value. Unless the pattern is empty, an editor warns of text in which that regular expression finds nothing. */
    record Scalar(Kind kind, String pattern) implements ValueType {}

    record Choice(Collection<String> words) implements ValueType {}

    /** A list of any length, unless the length is above 0. */
    record ListOf(ValueType item, int length) implements ValueType {}

    /** A mapping whose names the user chooses, such as those of compartments. */
    record Named(ValueType value, boolean isPerStratum) implements ValueType {}

    record Either(List<ValueType> options) implements ValueType {}

    /** A merge patch on these top-level sections of a scenario. */
    record ScenarioPatch(List<String> sections) implements ValueType {}

    static ValueType textLike(String pattern) {
        return new Scalar(Kind.TEXT, pattern);
    }

    static ValueType oneOf(Collection<String> words) {
        return new Choice(words);
    }

    static ValueType listOf(ValueType item) {
        return new ListOf(item, 0);
    }

    static ValueType listOf(int length, ValueType item) {
        return new ListOf(item, length);
    }

    static ValueType named(ValueType value) {
        return new Named(value, false);
    }

    /** As {@link #named}, but a name with indices, such as {@code S.age}, may also have a list or a mapping by label. */
    static ValueType perStratum(ValueType value) {
        return new Named(value, true);
    }

    static ValueType either(ValueType... options) {
        return new Either(List.of(options));
    }
}
