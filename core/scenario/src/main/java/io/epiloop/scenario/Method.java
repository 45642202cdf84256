package io.epiloop.scenario;

import java.util.Locale;

/** How a compartment model is solved. */
public enum Method {
    EXACT,
    LEAP,
    ODE,
    EULER;

    public boolean isStochastic() {
        return this == EXACT || this == LEAP;
    }

    /** As a scenario spells it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
