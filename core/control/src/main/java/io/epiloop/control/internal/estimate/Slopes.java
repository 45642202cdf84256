package io.epiloop.control.internal.estimate;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.internal.SlotRewriter;
import java.util.Arrays;
import java.util.List;

/** The value of an expression at the best estimate, and its derivatives there by finite differences. */
final class Slopes {
    private final Evaluator evaluator;
    private final StateEstimate estimate;
    private final int[] coordinates;

    /** The expression may read slots beyond the model's, which the caller then appends. */
    Slopes(Expr expression, StateEstimate estimate) {
        this.evaluator = new Evaluator(List.of(expression));
        this.estimate = estimate;
        this.coordinates = Arrays.stream(SlotRewriter.slotsOf(List.of(expression)))
                .map(estimate::coordinateOf)
                .filter(coordinate -> coordinate >= 0 && coordinate < estimate.modelSize)
                .toArray();
    }

    double value(double[] slots) {
        evaluator.run(slots);
        return evaluator.get(0);
    }

    /** Returns the value, and adds a multiple of the derivatives to the weights. */
    double addTo(double[] weights, double factor, double[] slots) {
        double value = value(slots);
        for (int coordinate : coordinates) {
            int slot = estimate.slotOf(coordinate);
            double before = slots[slot];
            double nudge = estimate.nudge(coordinate);
            slots[slot] = estimate.slotValue(coordinate, estimate.mean[coordinate] + nudge);
            weights[coordinate] += factor * (value(slots) - value) / nudge;
            slots[slot] = before;
        }
        return value;
    }
}
