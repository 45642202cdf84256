package io.epiloop.control.internal.plan;

import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.PlannedLever;
import java.util.Arrays;
import java.util.List;

/** The plans that the levers' limits allow in one situation. */
final class PlanSpace {
    /** A continuous value this close to the one before, as a share of its range, is no change. */
    private static final double NO_CHANGE = 1e-6;

    final List<PlannedLever> levers;
    final int pieces;
    private final Situation situation;

    PlanSpace(ControlProblem problem, Situation situation) {
        this.levers = problem.levers();
        this.pieces = problem.pieces();
        this.situation = situation;
    }

    /** The latest order, or the nearest allowed value if the lever started outside its limits. */
    double latest(int lever) {
        return allowed(levers.get(lever), situation.orders()[lever][0]);
    }

    /** How many of the first pieces must keep the latest order. */
    int lockedPieces(int lever) {
        return Math.min(pieces, situation.locks()[lever]);
    }

    static double allowed(PlannedLever lever, double value) {
        if (!lever.isDiscrete()) {
            return Math.max(lever.min(), Math.min(lever.max(), value));
        }
        double nearest = lever.min();
        for (double level : lever.levels()) {
            nearest = Math.abs(level - value) < Math.abs(nearest - value) ? level : nearest;
        }
        return nearest;
    }

    /** Every lever stays at this share of its range, whatever its limits. */
    double[] steady(double share) {
        double[] plan = new double[levers.size() * pieces];
        Arrays.setAll(plan, i -> levers.get(i / pieces).min() + share * range(levers.get(i / pieces)));
        return plan;
    }

    static double range(PlannedLever lever) {
        return lever.max() - lever.min();
    }

    /** An allowed plan that follows the wish as closely as it can from one decision to the next. */
    double[] following(double[] wish) {
        double[] plan = wish.clone();
        for (int lever = 0; lever < levers.size(); lever++) {
            restrict(plan, lever);
        }
        return plan;
    }

    /** As {@link #following}, in place and for one lever. */
    void restrict(double[] plan, int position) {
        PlannedLever lever = levers.get(position);
        double value = latest(position);
        int lock = lockedPieces(position);
        for (int i = position * pieces; i < (position + 1) * pieces; i++, lock--) {
            double next = lock > 0 ? value : towards(lever, value, allowed(lever, plan[i]));
            if (next != value) {
                lock = lever.leastDecisions();
                value = next;
            }
            plan[i] = value;
        }
    }

    private static double towards(PlannedLever lever, double value, double wish) {
        if (lever.isDiscrete()) {
            double best = value;
            for (double level : lever.levels()) {
                if (Math.abs(level - value) <= lever.mostMove() && Math.abs(level - wish) < Math.abs(best - wish)) {
                    best = level;
                }
            }
            return best;
        }
        double small = NO_CHANGE * range(lever);
        double aim = wish < lever.min() + small ? lever.min() : wish > lever.max() - small ? lever.max() : wish;
        boolean isAtBound = aim == lever.min() || aim == lever.max();
        return Math.abs(aim - value) < small && !isAtBound
                ? value
                : Math.max(value - lever.mostMove(), Math.min(value + lever.mostMove(), aim));
    }

    /**
     * Rounds the discrete levers to levels, so that the running sum of each stays close to that of the wish. The bias, as a
     * share of the gap between levels, leans the sums upwards.
     */
    double[] rounded(double[] wish, double bias) {
        double[] plan = wish.clone();
        for (int l = 0; l < levers.size(); l++) {
            PlannedLever lever = levers.get(l);
            int end = (l + 1) * pieces;
            double owed = bias * lever.leastDecisions() * range(lever) / Math.max(1, lever.levels().length - 1);
            for (int i = l * pieces; i < end && lever.isDiscrete(); i++) {
                int ahead = Math.min(end - i, lever.leastDecisions());
                plan[i] = (owed + Arrays.stream(wish, i, i + ahead).reduce(0, Double::sum)) / ahead;
                restrict(plan, l);
                owed += wish[i] - plan[i];
            }
        }
        return following(plan);
    }
}
