package io.epiloop.control.internal.plan;

import io.epiloop.control.internal.model.Courses;
import io.epiloop.control.internal.model.Normals;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.internal.control.ControlProblem;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Plans for one decision. With a risk, it goes back and forth between planning with margins and measuring the plan in
 * rollouts, and takes the cheapest plan that its own rollouts have passed. An instance belongs to one thread.
 */
public final class Planner {
    /**
     * A plan and what is expected of it.
     *
     * @param expected the cost, then the value of each condition
     * @param risk the share of rollouts that break a condition
     * @param deviations the margin, from which the next decision can start
     */
    public record Plan(double[] values, double[] expected, double risk, double deviations, boolean isLeastBad) {}

    /** The margin of a first decision, in standard deviations. */
    public static final double FIRST_DEVIATIONS = 2.3;

    /** A plan whose true risk is the stated one passes its rollouts with this chance at most. */
    private static final double CHANCE_OF_PASSING = 0.1;

    // As shares of the breaks that pass: what a plan aims at, and how few are still close enough.
    private static final double AIM = 0.93;
    private static final double CLOSE = 0.8;

    /** The first rollouts, of which this many would break a condition at the stated risk, suffice if none does. */
    private static final double BREAKS_IN_PILOT = 8;

    private static final int MOST_PASSES = 8;
    private static final int MOST_ADJUSTMENTS = 4;
    private static final double SMALL_SHORTFALL = 0.03;
    private static final double LEAST_DEVIATIONS = -0.5;
    private static final double MOST_DEVIATIONS = 10;

    private final ControlProblem problem;
    private final Outlook expected;
    private final @Nullable Outlook random;
    private final int mostBreaks;

    public Planner(ControlProblem problem) {
        this.problem = problem;
        boolean hasRisk = problem.risk() > 0;
        expected = new Outlook(problem, hasRisk ? Courses.Kind.ROUGH : Courses.Kind.EXACT);
        random = hasRisk ? new Outlook(problem, Courses.Kind.RANDOM) : null;
        mostBreaks = hasRisk
                ? new BinomialDistribution(problem.rollouts(), problem.risk())
                                .inverseCumulativeProbability(CHANCE_OF_PASSING)
                        - 1
                : 0;
    }

    /**
     * Plans from one situation.
     *
     * @param previous the last decision's plan, if there was one
     * @param starts draws the uncertain slots of the rollouts, as columns by slot
     */
    public Plan plan(
            Situation situation,
            double @Nullable [] previous,
            double deviations,
            Function<Normals, Map<Integer, double[]>> starts) {
        PlanSearch search = new PlanSearch(problem, expected, situation);
        if (random == null) {
            Assessed best = previous == null ? search.afresh() : search.rescued(search.widely(shifted(previous)));
            return finish(best, 0, deviations, !best.keepsConditions());
        }
        Outlook outlook = random;
        long seed = 2 * (long) situation.slots()[Expr.TIME];
        Map<Integer, double[]> drawn = starts.apply(new Normals(seed));
        return withRisk(
                search,
                requireFinite(previous == null ? search.afresh() : search.assess(shifted(previous))),
                deviations,
                plan -> {
                    Normals chance = new Normals(seed + 1);
                    int all = problem.rollouts();
                    int pilot = (int) Math.min(all, Math.ceil(BREAKS_IN_PILOT / problem.risk()));
                    double[][] values = outlook.ofRollouts(situation, plan.plan(), 0, pilot, drawn, chance);
                    if (pilot == all || !search.scores.isAnyBroken(values, pilot)) {
                        return new Rollouts(search.scores, values, pilot, plan);
                    }
                    values = outlook.ofRollouts(situation, plan.plan(), pilot, all, drawn, chance);
                    return new Rollouts(search.scores, values, all, plan);
                });
    }

    private double[] shifted(double[] previous) {
        int pieces = problem.pieces();
        double[] plan = new double[previous.length];
        Arrays.setAll(plan, i -> previous[(i + 1) % pieces == 0 ? i : i + 1]);
        return plan;
    }

    private Plan withRisk(
            PlanSearch search, Assessed start, double firstDeviations, Function<Assessed, Rollouts> roll) {
        Assessed plan = start;
        Rollouts rollouts = roll.apply(plan);
        double deviations = firstDeviations;
        Plan best = null;
        int breaks = 0;
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            double[] rolled = plan.plan();
            boolean givesUp = false;
            for (int adjustment = 0; ; adjustment++) {
                rollouts.setMargins(deviations);
                plan = search.rescued(pass + adjustment == 0 ? search.widely(plan.plan()) : search.near(plan.plan()));
                givesUp = rollouts.unavoidableBreaks(plan) > mostBreaks;
                // Late passes aim lower, so that one of them passes.
                double aim = AIM * mostBreaks * (pass < 3 || best != null ? 1 : 3.0 / (pass + 1));
                double shortfall = rollouts.shortfall(plan, aim / problem.rollouts(), givesUp);
                double next = Math.max(
                        LEAST_DEVIATIONS, Math.min(MOST_DEVIATIONS, deviations + Math.max(-1, Math.min(1, shortfall))));
                boolean isFree = shortfall < 0 && (search.hasLevels ? shortfall < -2 : !rollouts.binds(plan));
                if (isFree || Math.abs(next - deviations) < SMALL_SHORTFALL || adjustment == MOST_ADJUSTMENTS) {
                    break;
                }
                deviations = next;
            }
            boolean binds = search.hasLevels || rollouts.binds(plan);
            boolean repeats = Arrays.equals(rolled, plan.plan());
            if (!repeats) {
                rollouts = roll.apply(plan);
            }
            breaks = rollouts.breaks();
            if (breaks <= mostBreaks && (best == null || plan.cost() < best.expected()[0])) {
                best = finish(plan, breaks, deviations, false);
            }
            if (repeats
                    || (givesUp && pass > 0)
                    || (breaks <= mostBreaks && (breaks >= CLOSE * mostBreaks || !binds))) {
                break;
            }
        }
        return best != null
                ? best
                : finish(
                        plan,
                        breaks,
                        Math.min(deviations, FIRST_DEVIATIONS + 1),
                        breaks > problem.risk() * problem.rollouts());
    }

    private static Assessed requireFinite(Assessed plan) {
        if (!Double.isFinite(plan.merit())) {
            throw new IllegalArgumentException(
                    "the cost or a condition has no finite value on the belief's course; check their formulas and its rates");
        }
        return plan;
    }

    private Plan finish(Assessed plan, int breaks, double deviations, boolean isLeastBad) {
        requireFinite(plan);
        double[] values = new double[1 + problem.conditions().size()];
        Arrays.setAll(
                values,
                i -> Arrays.stream(plan.values(), expected.firstRow(i), expected.firstRow(i + 1))
                        .max()
                        .orElseThrow());
        return new Plan(plan.plan(), values, (double) breaks / Math.max(1, problem.rollouts()), deviations, isLeastBad);
    }
}
