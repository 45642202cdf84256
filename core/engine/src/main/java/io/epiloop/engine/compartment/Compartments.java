package io.epiloop.engine.compartment;

import io.epiloop.engine.Dynamics;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Work;
import io.epiloop.engine.internal.CompartmentEngine;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.scenario.Variant;

/** The engine for compartment models, for a program that steps single replicates itself. */
public final class Compartments {
    private Compartments() {}

    public static Dynamics dynamics(Variant variant, EngineOptions options) {
        return new CompartmentEngine(variant, options);
    }

    /** In words: how this JVM would advance the variant. */
    public static String path(Variant variant, EngineOptions options) {
        return CompartmentEngine.path(variant, options);
    }

    /** The cost of one replicate that starts with the levers and parameters in these slots. */
    public static Work work(Variant variant, double[] slots) {
        CostEstimate cost = CompartmentEngine.cost(variant, slots);
        return new Work(cost.events(), cost.seconds(), cost.leapSeconds());
    }
}
