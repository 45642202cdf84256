package io.epiloop.engine.internal;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.loop.ClosedLoop;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.engine.internal.loop.Engine;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;

/** Chooses the engine for a variant's type of model. */
public final class Engines {
    private Engines() {}

    static Engine of(Variant variant, EngineOptions options) {
        return variant.model() instanceof NetworkModel
                ? new NetworkEngine(variant, options)
                : new CompartmentEngine(variant, options);
    }

    /** In words: how this JVM would advance the variant. */
    public static String path(Variant variant, EngineOptions options) {
        return variant.model() instanceof NetworkModel ? "exact, network" : CompartmentEngine.path(variant, options);
    }

    public static CostEstimate cost(Variant variant) {
        return variant.model() instanceof NetworkModel network
                ? NetworkEngine.cost(network)
                : CompartmentEngine.cost(variant, ClosedLoop.initialSlots(variant));
    }

    /** Whether the method's steps end on the day anyway, so that a pause there changes nothing. */
    static boolean canPauseOn(Variant variant, double day) {
        Simulation simulation = variant.simulation();
        boolean isWhole = day == Math.rint(day);
        if (day > simulation.days() || (variant.model() instanceof NetworkModel && !isWhole)) {
            return false;
        }
        return simulation.stopsOn(day);
    }
}
