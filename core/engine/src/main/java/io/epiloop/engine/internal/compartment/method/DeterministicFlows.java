package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The flows per day of the deterministic methods. They are the rates as written, however small a fraction a source
 * holds, but are held back so that they drain no compartment below zero.
 */
final class DeterministicFlows {
    private static final int MOST_PASSES_DOWN = 20;
    private static final int MOST_PASSES_UP = 2000;
    /** A count that is above zero, and too small for any rate in proportion to it to matter. */
    private static final double TRACE = 1e-150;

    private final CompiledModel model;
    private final double[] flows;
    private final double[] inflow;
    private final double[] outflow;
    private final double[] turnover;
    private final double[] wanted;
    private final boolean hasFlatDrains;
    private boolean metNonsense;

    DeterministicFlows(CompiledModel model) {
        this.model = model;
        flows = new double[model.size()];
        inflow = new double[model.rates.slotCount()];
        outflow = new double[inflow.length];
        turnover = new double[model.stateSlots.length];
        wanted = new double[flows.length];
        hasFlatDrains = !model.rates.sourcesOfFlatRates().isEmpty();
    }

    /** For one Euler step: a compartment gives no more than it holds at the start. */
    double[] overStep(CompartmentReplicate replicate, double day, double days) {
        double[] slots = replicate.slots();
        evaluate(replicate, day, false);
        if (!model.countsMayBeNegative) {
            addUp();
            holdBack(slot -> slots[slot] / days);
        }
        return flows;
    }

    /**
     * At an instant: an empty compartment passes on what comes in, as the stochastic model does with many people. A
     * solver also tries states that it never takes, so a rate that makes no sense counts as zero here.
     */
    double[] atInstant(CompartmentReplicate replicate, double day) {
        double[] slots = replicate.slots();
        boolean anyEmpty = false;
        for (int slot : model.stateSlots) {
            anyEmpty |= slots[slot] <= 0 && !model.countsMayBeNegative;
        }
        evaluate(replicate, day, true);
        if (!anyEmpty || !hasFlatDrains) {
            return flows;
        }
        openGuardedRates(slots);
        System.arraycopy(flows, 0, wanted, 0, flows.length);
        for (int pass = 0; pass < MOST_PASSES_DOWN; pass++) {
            addUp();
            if (!holdBack(slot -> slots[slot] > 0 ? Double.POSITIVE_INFINITY : inflow[slot])) {
                return flows;
            }
        }
        raiseFromNothing(slots);
        return flows;
    }

    /** A rate such as {@code if(S > 0, 300, 0)} is off while S is empty, but each person who arrives turns it on. */
    private void openGuardedRates(double[] slots) {
        addUp();
        int[] filling = Arrays.stream(model.stateSlots)
                .filter(slot -> slots[slot] <= 0 && inflow[slot] > 0)
                .toArray();
        if (filling.length == 0) {
            return;
        }
        Arrays.stream(filling).forEach(slot -> slots[slot] = TRACE);
        model.rates.raw(slots, wanted);
        for (int j = 0; j < flows.length; j++) {
            boolean isOpened = flows[j] == 0 && wanted[j] > Math.sqrt(Math.sqrt(TRACE)) && Double.isFinite(wanted[j]);
            if (isOpened && drainsOneOf(j, filling) && !lacksSource(j, slots, true)) {
                flows[j] = wanted[j];
            }
        }
        Arrays.stream(filling).forEach(slot -> slots[slot] = 0);
    }

    private boolean drainsOneOf(int transition, int[] slots) {
        return Arrays.stream(slots).anyMatch(slot -> drains(transition, slot));
    }

    /**
     * In a ring or a long chain of empty compartments, holding back settles slowly, and would make people out of nothing
     * meanwhile. Raising the flows from zero never takes more from a compartment than comes in.
     */
    private void raiseFromNothing(double[] slots) {
        System.arraycopy(wanted, 0, flows, 0, flows.length);
        addUp();
        double[] demand = outflow.clone();
        double[] before = new double[flows.length];
        Arrays.fill(inflow, 0);
        for (int pass = 0; pass < MOST_PASSES_UP; pass++) {
            System.arraycopy(wanted, 0, flows, 0, flows.length);
            System.arraycopy(demand, 0, outflow, 0, demand.length);
            holdBack(slot -> slots[slot] > 0 ? Double.POSITIVE_INFINITY : inflow[slot]);
            if (Arrays.equals(flows, before)) {
                return;
            }
            System.arraycopy(flows, 0, before, 0, flows.length);
            addUp();
        }
    }

    /** Whether {@link #atInstant} has met a rate that could fail the run since this was last asked. */
    boolean takeNonsense() {
        boolean met = metNonsense;
        metNonsense = false;
        return met;
    }

    /** For each state slot in order, the sum of the latest flows into it and out of it. */
    double[] turnover() {
        addUp();
        Arrays.setAll(turnover, i -> inflow[model.stateSlots[i]] + outflow[model.stateSlots[i]]);
        return turnover;
    }

    /** At an instant, a transition keeps its rate for now although a source that it drains is empty. */
    private void evaluate(CompartmentReplicate replicate, double day, boolean atInstant) {
        double[] slots = replicate.slots();
        slots[Expr.TIME] = day;
        model.rates.raw(slots, flows);

        for (int j = 0; j < flows.length; j++) {
            if (!model.makesSense(flows[j])) {
                boolean fails = model.isFailure(j, flows[j], slots);
                metNonsense |= fails;
                if (fails && !atInstant) {
                    throw model.rates.failure(replicate, day, j, Numbers.text(flows[j]));
                }
                flows[j] = 0;
            } else if (!model.countsMayBeNegative && lacksSource(j, slots, atInstant)) {
                flows[j] = 0;
            }
        }
    }

    private boolean lacksSource(int transition, double[] slots, boolean passesOn) {
        for (CompartmentModel.Term source : model.rates.sources(transition)) {
            if (slots[source.slot()] <= 0 && !(passesOn && drains(transition, source.slot()))) {
                return true;
            }
        }
        return false;
    }

    private boolean drains(int transition, int slot) {
        int[] changed = model.changed[transition];
        for (int i = 0; i < changed.length; i++) {
            if (changed[i] == slot) {
                return model.deltas[transition][i] < 0;
            }
        }
        return false;
    }

    private void addUp() {
        Arrays.fill(inflow, 0);
        Arrays.fill(outflow, 0);
        for (int j = 0; j < flows.length; j++) {
            int[] changed = model.changed[j];
            for (int i = 0; i < changed.length; i++) {
                double flow = model.deltas[j][i] * flows[j];
                (flow > 0 ? inflow : outflow)[changed[i]] += Math.abs(flow);
            }
        }
    }

    /** Scales each flow by its tightest source, and says whether any changed. */
    private boolean holdBack(IntToDoubleFunction available) {
        boolean any = false;
        for (int j = 0; j < flows.length; j++) {
            double share = 1;
            int[] changed = model.changed[j];
            for (int i = 0; flows[j] > 0 && i < changed.length; i++) {
                if (model.deltas[j][i] < 0) {
                    share = Math.min(share, available.applyAsDouble(changed[i]) / outflow[changed[i]]);
                }
            }
            flows[j] *= share;
            any |= share < 1 - 1e-12;
        }
        return any;
    }
}
