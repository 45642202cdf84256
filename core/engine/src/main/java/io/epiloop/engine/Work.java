package io.epiloop.engine;

import io.epiloop.engine.internal.CostModel;
import io.epiloop.engine.internal.Engines;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.scenario.Variant;

/**
 * A guess of what one replicate costs. It times nothing, so it is the same on every machine.
 *
 * @param events the transitions that it would fire
 * @param seconds on one core under its own method
 * @param leapSeconds on one core under {@code leap}
 */
public record Work(double events, double seconds, double leapSeconds) {
    /** Vector code is slow until the JVM has compiled it, so a run with fewer events is quicker on the plain path. */
    public static final double FEWEST_EVENTS_FOR_VECTORS = CostModel.FEWEST_EVENTS_FOR_VECTORS;

    /** For a compartment model, along its average course with the levers as they start; for a network, if all are infected. */
    public static Work of(Variant variant) {
        CostEstimate model = Engines.cost(variant);
        double recording = CostModel.secondsToRecord(variant);
        return new Work(model.events(), model.seconds() + recording, model.leapSeconds() + recording);
    }

    /** How many numbers a replicate records. */
    static int values(Variant variant) {
        return variant.simulation().reportDays().length * variant.columns().size();
    }
}
