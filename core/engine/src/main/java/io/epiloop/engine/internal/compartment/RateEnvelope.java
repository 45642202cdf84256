package io.epiloop.engine.internal.compartment;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.RangeEvaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Brackets rates that vary with time, so that most events need no look at the time. Within a window of time, each rate lies
 * between a lower bound and that bound plus a width. Both are formulas of the counts and of <em>bound slots</em>, which hold
 * the range over the window of each part that changes with time alone. For {@code beta(t) * S * I} they are {@code low * S * I}
 * and {@code width * S * I}.
 *
 * <p>The <em>weights</em> are all the lower bounds, and then the widths of the rates that vary. An event that falls on a lower
 * bound is certain. One that falls on a width is <em>in doubt</em>, and the true rate decides it: this is the squeeze of Devroye,
 * "Non-uniform random variate generation", 1986. A weight that is negative or not finite says that the window has no bounds.
 */
public final class RateEnvelope {
    private final List<Expr> weights = new ArrayList<>();
    /** The transition of each weight. */
    private final int[] transitions;

    private final int firstSlot;
    private final int parts;
    private final RangeEvaluator ranges;
    private final Evaluator evaluator;
    /** The slots that the formulas take to be 0 or more. */
    private final int[] trusted;

    private RateEnvelope(List<RateBracketer.Bracket> brackets, RateBracketer bracketer, int firstSlot) {
        List<Integer> owners = new ArrayList<>();
        for (int j = 0; j < brackets.size(); j++) {
            weights.add(brackets.get(j).lower());
            owners.add(j);
        }
        for (int j = 0; j < brackets.size(); j++) {
            if (!brackets.get(j).isPoint()) {
                weights.add(brackets.get(j).width());
                owners.add(j);
            }
        }
        this.transitions = owners.stream().mapToInt(j -> j).toArray();
        this.firstSlot = firstSlot;
        this.parts = bracketer.parts().size();
        this.ranges = new RangeEvaluator(bracketer.parts());
        this.evaluator = new Evaluator(weights);
        this.trusted = bracketer.trusted();
    }

    /** Null if some rate mixes the time and the counts in a way that has no such bounds, as {@code cos(t * I)} does. */
    static @Nullable RateEnvelope of(List<Expr> rates, IntPredicate isCount, int firstSlot) {
        RateBracketer bracketer = new RateBracketer(isCount, firstSlot);
        List<RateBracketer.Bracket> brackets =
                rates.stream().map(bracketer::bracket).toList();
        return bracketer.hasFailed() ? null : new RateEnvelope(brackets, bracketer, firstSlot);
    }

    /** How many bound slots a replicate needs. */
    int slots() {
        return 2 * parts;
    }

    public List<Expr> weights() {
        return weights;
    }

    public int transitionOf(int weight) {
        return transitions[weight];
    }

    /** Sets the bound slots for a window. They hold until a lever or a variable changes. */
    public void bound(double[] slots, double from, double to) {
        boolean isSound = true;
        for (int slot : trusted) {
            isSound &= slots[slot] >= 0;
        }
        ranges.run(slots, from, to);
        for (int i = 0; i < parts; i++) {
            slots[firstSlot + 2 * i] = isSound ? ranges.low(i) : Double.NaN;
            slots[firstSlot + 2 * i + 1] = ranges.high(i) - ranges.low(i);
        }
    }

    /** Fills in the weights, and returns their sum, added in order. That is NaN if the window has no bounds. */
    public double weigh(RateEvaluator rates, double[] slots, double[] into) {
        evaluator.run(slots);
        double total = 0;
        for (int i = 0; i < transitions.length; i++) {
            double weight = rates.canFire(transitions[i], slots) ? evaluator.get(i) : 0;
            into[i] = weight;
            total += weight >= 0 ? weight : Double.NaN;
        }
        return total < Double.POSITIVE_INFINITY ? total : Double.NaN;
    }
}
