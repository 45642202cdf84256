package io.epiloop.scenario.internal.network;

import java.util.Locale;

/** What a network counts, in the order of its slots. Those up to {@link #TESTS} are the released {@code NetworkModel.Count}. */
public enum Tally {
    S,
    E,
    I,
    R,
    INFECTED,
    SYMPTOMATIC,
    CONFIRMED,
    KNOWN_ACTIVE,
    QUARANTINED,
    QUARANTINED_INFECTED,
    TESTS,
    IN_HOSPITAL,
    ADMITTED,
    DEAD,
    VACCINATED;

    public String key() {
        return name().length() == 1 ? name() : name().toLowerCase(Locale.ROOT);
    }
}
