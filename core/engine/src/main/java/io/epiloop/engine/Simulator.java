package io.epiloop.engine;

import io.epiloop.engine.internal.Engines;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.engine.internal.FittedEnsemble;
import io.epiloop.scenario.Variant;

/** Simulates batches. Each replicate is a pure function of the variant and its own index. */
public final class Simulator {
    private Simulator() {}

    /** Runs the replicates [first, first + count) to their end, asking the controller whenever a hold breaks. */
    public static Trajectories run(
            Variant variant, int first, int count, Controller controller, EngineOptions options) {
        return variant.origin().followsFit()
                ? FittedEnsemble.run(variant, first, count, controller, options)
                : new Ensemble(variant, first, count, controller, options).finish();
    }

    /** In words: how this JVM would advance the variant. */
    public static String path(Variant variant, EngineOptions options) {
        return Engines.path(variant, options);
    }
}
