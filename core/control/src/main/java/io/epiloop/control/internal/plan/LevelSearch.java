package io.epiloop.control.internal.plan;

import io.epiloop.control.internal.model.ColumnProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Improves the discrete levers of a plan by local search. It takes the best of many changes to one lever, which run side
 * by side, and tries wider changes only when the narrow ones fail. It need not find the best plan of all.
 */
final class LevelSearch {
    private static final int NEIGHBOURHOODS = 3;
    private static final int MOST_ROUNDS = 200;

    /** The wider changes span so many pieces at most, which bounds their number in a long plan. */
    private static final int LONGEST_CHANGE = 16;

    private final Outlook outlook;
    private final Situation situation;
    private final PlanSpace space;
    private final Scores scores;

    /** The hashes of the plans that this search has tried. */
    private final Set<Long> tried = new HashSet<>();

    private final List<double[]> waiting = new ArrayList<>();
    private Assessed best;

    private LevelSearch(Outlook outlook, Situation situation, PlanSpace space, Scores scores, Assessed start) {
        this.outlook = outlook;
        this.situation = situation;
        this.space = space;
        this.scores = scores;
        this.best = start;
    }

    /** The start must be assessed under the present margins. */
    static Assessed from(Assessed start, Outlook outlook, Situation situation, PlanSpace space, Scores scores) {
        return new LevelSearch(outlook, situation, space, scores, start).search();
    }

    private Assessed search() {
        for (int round = 0, width = 0; round < MOST_ROUNDS && width < NEIGHBOURHOODS; round++) {
            double before = best.merit();
            for (int lever = 0; lever < space.levers.size(); lever++) {
                if (space.levers.get(lever).isDiscrete()) {
                    vary(best.plan(), lever, width);
                    tryWaiting();
                }
            }
            width = best.merit() < before ? 0 : width + 1;
        }
        return best;
    }

    private void vary(double[] plan, int lever, int width) {
        double[] levels = space.levers.get(lever).levels();
        int shortest = space.levers.get(lever).leastDecisions();
        int end = (lever + 1) * space.pieces;
        for (int i = lever * space.pieces + space.lockedPieces(lever); i < end; i++) {
            int at = i;
            if (width == 0) {
                for (double level : levels) {
                    offer(plan, lever, copy -> copy[at] = level);
                    offer(plan, lever, copy -> Arrays.fill(copy, at, Math.min(end, at + shortest), level));
                }
                // All that follows comes one piece sooner, or later.
                offer(plan, lever, copy -> System.arraycopy(plan, at + 1, copy, at, end - at - 1));
                offer(plan, lever, copy -> System.arraycopy(plan, at, copy, at + 1, end - at - 1));
            }
            for (int j = i + 1; width > 0 && j < Math.min(end, i + LONGEST_CHANGE); j++) {
                varyPair(plan, lever, width, i, j);
            }
        }
    }

    private void varyPair(double[] plan, int lever, int width, int i, int j) {
        double[] levels = space.levers.get(lever).levels();
        if (width == 1) {
            offer(plan, lever, copy -> System.arraycopy(plan, i + 1, copy, i, j - i));
            offer(plan, lever, copy -> System.arraycopy(plan, i, copy, i + 1, j - i));
            for (double level : levels) {
                offer(plan, lever, copy -> Arrays.fill(copy, i, j + 1, level));
            }
            return;
        }
        for (int first = -2; first <= 2; first++) {
            for (int second = -2; second <= 2; second++) {
                double one = stepped(levels, plan[i], first);
                double other = stepped(levels, plan[j], second);
                if (first * second < 0) {
                    offer(plan, lever, copy -> {
                        copy[i] = one;
                        copy[j] = other;
                    });
                }
            }
        }
    }

    private static double stepped(double[] levels, double level, int steps) {
        return levels[Math.max(0, Math.min(levels.length - 1, Arrays.binarySearch(levels, level) + steps))];
    }

    private void offer(double[] plan, int lever, Consumer<double[]> change) {
        double[] copy = plan.clone();
        change.accept(copy);
        space.restrict(copy, lever);
        long hash = 0;
        for (double value : copy) {
            hash = (Long.rotateLeft(hash, 23) + Double.doubleToLongBits(value) + 1) * 0x9E3779B97F4A7C15L;
        }
        if (tried.add(hash)) {
            waiting.add(copy);
        }
        if (waiting.size() == ColumnProgram.WIDTH) {
            tryWaiting();
        }
    }

    private void tryWaiting() {
        double[][] values = outlook.ofPlans(situation, waiting);
        double[] merits = scores.merits(values, waiting.size());
        for (int i = 0; i < merits.length; i++) {
            if (merits[i] < best.merit() - 1e-9) {
                best = best.orBetter(scores.assess(waiting.get(i), values, i));
            }
        }
        waiting.clear();
    }
}
