package io.epiloop.control.internal.plan;

import io.epiloop.control.internal.model.ColumnProgram;
import io.epiloop.control.internal.model.Courses;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.Criterion;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Works out the calls such as {@code peak(I)} while courses run. A {@code count()} in them starts from 0 with the courses. */
final class Measures {
    private final List<Outcomes.Measure> measures;
    private final int horizonDays;
    private final ColumnProgram quantities;
    private final double[][] results;

    /** For {@code peak_day}, the highest values so far. */
    private final double[][] peaks;

    /** For the peak of a daily criterion, each day's values; for any other measure, no days. */
    private final double[][][] history;

    /** Whether a criterion reads the measure's result, and not only its history. */
    private final boolean[] isReduced;

    private final Courses courses;

    /** By the slot of each counter, its values at the start. */
    private final Map<Integer, double[]> counters = new TreeMap<>();

    Measures(ControlProblem problem, List<Criterion> criteria, Courses courses) {
        this.courses = courses;
        measures = problem.measures();
        horizonDays = problem.horizonDays();
        int firstCounter = problem.belief().firstCounterSlot();
        SlotRewriter sinceStart = new SlotRewriter(slot ->
                slot.index() < firstCounter ? slot : Expr.call(Op.SUBTRACT, slot, new Expr.Slot(-slot.index())));
        quantities = new ColumnProgram(
                measures.stream().map(each -> sinceStart.apply(each.of())).toList(),
                slot -> slot >= 0
                        ? courses.column(slot)
                        : counters.computeIfAbsent(-slot, key -> new double[ColumnProgram.WIDTH]),
                slot -> false);
        results = new double[measures.size()][ColumnProgram.WIDTH];
        peaks = new double[measures.size()][ColumnProgram.WIDTH];
        history = new double[measures.size()][0][];
        isReduced = new boolean[measures.size()];
        for (Criterion criterion : criteria) {
            if (criterion.isDaily()) {
                history[criterion.peak()] = new double[horizonDays + 1][ColumnProgram.WIDTH];
            }
            for (int measure : SlotRewriter.slotsOf(List.of(criterion.value()))) {
                isReduced[measure] |= measure != criterion.peak();
            }
        }
    }

    double[] column(int measure) {
        return results[measure];
    }

    double[] onDay(int measure, int day) {
        return history[measure][day];
    }

    /** Lets a day's values stand in for the peak, or undoes that. */
    void swapWithDay(int measure, int day, int lanes) {
        double[] result = results[measure];
        double[] today = history[measure][day];
        for (int lane = 0; lane < lanes; lane++) {
            double kept = result[lane];
            result[lane] = today[lane];
            today[lane] = kept;
        }
    }

    void start(int lanes) {
        counters.forEach((slot, start) -> System.arraycopy(courses.column(slot), 0, start, 0, lanes));
        quantities.slowSlotsChanged();
        for (int m = 0; m < results.length; m++) {
            boolean isPeak = measures.get(m).function() == OutcomeFunction.PEAK;
            Arrays.fill(results[m], isPeak ? Double.NEGATIVE_INFINITY : 0);
            Arrays.fill(peaks[m], Double.NEGATIVE_INFINITY);
        }
    }

    void record(int day, int lanes) {
        quantities.run(lanes);
        for (int m = 0; m < results.length; m++) {
            double[] today = quantities.output(m);
            if (history[m].length > 0) {
                System.arraycopy(today, 0, history[m][day], 0, lanes);
            }
            if (isReduced[m]) {
                reduce(m, today, day, lanes);
            }
        }
    }

    private void reduce(int m, double[] today, int day, int lanes) {
        double[] result = results[m];
        switch (measures.get(m).function()) {
            case AT -> {
                if (day == measures.get(m).row()) {
                    System.arraycopy(today, 0, result, 0, lanes);
                }
            }
            case SUM -> add(result, 1, today, lanes);
            case INTEGRAL -> add(result, day < horizonDays ? 1 : 0, today, lanes);
            case MEAN -> add(result, day < horizonDays ? 1.0 / horizonDays : 0, today, lanes);
            case PEAK -> {
                for (int lane = 0; lane < lanes; lane++) {
                    result[lane] = Math.max(result[lane], today[lane]);
                }
            }
            case PEAK_DAY -> {
                for (int lane = 0; lane < lanes; lane++) {
                    if (today[lane] > peaks[m][lane]) {
                        peaks[m][lane] = today[lane];
                        result[lane] = day;
                    }
                }
            }
            case WEEK -> throw new IllegalArgumentException("a plan has no weekly values");
        }
    }

    private static void add(double[] sum, double weight, double[] term, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            sum[lane] += weight * term[lane];
        }
    }
}
