package io.epiloop.control.internal.plan;

import io.epiloop.control.internal.solver.Linearisation;
import io.epiloop.control.internal.solver.Sqp;
import io.epiloop.scenario.internal.control.PlannedLever;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Improves the continuous values of a plan by sequential quadratic programming. The derivatives are finite differences,
 * from one course for each variable.
 *
 * <p>A variable is one lever's value, as a share of its range, over one piece or over a block that lasts its minimum duration.
 * A daily cost gets one more variable, which must lie above it on every day.
 */
final class GradientSearch implements Sqp.Problem {
    /** Sets the entries of a plan from {@code from} up to {@code to}. */
    private record Variable(PlannedLever lever, int from, int to) {}

    private static final double NUDGE = 1e-6;

    // For the first guess of the curvatures: the step of a second difference, and the slope that any variable counts as
    // having.
    private static final double SPAN = 0.25;
    private static final double LEAST_SLOPE = 0.05;

    /** Makes a limit on a move outweigh the penalties of all the conditions. */
    private static final double MOVE_WEIGHT = 1e3;

    private final Outlook outlook;
    private final Situation situation;
    private final Scores scores;
    private final List<Variable> variables = new ArrayList<>();

    /** The variables that may differ only so much from the one before. */
    private final List<Integer> limited = new ArrayList<>();

    private final boolean hasCeiling;
    private final Sqp solver;
    private double[] fixed = new double[0];

