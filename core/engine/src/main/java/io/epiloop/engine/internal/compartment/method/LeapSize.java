package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Program;
import java.util.Arrays;
import java.util.List;

/**
 * The error control of {@link LeapStepper}, with tolerance ε. It is applied before a leap is drawn, because rejecting
 * leaps for how they came out would bias them.
 *
 * <p>A transition that changes a small count is <em>critical</em> and fires one at a time. The others may change a
 * count by a share ε in mean and in standard deviation (Cao, Gillespie and Petzold, "Efficient step size selection
 * for the tau-leaping simulation method", 2006), and may take 4ε of it, which keeps fast exchanges stable. Then the
 * leap is halved until, along the expected course, no rate moves by more than 4ε and no condition changes.
 */
final class LeapSize {
    private static final double FEWEST_TO_LEAP = 20;

    private final CompiledModel model;
    private final double tolerance;
    private final double small;
    private final RateBounds bounds;
    /** The slots that a rate, a source or a condition reads. The others only accumulate, and put no limit on a leap. */
    private final boolean[] watched;

    private final double[] drift;
    private final double[] variance;
    private final double[] outflow;
    private final double[] ahead;
    private final double[] ratesAhead;

    LeapSize(CompiledModel model, double tolerance) {
        this.model = model;
        this.tolerance = tolerance;
        this.small = Math.max(FEWEST_TO_LEAP, 1 / tolerance);
        this.bounds = new RateBounds(model);
        int slots = model.rates.slotCount();
        watched = new boolean[slots];
        for (List<Expr> expressions : List.of(model.rates.formulas(), model.events.conditions())) {
            Arrays.stream(new Program(expressions).inputs()).forEach(input -> watched[input.slot()] = true);
        }
        model.definition
                .transitions()
                .forEach(transition -> transition.sources().forEach(source -> watched[source.slot()] = true));
        drift = new double[slots];
        variance = new double[slots];
        outflow = new double[slots];
        ahead = new double[slots];
        ratesAhead = new double[model.size()];
    }

    boolean isCritical(int transition, double[] slots) {
        int[] changed = model.changed[transition];
        for (int i = 0; i < changed.length; i++) {
            if (watched[changed[i]] && slots[changed[i]] < small * Math.abs(model.deltas[transition][i])) {
                return true;
            }
        }
        return false;
    }

    /** The longest leap that the counts allow, given the rates of the transitions that are not critical. */
    double byCounts(double[] slots, double[] leaping) {
        Arrays.fill(drift, 0);
        Arrays.fill(variance, 0);
        Arrays.fill(outflow, 0);
        for (int j = 0; j < leaping.length; j++) {
            int[] changed = model.changed[j];
            for (int i = 0; leaping[j] > 0 && i < changed.length; i++) {
                double flow = model.deltas[j][i] * leaping[j];
                drift[changed[i]] += flow;
                variance[changed[i]] += model.deltas[j][i] * flow;
                outflow[changed[i]] += flow < 0 ? -flow : 0;
            }
        }
        double perDay = 0;
        for (int slot : model.stateSlots) {
            if (watched[slot] && variance[slot] > 0) {
                double room = 1 / (tolerance * slots[slot]);
                perDay = Math.max(
                        perDay,
                        room * Math.max(Math.max(Math.abs(drift[slot]), outflow[slot] / 4), variance[slot] * room));
            }
        }
        return 1 / perDay;
    }

    /** Whether the rates change little, and no condition changes, up to the day along the drift that {@link #byCounts} found. */
    boolean isCalm(CompartmentReplicate replicate, double[] rates, double end) {
        double[] slots = replicate.slots();
        double days = end - replicate.clock;
        for (int slot = 0; slot < slots.length; slot++) {
            ahead[slot] = slots[slot] + days * drift[slot];
        }
        if (model.events.differs(replicate, ahead, replicate.clock)) {
            return false;
        }
        ahead[Expr.TIME] = end;
        model.rates.raw(ahead, ratesAhead);
        boolean varies = model.rates.varies();
        if (varies) {
            bounds.bound(slots, replicate.clock, end);
        }
        for (int j = 0; j < rates.length; j++) {
            double change = Math.max(Math.abs(ratesAhead[j] - rates[j]), varies ? bounds.spread(j) : 0);
            if (!(change <= 4 * tolerance * rates[j] || change * days <= tolerance) && model.rates.canFire(j, slots)) {
                return false;
            }
        }
        return true;
    }
}
