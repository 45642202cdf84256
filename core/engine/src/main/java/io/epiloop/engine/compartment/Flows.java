package io.epiloop.engine.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The flows per day of the deterministic methods. They are the rates as written, however small a fraction a source
 * holds, but are held back so that they drain no compartment below zero.
 */
final class Flows {
    private static final int MOST_PASSES = 20;

    private final Kinetics kinetics;
    private final double[] flows;
    private final double[] inflow;
    private final double[] outflow;

    Flows(Kinetics kinetics) {
        this.kinetics = kinetics;
        flows = new double[kinetics.size()];
        inflow = new double[kinetics.rates.slotCount()];
        outflow = new double[inflow.length];
    }

    /** For one Euler step: a compartment gives no more than it holds at the start. */
    double[] overStep(Population population, double day, double days) {
        double[] slots = population.slots();
        evaluate(population, day, true, false);
        if (!kinetics.countsMayBeNegative) {
            addUp();
            holdBack(slot -> slots[slot] / days);
        }
        return flows;
    }

    /**
     * At an instant: an empty compartment passes on what comes in, as the stochastic model does with many people. A
     * solver also tries states that it never takes, so only a {@code real} one fails on a rate that makes no sense.
     */
    double[] atInstant(Population population, double day, boolean real) {
        double[] slots = population.slots();
        boolean anyEmpty = false;
        for (int slot : kinetics.stateSlots) {
            anyEmpty |= slots[slot] <= 0 && !kinetics.countsMayBeNegative;
        }
        evaluate(population, day, real, true);
        for (int pass = 0; anyEmpty && pass < MOST_PASSES; pass++) {
            addUp();
            anyEmpty = holdBack(slot -> slots[slot] > 0 ? Double.POSITIVE_INFINITY : inflow[slot]);
        }
        return flows;
    }

    /** With {@code passesOn}, a transition keeps its rate for now although a source that it drains is empty. */
    private void evaluate(Population population, double day, boolean real, boolean passesOn) {
        double[] slots = population.slots();
        slots[Expr.TIME] = day;
        kinetics.rates.raw(slots, flows);
        boolean signed = kinetics.countsMayBeNegative;
        for (int j = 0; j < flows.length; j++) {
            if (!Double.isFinite(flows[j]) || (flows[j] < 0 && !signed)) {
                // A formula for whole people, such as P * (P - 1), need not make sense where too few are left.
                if (real && (signed || kinetics.rates.canFire(j, slots))) {
                    throw kinetics.rates.failure(population, day, j, Numbers.text(flows[j]));
                }
                flows[j] = 0;
            } else if (!signed && lacksSource(j, slots, passesOn)) {
                flows[j] = 0;
            }
        }
    }

    private boolean lacksSource(int transition, double[] slots, boolean passesOn) {
        for (CompartmentModel.Term source : kinetics.rates.sources(transition)) {
            if (slots[source.slot()] <= 0 && !(passesOn && drains(transition, source.slot()))) {
                return true;
            }
        }
        return false;
    }

    private boolean drains(int transition, int slot) {
        int[] changed = kinetics.changed[transition];
        for (int i = 0; i < changed.length; i++) {
            if (changed[i] == slot) {
                return kinetics.deltas[transition][i] < 0;
            }
        }
        return false;
    }

    private void addUp() {
        Arrays.fill(inflow, 0);
        Arrays.fill(outflow, 0);
        for (int j = 0; j < flows.length; j++) {
            int[] changed = kinetics.changed[j];
            for (int i = 0; i < changed.length; i++) {
                double flow = kinetics.deltas[j][i] * flows[j];
                (flow > 0 ? inflow : outflow)[changed[i]] += Math.abs(flow);
            }
        }
    }

    /** Scales each flow by its tightest source, and says whether any changed. */
    private boolean holdBack(IntToDoubleFunction available) {
        boolean any = false;
        for (int j = 0; j < flows.length; j++) {
            double share = 1;
            int[] changed = kinetics.changed[j];
            for (int i = 0; flows[j] > 0 && i < changed.length; i++) {
                if (kinetics.deltas[j][i] < 0) {
                    share = Math.min(share, available.applyAsDouble(changed[i]) / outflow[changed[i]]);
                }
            }
            flows[j] *= share;
            any |= share < 1 - 1e-12;
        }
        return any;
    }
}