    /** With {@code isRelaxed}, discrete levers vary too, and take any value within their range. */
    GradientSearch(
            Outlook outlook,
            Situation situation,
            PlanSpace space,
            Scores scores,
            Sqp.Settings settings,
            boolean isRelaxed) {
        this.outlook = outlook;
        this.situation = situation;
        this.scores = scores;
        this.hasCeiling = scores.firstCondition > 1;
        List<double[]> bounds = new ArrayList<>();
        for (int l = 0; l < space.levers.size(); l++) {
            PlannedLever lever = space.levers.get(l);
            int block = lever.isDiscrete() ? 1 : lever.leastDecisions();
            double latest = (space.latest(l) - lever.min()) / PlanSpace.range(lever);
            double move = lever.mostMove() / PlanSpace.range(lever);
            int first = space.lockedPieces(l);
            for (int piece = first; piece < space.pieces && (isRelaxed || !lever.isDiscrete()); piece += block) {
                if (piece > first && move < 1) {
                    limited.add(variables.size());
                }
                variables.add(new Variable(
                        lever, l * space.pieces + piece, l * space.pieces + Math.min(space.pieces, piece + block)));
                bounds.add(
                        piece == first
                                ? new double[] {Math.max(0, latest - move), Math.min(1, latest + move)}
                                : new double[] {0, 1});
            }
        }
        if (hasCeiling) {
            bounds.add(new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
        }
        solver = new Sqp(
                this,
                bounds.stream().mapToDouble(each -> each[0]).toArray(),
                bounds.stream().mapToDouble(each -> each[1]).toArray(),
                settings,
                curvatures(space, settings.curvature(), bounds.size()));
    }

    /**
     * Levers may differ widely in price, as those of large and small regions do, and BFGS would take many steps to learn
     * that. So with several levers it starts from the cost's own second differences.
     */
    private double[] curvatures(PlanSpace space, double usual, int count) {
        double[] curvatures = new double[count];
        Arrays.fill(curvatures, usual);
        if (space.levers.size() == 1 || hasCeiling || count == 0) {
            return curvatures;
        }
        List<double[]> plans = new ArrayList<>(List.of(space.steady(0.5)));
        for (int i = 0; i < 2 * count; i++) {
            plans.add(space.steady(0.5));
            set(plans.get(1 + i), i / 2, i % 2 == 0 ? 0.5 - SPAN : 0.5 + SPAN);
        }
        double[] costs = outlook.ofPlans(situation, plans)[0];
        for (int v = 0; v < count; v++) {
            double below = (costs[1 + 2 * v] - costs[0]) / scores.costScale;
            double above = (costs[2 + 2 * v] - costs[0]) / scores.costScale;
            double slope = Math.abs(above - below) / (2 * SPAN);
            double guess = Math.max((above + below) / (SPAN * SPAN), usual * Math.max(LEAST_SLOPE, slope));
            curvatures[v] = Double.isFinite(guess) ? guess : usual;
        }
        return curvatures;
    }

    /** The entries that no variable sets stay as they are. */
    double[] from(double[] plan) {
        if (variables.isEmpty()) {
            return plan;
        }
        fixed = plan;
        double[] start = new double[variables.size() + (hasCeiling ? 1 : 0)];
        for (int v = 0; v < variables.size(); v++) {
            Variable each = variables.get(v);
            double mean =
                    Arrays.stream(plan, each.from(), each.to()).reduce(0, Double::sum) / (each.to() - each.from());
            start[v] = (mean - each.lever().min()) / PlanSpace.range(each.lever());
        }
        if (hasCeiling) {
            start[variables.size()] =
                    scores.cost(outlook.ofPlans(situation, List.of(plan(start))), 0) / scores.costScale;
        }
        return plan(solver.minimise(start).point());
    }

    private double[] plan(double[] point) {
        double[] plan = fixed.clone();
        for (int v = 0; v < variables.size(); v++) {
            set(plan, v, point[v]);
        }
        return plan;
    }

    private void set(double[] plan, int variable, double share) {
        Variable each = variables.get(variable);
        Arrays.fill(plan, each.from(), each.to(), each.lever().min() + share * PlanSpace.range(each.lever()));
    }

    @Override
    public Linearisation at(double[] point, boolean withDerivatives) {
        int n = withDerivatives ? variables.size() : 0;
        List<double[]> plans = new ArrayList<>(List.of(plan(point)));
        double[] perNudge = new double[n];
        for (int v = 0; v < n; v++) {
            double nudge = point[v] > 0.5 ? -NUDGE : NUDGE;
            plans.add(plans.get(0).clone());
            set(plans.get(1 + v), v, point[v] + nudge);
            perNudge[v] = 1 / nudge;
        }
        double[][] values = outlook.ofPlans(situation, plans);
        int firstRow = hasCeiling ? 0 : 1;
        int ceiling = variables.size();
        double[] constraints = new double[values.length - firstRow + 2 * limited.size()];
        double[][] jacobian = new double[constraints.length][withDerivatives ? point.length : 0];
        double[] gradient = new double[withDerivatives ? point.length : 0];
        for (int row = 0; row < values.length; row++) {
            double[] lanes = values[row];
            boolean isCost = row < scores.firstCondition;
            if (row >= firstRow) {
                constraints[row - firstRow] =
                        isCost ? lanes[0] / scores.costScale - point[ceiling] : scores.constraint(row, lanes[0]);
            }
            double[] slopes = row >= firstRow ? jacobian[row - firstRow] : gradient;
            double factor = isCost ? 1 / scores.costScale : scores.slope(row, lanes[0]);
            for (int v = 0; v < n; v++) {
                slopes[v] = factor * (lanes[1 + v] - lanes[0]) * perNudge[v];
            }
            if (isCost && hasCeiling && withDerivatives) {
                slopes[ceiling] = -1;
                gradient[ceiling] = 1;
            }
        }
        limitMoves(point, constraints, jacobian, values.length - firstRow);
        double objective = hasCeiling ? point[ceiling] : values[0][0] / scores.costScale;
        return new Linearisation(objective, constraints, gradient, jacobian);
    }

    private void limitMoves(double[] point, double[] constraints, double[][] jacobian, int firstRow) {
        int row = firstRow;
        for (int v : limited) {
            PlannedLever lever = variables.get(v).lever();
            for (int sign = -1; sign <= 1; sign += 2, row++) {
                constraints[row] =
                        MOVE_WEIGHT * (sign * (point[v] - point[v - 1]) - lever.mostMove() / PlanSpace.range(lever));
                if (jacobian[row].length > 0) {
                    jacobian[row][v] = sign * MOVE_WEIGHT;
                    jacobian[row][v - 1] = -sign * MOVE_WEIGHT;
                }
            }
        }
    }
}
