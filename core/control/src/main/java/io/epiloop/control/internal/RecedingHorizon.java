package io.epiloop.control.internal;

import io.epiloop.control.internal.estimate.Estimator;
import io.epiloop.control.internal.estimate.StateEstimate;
import io.epiloop.control.internal.plan.Planner;
import io.epiloop.control.internal.plan.Situation;
import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.ControlProblem;
import java.util.Arrays;

/**
 * One predictive policy, from day to day. All that it carries over is in the memory that it is given, so its answers are a
 * pure function of that memory and the signals. An instance has scratch space, and belongs to one thread.
 *
 * <p>The memory holds, in this order: what {@link ControlProblem#beliefLabels} and {@link ControlProblem#planLabels} name,
 * the latest orders, the locks, the margin, the count of least bad plans, and the estimate.
 */
public final class RecedingHorizon {
    private final ControlProblem problem;
    private final Estimator estimator;
    private final Planner planner;
    private final Evaluator shown;
    private final int levers;

    // Where each part of the memory starts.
    private final int expectedAt;
    private final int planAt;
    private final int ordersAt;
    private final int locksAt;
    private final int marginAt;
    private final int tallyAt;
    private final int estimateAt;

    public RecedingHorizon(ControlProblem problem) {
        this.problem = problem;
        estimator = new Estimator(problem);
        planner = new Planner(problem);
        shown = new Evaluator(
                problem.belief().shown().stream().map(Variant.Series::value).toList());
        levers = problem.levers().size();
        expectedAt = problem.beliefLabels().size();
        ordersAt = expectedAt + problem.planLabels().size();
        planAt = ordersAt - levers * problem.pieces();
        locksAt = ordersAt + levers * problem.ordersKept();
        marginAt = locksAt + levers;
        tallyAt = marginAt + 1;
        estimateAt = tallyAt + 1;
    }

    public int memorySize() {
        return estimateAt + estimator.estimate().savedSize();
    }

    /** The planned levers, and then the count of least bad plans if the policy has conditions. */
    public int leverCount() {
        return levers + (problem.conditions().isEmpty() ? 0 : 1);
    }

    /**
     * Takes one day's signals, updates the memory and sets the levers.
     *
     * @param daysWatched 0 on the policy's first day, when its memory is all 0
     * @return for how many days the levers will stand, whatever the signals
     */
    public int watch(int day, int daysWatched, double[] signals, double[] memory, double[] leverValues) {
        StateEstimate estimate = estimator.estimate();
        estimate.load(memory, estimateAt);
        estimator.observe(day, daysWatched, signals);
        estimate.save(memory, estimateAt);
        show(estimate, memory);
        if (daysWatched == 0) {
            for (int l = 0; l < levers; l++) {
                Arrays.fill(
                        memory,
                        order(l, 0),
                        order(l + 1, 0),
                        estimate.slots()[problem.levers().get(l).slot()]);
            }
            memory[marginAt] = Planner.FIRST_DEVIATIONS;
        }
        int every = problem.everyDays();
        int sinceDecision = daysWatched % every;
        if (sinceDecision == 0) {
            decide(estimate, memory, daysWatched == 0);
        }
        int sinceEffect = sinceDecision - problem.delayDays();
        for (int l = 0; l < levers; l++) {
            leverValues[l] = memory[order(l, -Math.floorDiv(sinceEffect, every))];
        }
        Arrays.fill(leverValues, levers, leverCount(), memory[tallyAt]);
        return every - Math.max(sinceDecision, Math.floorMod(sinceEffect, every));
    }

    /** Where a lever's order of so many decisions ago is. */
    private int order(int lever, int age) {
        return ordersAt + lever * problem.ordersKept() + age;
    }

    private void show(StateEstimate estimate, double[] memory) {
        shown.run(estimate.slots());
        for (int i = 0; i < expectedAt; i++) {
            memory[i] = i < shown.size() ? shown.get(i) : estimate.sdOfUnknown(i - shown.size());
        }
    }

    private void decide(StateEstimate estimate, double[] memory, boolean isFirst) {
        double[][] orders = new double[levers][];
        Arrays.setAll(orders, l -> Arrays.copyOfRange(memory, order(l, 0), order(l + 1, 0)));
        int[] locks = new int[levers];
        Arrays.setAll(locks, l -> (int) memory[locksAt + l]);
        Planner.Plan plan = planner.plan(
                new Situation(estimate.slots().clone(), orders, locks),
                isFirst ? null : Arrays.copyOfRange(memory, planAt, ordersAt),
                memory[marginAt],
                chance -> estimate.draw(problem.rollouts(), chance));
        System.arraycopy(plan.expected(), 0, memory, expectedAt, plan.expected().length);
        if (problem.risk() > 0) {
            memory[planAt - 1] = plan.risk();
        }
        System.arraycopy(plan.values(), 0, memory, planAt, plan.values().length);
        for (int l = 0; l < levers; l++) {
            double ordered = plan.values()[l * problem.pieces()];
            memory[locksAt + l] = ordered == orders[l][0]
                    ? Math.max(0, locks[l] - 1)
                    : problem.levers().get(l).leastDecisions() - 1;
            memory[order(l, 0)] = ordered;
            System.arraycopy(orders[l], 0, memory, order(l, 1), orders[l].length - 1);
        }
        memory[marginAt] = plan.deviations();
        memory[tallyAt] += plan.isLeastBad() ? 1 : 0;
    }
}
