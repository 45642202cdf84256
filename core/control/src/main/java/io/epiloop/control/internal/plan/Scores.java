package io.epiloop.control.internal.plan;

import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.Criterion;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Turns the rows of an {@link Outlook} into an objective and constraints of order 1, for one decision.
 *
 * <p>Below a positive limit, a count's constraint is the logarithm of its share of the limit, which is nearly linear in
 * the levers. Above the limit it is the relative excess. So the least bad plan is the one with the least excess, summed over
 * days and conditions.
 */
final class Scores {
    /** The price of a unit of excess, where one planned value moves the objective by about 1. */
    static final double PENALTY = 1e3;

    /** Plans aim this far inside each limit, as a share of it, so that the errors of the solvers do not break it. */
    static final double BACK_OFF = 5e-5;

    /** Added to a count, as a share of its limit, so that 0 has a logarithm. */
    private static final double FLOOR = 1e-7;

    /** The rows of the conditions start here. */
    final int firstCondition;

    final int rows;
    final double costScale;

    // By row.
    final double[] limits;
    final double[] scales;
    private final boolean[] isRelative;

    /** What the expected value is multiplied by, or for a row that is not relative, what is added to it. */
    private final double[] margins;

    /** The probes are the values of some very different plans, by row and then by plan. */
    Scores(ControlProblem problem, Outlook outlook, double[][] probes, int probeCount) {
        firstCondition = outlook.firstRow(1);
        rows = probes.length;
        limits = new double[rows];
        scales = new double[rows];
        isRelative = new boolean[rows];
        margins = new double[rows];
        DoubleSummaryStatistics costs = IntStream.range(0, probeCount)
                .mapToDouble(probe -> cost(probes, probe))
                .filter(Double::isFinite)
                .summaryStatistics();
        double spread = (costs.getMax() - costs.getMin())
                / (problem.pieces() * problem.levers().size());
        costScale = spread > 0 ? spread : 1;
        for (int c = 0; c < problem.conditions().size(); c++) {
            Criterion condition = problem.conditions().get(c);
            int from = outlook.firstRow(c + 1);
            int to = outlook.firstRow(c + 2);
            double least = 0;
            double most = 0;
            for (int row = from; row < to; row++) {
                for (int probe = 0; probe < probeCount; probe++) {
                    double value = Double.isFinite(probes[row][probe]) ? probes[row][probe] : 0;
                    least = Math.min(least, value);
                    most = Math.max(most, Math.abs(value));
                }
            }
            boolean relative = condition.limit() > 0 && least == 0 && !readsPlan(problem, condition);
            Arrays.fill(limits, from, to, condition.limit());
            Arrays.fill(scales, from, to, condition.limit() != 0 ? Math.abs(condition.limit()) : most > 0 ? most : 1);
            Arrays.fill(isRelative, from, to, relative);
            Arrays.fill(margins, from, to, relative ? 1 : 0);
        }
    }

    private static boolean readsPlan(ControlProblem problem, Criterion condition) {
        return condition
                .value()
                .reads(measure -> problem.measures()
                        .get(measure)
                        .of()
                        .reads(slot -> problem.levers().stream()
                                .anyMatch(lever -> slot == lever.slot() || slot == lever.slot() + 1)));
    }

    double cost(double[][] values, int plan) {
        double cost = Double.NEGATIVE_INFINITY;
        for (int row = 0; row < firstCondition; row++) {
            cost = Math.max(cost, values[row][plan]);
        }
        return cost;
    }

    /** Whether any of the first lanes has a value above its limit, with no margin. */
    boolean isAnyBroken(double[][] values, int lanes) {
        for (int row = firstCondition; row < rows; row++) {
            for (int lane = 0; lane < lanes; lane++) {
                if (values[row][lane] > limits[row]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Makes the row's condition hold for {@code feared} where the expected value is {@code expected}. */
    void setMargin(int row, double expected, double feared) {
        double floor = FLOOR * limits[row];
        margins[row] =
                isRelative[row] ? (Math.max(0, feared) + floor) / (Math.max(0, expected) + floor) : feared - expected;
    }

    /** The value in a rollout of one plan that will reach the limit under another plan, given both expected values. */
    double threshold(int row, double expected, double expectedUnderOther) {
        double floor = FLOOR * limits[row];
        return isRelative[row]
                ? limits[row] * (Math.max(0, expected) + floor) / (Math.max(0, expectedUnderOther) + floor)
                : limits[row] + expected - expectedUnderOther;
    }

    /** How far the value, with its margin, is above the limit, as a share of the row's scale. */
    double excess(int row, double value) {
        return isRelative[row]
                ? (value / limits[row] + FLOOR) * margins[row] - 1
                : (value + margins[row] - limits[row]) / scales[row];
    }

    double constraint(int row, double value) {
        double excess = excess(row, value);
        return BACK_OFF + (isRelative[row] && excess < 0 ? StrictMath.log(share(row, value)) : excess);
    }

    /** The derivative of {@link #constraint} by the value. */
    double slope(int row, double value) {
        return isRelative[row] ? margins[row] / limits[row] / Math.min(1, share(row, value)) : 1 / scales[row];
    }

    private double share(int row, double value) {
        return (Math.max(0, value) / limits[row] + FLOOR) * margins[row];
    }

    /** The objective and the penalty of each plan; infinite for one with no value. */
    double[] merits(double[][] values, int plans) {
        double[] merits = new double[plans];
        Arrays.setAll(merits, plan -> cost(values, plan) / costScale);
        for (int row = firstCondition; row < rows; row++) {
            for (int plan = 0; plan < plans; plan++) {
                double excess = excess(row, values[row][plan]) + BACK_OFF / 2;
                merits[plan] += excess <= 0 ? 0 : PENALTY * excess;
            }
        }
        Arrays.setAll(merits, plan -> Double.isNaN(merits[plan]) ? Double.POSITIVE_INFINITY : merits[plan]);
        return merits;
    }

    Assessed assess(double[] plan, double[][] values, int lane) {
        double[] own = Outlook.lane(values, lane);
        double merit = cost(values, lane) / costScale;
        boolean keeps = true;
        for (int row = firstCondition; row < rows; row++) {
            double excess = excess(row, own[row]);
            merit += PENALTY * Math.max(0, excess + BACK_OFF / 2);
            keeps &= excess <= 2 * FLOOR;
        }
        return new Assessed(
                plan, own, cost(values, lane), Double.isNaN(merit) ? Double.POSITIVE_INFINITY : merit, keeps);
    }
}
