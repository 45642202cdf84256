package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    private final int firstSlot;
    private final FlowChanges changes;
    /** The slots that some transition takes from or needs. */
    private final int[] sourceSlots;

    private final double[] flows;
    private final double[] inflow;
    private final double[] outflow;
    private final double[] turnover;
    private final double[] wanted;
    /** The share of its outflow that each slot can give. */
    private final double[] shares;

    private final boolean[] isFilling;
    private final boolean hasFlatDrains;
    private @Nullable EmptyChains chains;
    private boolean metNonsense;

    DeterministicFlows(CompiledModel model) {
        this.model = model;
        firstSlot = model.stateSlots[0];
        changes = new FlowChanges(model);
        sourceSlots = IntStream.range(0, model.countsMayBeNegative ? 0 : model.size())
                .flatMap(j -> Arrays.stream(model.rates.sources(j)).mapToInt(CompartmentModel.Term::slot))
                .sorted()
                .distinct()
                .toArray();
        flows = new double[model.size()];
        inflow = new double[model.rates.slotCount()];
        outflow = new double[inflow.length];
        shares = new double[inflow.length];
        isFilling = new boolean[inflow.length];
        turnover = new double[model.stateSlots.length];
        wanted = new double[flows.length];
        hasFlatDrains = !model.rates.sourcesOfFlatRates().isEmpty();
    }

    /** Takes one Euler step, in which a compartment gives no more than it holds at the start. Returns the flows. */
    double[] step(CompartmentReplicate replicate, double day, double days) {
        double[] slots = replicate.slots();
        evaluate(replicate, day, false);
        if (!model.countsMayBeNegative) {
            changes.addUpOutflow(flows, outflow);
            boolean anyShort = false;
            for (int slot : sourceSlots) {
                shares[slot] = outflow[slot] > 0 ? slots[slot] / days / outflow[slot] : 1;
                anyShort |= !(shares[slot] >= 1);
            }
            if (anyShort) {
                changes.holdBack(flows, shares);
            }
        }
        changes.apply(flows, days, slots, 0);
        return flows;
    }

    /**
     * The change per day of each state slot, in order. An empty compartment passes on what comes in, as the stochastic
     * model does with many people. A solver also tries states that it never takes, so a rate that makes no sense counts
     * as zero here.
     */
    void netAtInstant(CompartmentReplicate replicate, double day, double[] into) {
        double[] slots = replicate.slots();
        boolean passesOn = evaluate(replicate, day, true) && hasFlatDrains;
        if (passesOn) {
            limitToInflow(slots);
        }
        Arrays.fill(into, 0);
        changes.apply(flows, 1, into, firstSlot);
        if (passesOn && model.simulation.isSparse()) {
            // If rounding left a trace in an empty compartment, its drain would switch on and off without end.
            for (int slot : sourceSlots) {
                if (slots[slot] <= 0 && into[slot - firstSlot] <= 2 * FlowChanges.ROUNDING * inflow[slot]) {
                    into[slot - firstSlot] = 0;
                }
            }
        }
    }

    private void limitToInflow(double[] slots) {
        changes.addUp(flows, inflow, outflow);
        if (openGuardedRates(slots)) {
            changes.addUp(flows, inflow, outflow);
        }
        System.arraycopy(flows, 0, wanted, 0, flows.length);
        for (int pass = 0; pass < MOST_PASSES_DOWN; pass++) {
            if (!holdBackToInflow(slots)) {
                return;
            }
            changes.addUp(flows, inflow, outflow);
        }
        if (model.simulation.isSparse()) {
            chains = chains == null ? new EmptyChains(model) : chains;
            chains.raise(changes, slots, wanted, flows);
            changes.addUp(flows, inflow, outflow);
        } else {
            raiseFromNothing(slots);
        }
    }

    /**
     * A rate such as {@code if(S > 0, 300, 0)} is off while S is empty, but each person who arrives turns it on. Says whether
     * any was turned on.
     */
    private boolean openGuardedRates(double[] slots) {
        boolean anyFilling = false;
        for (int slot : model.stateSlots) {
            if (slots[slot] <= 0 && inflow[slot] > 0) {
                slots[slot] = TRACE;
                isFilling[slot] = true;
                anyFilling = true;
            }
        }
        if (!anyFilling) {
            return false;
        }
        model.rates.raw(slots, wanted);
        boolean any = false;
        for (int j = 0; j < flows.length; j++) {
            boolean isOpened = flows[j] == 0 && wanted[j] > Math.sqrt(Math.sqrt(TRACE)) && Double.isFinite(wanted[j]);
            if (isOpened && drainsWhatIsFilling(j) && !lacksSource(j, slots, true)) {
                flows[j] = wanted[j];
                any = true;
            }
        }
        for (int slot : model.stateSlots) {
            slots[slot] = isFilling[slot] ? 0 : slots[slot];
            isFilling[slot] = false;
        }
        return any;
    }

    private boolean drainsWhatIsFilling(int transition) {
        for (int slot : model.changed[transition]) {
            if (isFilling[slot] && drains(transition, slot)) {
                return true;
            }
        }
        return false;
    }

    /**
     * In a ring or a long chain of empty compartments, holding back settles slowly, and would make people out of nothing
     * meanwhile. Raising the flows from zero never takes more from a compartment than comes in.
     */
    private void raiseFromNothing(double[] slots) {
        System.arraycopy(wanted, 0, flows, 0, flows.length);
        changes.addUp(flows, inflow, outflow);
        double[] demand = outflow.clone();
        double[] before = new double[flows.length];
        Arrays.fill(inflow, 0);
        for (int pass = 0; pass < MOST_PASSES_UP; pass++) {
            System.arraycopy(wanted, 0, flows, 0, flows.length);
            System.arraycopy(demand, 0, outflow, 0, demand.length);
            holdBackToInflow(slots);
            if (Arrays.equals(flows, before)) {
                return;
            }
            System.arraycopy(flows, 0, before, 0, flows.length);
            changes.addUp(flows, inflow, outflow);
        }
    }

    /** Says whether any flow changed by more than rounding. */
    private boolean holdBackToInflow(double[] slots) {
        for (int slot : sourceSlots) {
            shares[slot] = slots[slot] > 0 ? 1 : inflow[slot] / outflow[slot];
        }
        return changes.holdBack(flows, shares);
    }

    /** Whether {@link #netAtInstant} has met a rate that could fail the run since this was last asked. */
    boolean takeNonsense() {
        boolean met = metNonsense;
        metNonsense = false;
        return met;
    }

    /** For each state slot in order, the sum of the latest flows into it and out of it. */
    double[] turnover() {
        changes.addUp(flows, inflow, outflow);
        for (int i = 0; i < turnover.length; i++) {
            turnover[i] = inflow[firstSlot + i] + outflow[firstSlot + i];
        }
        return turnover;
    }

    /**
     * At an instant, a transition keeps its rate for now although a source that it drains is empty. Says whether any
     * source is empty.
     */
    private boolean evaluate(CompartmentReplicate replicate, double day, boolean atInstant) {
        double[] slots = replicate.slots();
        slots[Expr.TIME] = day;
        model.rates.raw(slots, flows);
        boolean anyEmpty = false;
        for (int i = 0; i < sourceSlots.length && !anyEmpty; i++) {
            anyEmpty = slots[sourceSlots[i]] <= 0;
        }
        for (int j = 0; j < flows.length; j++) {
            if (!model.makesSense(flows[j])) {
                boolean fails = model.isFailure(j, flows[j], slots);
                metNonsense |= fails;
                if (fails && !atInstant) {
                    throw model.rates.failure(replicate, day, j, Numbers.text(flows[j]));
                }
                flows[j] = 0;
            } else if (anyEmpty && lacksSource(j, slots, atInstant)) {
                flows[j] = 0;
            }
        }
        return anyEmpty;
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
}
