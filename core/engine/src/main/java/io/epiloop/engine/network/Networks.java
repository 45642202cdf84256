package io.epiloop.engine.network;

import io.epiloop.engine.Dynamics;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Work;
import io.epiloop.engine.internal.NetworkEngine;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;

/** The engine for network models, for a program that steps single replicates itself. */
public final class Networks {
    private Networks() {}

    public static Dynamics dynamics(Variant variant, EngineOptions options) {
        return new NetworkEngine(variant, options);
    }

    /** The cost of one replicate if everyone is infected. An epidemic that is contained costs less in proportion. */
    public static Work work(NetworkModel model) {
        CostEstimate cost = NetworkEngine.cost(model);
        return new Work(cost.events(), cost.seconds(), cost.leapSeconds());
    }
}
