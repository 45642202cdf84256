package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.Belief;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads the model that a predictive policy has in mind, which takes the readers of a whole scenario. */
public interface BeliefSource {
    /**
     * A belief whose names are defined.
     *
     * @param outcomes the scenario's outcomes, which a cost or a condition may name
     * @param finish reads the rest, once every expression that may count a transition has been bound; empty after a problem
     */
    record Open(Namespace names, List<Variant.Lever> levers, Field outcomes, Supplier<Optional<Belief>> finish) {}

    /** Empty, with a problem recorded, if it cannot be read. */
    Optional<Open> open(Field policy);
}
