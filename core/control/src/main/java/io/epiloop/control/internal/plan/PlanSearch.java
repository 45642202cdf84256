package io.epiloop.control.internal.plan;

import io.epiloop.control.internal.solver.Sqp;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.PlannedLever;
import java.util.Arrays;
import java.util.List;

/** Finds the best plan on the expected course, for one decision and under the margins that its {@link Scores} have. */
final class PlanSearch {
    /** The steady plans that set the scales, and from which a search starts afresh, as shares of each lever's range. */
    private static final double[] STEADY = {0.5, 1, 0};

    /** A plan with more values takes so long to find that a first decision looks from one start only. */
    private static final int MOST_VALUES_FOR_RESTARTS = 32;

    private static final double[] ROUNDING_BIASES = {0, 0.5, -0.5};

    final Scores scores;
    final boolean hasLevels;
    private final Outlook outlook;
    private final Situation situation;
    private final PlanSpace space;
    private final GradientSearch continuous;
    private final GradientSearch relaxed;

    PlanSearch(ControlProblem problem, Outlook outlook, Situation situation) {
        this.outlook = outlook;
        this.situation = situation;
        space = new PlanSpace(problem, situation);
        hasLevels = problem.levers().stream().anyMatch(PlannedLever::isDiscrete);
        List<double[]> probes = Arrays.stream(STEADY).mapToObj(space::steady).toList();
        scores = new Scores(problem, outlook, outlook.ofPlans(situation, probes), probes.size());
        int values = space.levers.size() * space.pieces;
        Sqp.Settings exact = new Sqp.Settings(200, 1e-8 * values, Scores.PENALTY, 0.3);
        // Beside margins from rollouts, or before rounding, a more exact plan would be no better.
        Sqp.Settings rough = new Sqp.Settings(40, 1e-4 * values, Scores.PENALTY, 0.3);
        continuous = new GradientSearch(outlook, situation, space, scores, problem.risk() > 0 ? rough : exact, false);
        relaxed = hasLevels ? new GradientSearch(outlook, situation, space, scores, rough, true) : continuous;
    }

    /** Makes the plan an allowed one first. */
    Assessed assess(double[] wish) {
        double[] plan = space.following(wish);
        return scores.assess(plan, outlook.ofPlans(situation, List.of(plan)), 0);
    }

    /** Looks from several starts, because the problem need not be convex. */
    Assessed afresh() {
        return Arrays.stream(STEADY)
                .limit(space.levers.size() * space.pieces > MOST_VALUES_FOR_RESTARTS ? 1 : STEADY.length)
                .mapToObj(share -> rescued(widely(space.steady(share))))
                .reduce(Assessed::orBetter)
                .orElseThrow();
    }

    /** Starts from the plan itself, and with discrete levers also from roundings of the best continuous plan. */
    Assessed widely(double[] start) {
        Assessed best = near(start);
        if (hasLevels) {
            double[] ideal = relaxed.from(space.following(start));
            for (double bias : ROUNDING_BIASES) {
                best = best.orBetter(near(space.rounded(ideal, bias)));
            }
        }
        return best;
    }

    Assessed near(double[] start) {
        Assessed best = assess(continuous.from(space.following(start)));
        if (!best.keepsConditions()) {
            best = best.orBetter(assess(start));
        }
        if (hasLevels) {
            best = LevelSearch.from(best, outlook, situation, space, scores);
            best = best.orBetter(assess(continuous.from(best.plan())));
        }
        return best;
    }

    /** A plan that breaks a condition may lie in the wrong valley, so a steady plan that does better is tried as a start. */
    Assessed rescued(Assessed plan) {
        if (plan.keepsConditions()) {
            return plan;
        }
        Assessed steady = Arrays.stream(STEADY)
                .mapToObj(share -> assess(space.steady(share)))
                .reduce(Assessed::orBetter)
                .orElseThrow();
        return steady.merit() < plan.merit() ? steady.orBetter(near(steady.plan())) : plan;
    }
}
