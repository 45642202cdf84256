package io.epiloop.engine.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The flows per day of the deterministic methods, held back so that they drain no compartment below zero. */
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
        kinetics.rates.evaluate(population, day, flows);
        addUp();
        holdBack(slot -> slots[slot] / days);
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
            anyEmpty |= slots[slot] <= 0;
        }
        slots[Expr.TIME] = day;
        kinetics.rates.raw(slots, flows);
        for (int j = 0; j < flows.length; j++) {
            boolean sensible = flows[j] >= 0 && flows[j] < Double.POSITIVE_INFINITY;
            if (!kinetics.rates.canFire(j, slots)) {
                flows[j] = sensible && drainsItsSource(j) ? flows[j] : 0;
            } else if (!sensible && real) {
                throw kinetics.rates.failure(population, day, j, Numbers.text(flows[j]));
            } else if (!sensible) {
                flows[j] = 0;
            }
        }
        for (int pass = 0; anyEmpty && pass < MOST_PASSES; pass++) {
            addUp();
            anyEmpty = holdBack(slot -> slots[slot] > 0 ? Double.POSITIVE_INFINITY : inflow[slot]);
        }
        return flows;
    }

    private boolean drainsItsSource(int transition) {
        CompartmentModel.Term[] sources = kinetics.rates.sources(transition);
        int[] changed = kinetics.changed[transition];
        return sources.length == 1
                && changed.length > 0
                && changed[0] == sources[0].slot()
                && sources[0].count() == 1
                && kinetics.deltas[transition][0] < 0;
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
