package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.RangeEvaluator;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Bounds the rates over a stretch of time in which no transition fires. */
final class RateBounds {
    /** Relative to the day, so that a window always moves the clock. */
    private static final double SHORTEST_WINDOW = 1e-12;

    private final CompiledModel model;
    private final RangeEvaluator ranges;
    private double lowest;
    private double highest;

    RateBounds(CompiledModel model) {
        this.model = model;
        this.ranges = new RangeEvaluator(model.rates.formulas());
    }

    /**
     * Narrows the replicate's window until few candidates would be dropped, sets its hazard to the bound, and returns
     * the window's end. A second call gives the same, so a stop in between changes nothing.
     */
    double openWindow(CompartmentReplicate replicate) {
        double from = replicate.clock;
        double shortest = SHORTEST_WINDOW * Math.max(1, from);
        replicate.window = Math.max(replicate.window, shortest);
        while (true) {
            double to = from + replicate.window;
            bound(replicate.slots(), from, to);
            if (Double.isInfinite(highest)) {
                // A formula need not make sense beyond the day on which it is switched off.
                to = Math.min(to, Math.min(replicate.nextChangeDay(), model.simulation.days()));
                bound(replicate.slots(), from, to);
            }
            boolean tight = highest <= 1.25 * lowest || (highest - lowest) * (to - from) <= 0.5;
            if (Double.isFinite(highest) && (tight || replicate.window == shortest)) {
                replicate.hazard = highest;
                return to;
            }
            if (replicate.window == shortest) {
                throw unbounded(replicate, from, to);
            }
            replicate.window = Math.max(replicate.window / 2, shortest);
        }
    }

    void bound(double[] slots, double from, double to) {
        ranges.run(slots, from, to);
        lowest = 0;
        highest = 0;
        for (int j = 0; j < model.size(); j++) {
            if (model.rates.canFire(j, slots)) {
                lowest += ranges.low(j) > 0 ? ranges.low(j) : 0;
                highest += ranges.high(j) > 0 ? ranges.high(j) : 0;
            }
        }
    }

    /** How far a rate may move within the last bounded stretch. */
    double spread(int transition) {
        return ranges.high(transition) - ranges.low(transition);
    }

    private SimulationException unbounded(CompartmentReplicate replicate, double from, double to) {
        double[] rates = new double[model.size()];
        model.rates.evaluate(replicate, from, rates);
        model.rates.evaluate(replicate, to, rates);
        int worst = IntStream.range(0, model.size())
                .filter(j -> model.rates.canFire(j, replicate.slots()))
                .boxed()
                .max(Comparator.comparingDouble(ranges::high))
                .orElseThrow();
        return model.rates.failure(replicate, from, worst, "unbounded");
    }
}
