package io.epiloop.control.internal.plan;

import io.epiloop.control.internal.model.ColumnProgram;
import io.epiloop.control.internal.model.Courses;
import io.epiloop.control.internal.model.Normals;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.Criterion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs plans over the horizon, and gives the cost and the conditions of each. A {@linkplain Criterion#isDaily daily}
 * criterion has one row of values for each day, and any other has one row. Those of the cost come first.
 */
final class Outlook {
    private final ControlProblem problem;
    private final List<Criterion> criteria;
    private final int[] firstRows;
    private final Courses courses;
    private final Measures measures;
    private final ColumnProgram[] formulas;
    private double[][] values;

    Outlook(ControlProblem problem, Courses.Kind kind) {
        this.problem = problem;
        criteria = Stream.concat(Stream.of(problem.cost()), problem.conditions().stream())
                .toList();
        firstRows = new int[criteria.size() + 1];
        for (int i = 0; i < criteria.size(); i++) {
            firstRows[i + 1] = firstRows[i] + (criteria.get(i).isDaily() ? problem.horizonDays() + 1 : 1);
        }
        List<Expr> watched = new ArrayList<>(
                problem.measures().stream().map(Outcomes.Measure::of).toList());
        problem.levers()
                .forEach(
                        lever -> watched.addAll(List.of(new Expr.Slot(lever.slot()), new Expr.Slot(lever.slot() + 1))));
        courses = new Courses(problem.belief(), kind, watched);
        measures = new Measures(problem, criteria, courses);
        formulas = criteria.stream()
                .map(each -> new ColumnProgram(List.of(each.value()), measures::column, slot -> false))
                .toArray(ColumnProgram[]::new);
        values = new double[firstRows[criteria.size()]][0];
    }

    /** The cost is criterion 0, and condition i is criterion i + 1. One past the last criterion gives the number of rows. */
    int firstRow(int criterion) {
        return firstRows[criterion];
    }

    /** By row and then by plan. The array is used again by the next run. */
    double[][] ofPlans(Situation situation, List<double[]> plans) {
        if (values[0].length < plans.size()) {
            values = new double[values.length][plans.size()];
        }
        return run(situation, 0, plans.size(), plans::get, Map.of(), null);
    }

    /** A plan's own copy of its values, by row. */
    double[] ofPlan(Situation situation, double[] plan) {
        return lane(ofPlans(situation, List.of(plan)), 0);
    }

    static double[] lane(double[][] values, int lane) {
        double[] rows = new double[values.length];
        Arrays.setAll(rows, row -> values[row][lane]);
        return rows;
    }

    /**
     * By row and then by rollout, of which it runs those in a range and keeps the earlier ones. The starts are the columns of
     * the slots that differ between rollouts.
     */
    double[][] ofRollouts(
            Situation situation, double[] plan, int first, int end, Map<Integer, double[]> starts, Normals chance) {
        if (values[0].length < problem.rollouts()) {
            values = new double[values.length][problem.rollouts()];
        }
        return run(situation, first, end, lane -> plan, starts, chance);
    }

    private double[][] run(
            Situation situation,
            int first,
            int end,
            IntFunction<double[]> plans,
            Map<Integer, double[]> starts,
            @Nullable Normals chance) {
        for (int from = first; from < end; from += ColumnProgram.WIDTH) {
            int lanes = Math.min(ColumnProgram.WIDTH, end - from);
            courses.start(situation.slots(), lanes);
            for (Map.Entry<Integer, double[]> start : starts.entrySet()) {
                System.arraycopy(start.getValue(), from, courses.column(start.getKey()), 0, lanes);
            }
            measures.start(lanes);
            for (int day = 0; day <= problem.horizonDays(); day++) {
                if (day > 0) {
                    courses.advance(chance);
                }
                int sinceEffect = day - problem.delayDays();
                if (day == 0 || (sinceEffect % problem.everyDays() == 0 && day < problem.horizonDays())) {
                    setLevers(situation, Math.floorDiv(sinceEffect, problem.everyDays()), plans, from, lanes);
                }
                measures.record(day, lanes);
            }
            for (int i = 0; i < formulas.length; i++) {
                evaluate(i, from, lanes);
            }
        }
        return values;
    }

    /** A piece below 0 is an earlier order. */
    private void setLevers(Situation situation, int piece, IntFunction<double[]> plans, int from, int lanes) {
        for (int l = 0; l < problem.levers().size(); l++) {
            int slot = problem.levers().get(l).slot();
            double[] lever = courses.column(slot);
            double[] switches = courses.column(slot + 1);
            int at = l * problem.pieces() + piece;
            for (int lane = 0; lane < lanes; lane++) {
                double value = piece < 0 ? situation.orders()[l][-piece - 1] : plans.apply(from + lane)[at];
                switches[lane] += value == lever[lane] ? 0 : 1;
                lever[lane] = value;
            }
        }
        courses.leversChanged();
    }

    private void evaluate(int position, int from, int lanes) {
        Criterion criterion = criteria.get(position);
        ColumnProgram formula = formulas[position];
        formula.slowSlotsChanged();
        for (int row = firstRows[position]; row < firstRows[position + 1]; row++) {
            int day = row - firstRows[position];
            if (criterion.isDaily() && criterion.value() instanceof Expr.Slot) {
                System.arraycopy(measures.onDay(criterion.peak(), day), 0, values[row], from, lanes);
                continue;
            }
            if (criterion.isDaily()) {
                measures.swapWithDay(criterion.peak(), day, lanes);
            }
            formula.run(lanes);
            System.arraycopy(formula.output(0), 0, values[row], from, lanes);
            if (criterion.isDaily()) {
                measures.swapWithDay(criterion.peak(), day, lanes);
            }
        }
    }
}
