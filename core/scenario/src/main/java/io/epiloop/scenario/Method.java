package io.epiloop.scenario;

import static io.epiloop.scenario.internal.MethodTraits.deterministic;
import static io.epiloop.scenario.internal.MethodTraits.stochastic;

import io.epiloop.scenario.internal.MethodTraits;
import io.epiloop.scenario.internal.MethodTraits.Stepping;
import java.util.Locale;

/** How a compartment model is solved. The engine has a class for each method, named after it: {@code LeapStepper} for LEAP. */
@SuppressWarnings("ImmutableEnumChecker")
public enum Method {
    EXACT(stochastic(Stepping.EVENT_BY_EVENT)),
    LEAP(stochastic(Stepping.ADAPTIVE).withTolerance(0.05, 1e-4, 0.2)),
    ODE(deterministic(Stepping.ADAPTIVE).withTolerance(1e-9, 1e-13, 0.01)),
    EULER(deterministic(Stepping.FIXED)),
    BINOMIAL(stochastic(Stepping.FIXED));

    private final MethodTraits traits;

    Method(MethodTraits traits) {
        this.traits = traits;
    }

    public MethodTraits traits() {
        return traits;
    }

    public boolean isStochastic() {
        return traits.isStochastic();
    }

    /** As a scenario spells it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
