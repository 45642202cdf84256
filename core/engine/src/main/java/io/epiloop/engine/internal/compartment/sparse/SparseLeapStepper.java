package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;
import io.epiloop.engine.internal.compartment.sparse.RejectionSampler.Halt;
import io.epiloop.engine.random.Binomial;
import io.epiloop.engine.random.Poisson;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;

/**
 * The method {@code leap} for large models: the transitions that cannot leap fire exactly within a leap of the others.
 *
 * <p>A leap of length τ first draws Poisson counts for τ/2 at the starting rates a. The exact transitions then run for
 * τ/2, the rates a* are taken, and the exact transitions run for τ/2 more. Last come Poisson counts for τ/2 at 2a* − a.
 * This is the θ-trapezoidal method of the dense {@code leap}, with the exact part in the middle as in Strang's splitting,
 * and is of second order too. Where 2a* − a is negative, as many of the first half's events are taken back on average.
 */
public final class SparseLeapStepper implements Stepper {
    /** Where leaps do not pay, exact events go on for the cost of this many leaps before the next plan. */
    private static final double LEAPS_BETWEEN_PLANS = 16;

    private final CompiledModel model;
    private final RateGraph graph;
    private final LeapPlan plan;
    private final SparseExactStepper exact;
    private final RejectionSampler withinLeap;
    /** No leap spans a stop, so all replicates can share this. */
    private final RejectionState stateWithinLeap;

    private final double[] firstHalf;

    public SparseLeapStepper(CompiledModel model) {
        this.model = model;
        graph = new RateGraph(model);
        plan = new LeapPlan(model, graph);
        exact = new SparseExactStepper(model, graph);
        withinLeap = new RejectionSampler(model, graph, plan);
        stateWithinLeap = new RejectionState(graph);
        firstHalf = new double[model.size()];
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        if (replicate.memory != null && exact.advance(replicate, day, 0)) {
            return;
        }
        while (replicate.clock < day) {
            model.options.checkCancelled();
            boolean hasPaid = plan.choose(replicate, day) && leap(replicate);
            if (!hasPaid && exact.advance(replicate, day, (long) (LEAPS_BETWEEN_PLANS * plan.cost))) {
                return;
            }
        }
    }

    @Override
    public double secondsPerReplicate(double events) {
        return SparseExactStepper.SECONDS_PER_EVENT * Math.min(events, 8 * plan.cost * model.simulation.days());
    }

    /** Returns false if it was cut so short that exact events would have cost less. */
    private boolean leap(CompartmentReplicate replicate) {
        replicate.memory = null;
        double start = replicate.clock;
        double length = plan.end() - start;
        double middle = start + length / 2;
        double[] leaping = plan.leaping;
        for (int j = 0; j < leaping.length; j++) {
            firstHalf[j] = leaping[j] > 0 ? fire(replicate, j, poisson(replicate, leaping[j] * length / 2)) : 0;
        }
        if (!plan.switches.isEmpty()) {
            // The leap may well end before its middle, and needs the rates' slope even then.
            plan.evaluate(replicate, middle);
        }
        startExactTransitions(replicate);
        boolean isWhole = runExactly(replicate, middle);
        if (isWhole) {
            plan.evaluate(replicate, middle);
            isWhole = runExactly(replicate, plan.end());
        }
        if (isWhole) {
            replicate.spend(plan.end());
        }
        double days = replicate.clock - start;
        for (int j = 0; j < leaping.length; j++) {
            if (leaping[j] > 0) {
                // The integral of the line through a and a*, less the first half. If a* was never taken, it is still a.
                double rest = leaping[j] * (days - length / 2) + (plan.rate(j) - leaping[j]) * days * (days / length);
                fire(
                        replicate,
                        j,
                        rest >= 0
                                ? poisson(replicate, rest)
                                : -Binomial.sample(
                                        replicate.random,
                                        firstHalf[j],
                                        Math.min(1, -rest / (leaping[j] * length / 2))));
            }
        }
        checkGrowth(replicate);
        replicate.stepped();
        model.events.settle(replicate, replicate.clock);
        return isWhole || plan.paysBy(replicate.clock);
    }

    /** Returns false if the leap has to end early, at the replicate's clock. */
    private boolean runExactly(CompartmentReplicate replicate, double day) {
        return !plan.hasExactTransitions() || withinLeap.run(replicate, stateWithinLeap, day) == Halt.REACHED_DAY;
    }

    private void startExactTransitions(CompartmentReplicate replicate) {
        replicate.hazard = 0;
        if (plan.hasExactTransitions()) {
            activateExactTransitions();
            withinLeap.start(replicate, stateWithinLeap);
            double[] slots = replicate.slots();
            plan.switches.stream()
                    .forEach(slot -> Arrays.fill(stateWithinLeap.bounds, 2 * slot, 2 * slot + 2, slots[slot]));
        }
    }

    private void activateExactTransitions() {
        boolean[] isActive = withinLeap.activeNodes();
        Arrays.fill(isActive, 0, graph.firstRate, false);
        Arrays.fill(isActive, graph.firstCondition, graph.size(), true);
        for (int j = 0; j < firstHalf.length; j++) {
            isActive[graph.firstRate + j] = plan.leaping[j] == 0;
        }
        for (int node = graph.size() - 1; node >= graph.slotCount; node--) {
            if (isActive[node]) {
                for (int operand : graph.nodes[node].operands()) {
                    isActive[operand] = true;
                }
            }
        }
    }

    private static double poisson(CompartmentReplicate replicate, double mean) {
        return Poisson.sample(replicate.random, Math.min(mean, 2 * Limits.COUNT));
    }

    /**
     * Fires a transition so many times, or backwards if that is negative, and returns how often it did. It stops short
     * where a count would go below zero, which the plan makes very rare.
     */
    private double fire(CompartmentReplicate replicate, int transition, double wanted) {
        double[] slots = replicate.slots();
        int[] changed = model.changed[transition];
        double[] deltas = model.deltas[transition];
        double times = wanted;
        for (int i = 0; i < changed.length; i++) {
            if (slots[changed[i]] + times * deltas[i] < 0 && slots[changed[i]] >= 0) {
                times = Math.copySign(Math.floor(slots[changed[i]] / Math.abs(deltas[i])), times);
            }
        }
        model.fire(transition, times, slots);
        replicate.fired += (long) times;
        return times;
    }

    private void checkGrowth(CompartmentReplicate replicate) {
        double[] slots = replicate.slots();
        for (int slot : model.stateSlots) {
            if (slots[slot] > Limits.COUNT) {
                throw new SimulationException(
                        replicate.index,
                        replicate.clock,
                        "a count has passed " + Numbers.text(Limits.COUNT) + "; the model grows without bound");
            }
        }
    }
}
