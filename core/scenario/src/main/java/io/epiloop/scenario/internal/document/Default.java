package io.epiloop.scenario.internal.document;

import io.epiloop.scenario.Numbers;

/**
 * What holds when a {@link Key} is left out.
 *
 * @param text the value as a scenario would write it, or the words that describe it
 * @param number the value if it is a number, and otherwise NaN
 */
public record Default(Kind kind, String text, double number) {
    public enum Kind {
        REQUIRED,
        OPTIONAL,
        VALUE,
        WORDS
    }

    public static final Default REQUIRED = new Default(Kind.REQUIRED, "", Double.NaN);

    /** Leaving the key out turns its feature off, or its description says when it is needed. */
    public static final Default OPTIONAL = new Default(Kind.OPTIONAL, "", Double.NaN);

    /** A field that is left out reads as this value, so its reader needs no test for that. */
    public static Default byDefault(double number) {
        return new Default(Kind.VALUE, Numbers.text(number), number);
    }

    public static Default byDefault(boolean flag) {
        return byDefault(Boolean.toString(flag));
    }

    public static Default byDefault(String text) {
        return new Default(Kind.VALUE, text, Double.NaN);
    }

    /** For a default that the reader works out from other values, such as "the run's seed". */
    public static Default inWords(String words) {
        return new Default(Kind.WORDS, words, Double.NaN);
    }
}
