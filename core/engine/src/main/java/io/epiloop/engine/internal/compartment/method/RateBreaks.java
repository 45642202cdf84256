package io.epiloop.engine.internal.compartment.method;

import io.epiloop.expression.Expr;
import io.epiloop.expression.internal.BreakDetector;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * Finds the <em>breaks</em> in a model's rates and conditions along a solution: the jumps, the kinks, and the ends of
 * spans in which a formula is about to change steeply. A solver only samples the rates, so it could step over a short
 * window between two breaks. Interval arithmetic rules whole spans out, and bisection narrows down the rest.
 */
final class RateBreaks {
    private static final double NONE = Double.POSITIVE_INFINITY;

    // Intervals never settle a comparison such as x < x, and rounding may flip one without end. So each part of a
    // formula has an allowance from one stop to the next, after which it is left to the solver's error control.
    private static final int ALLOWANCE = 1 << 16;
    private static final int COST_OF_A_BREAK = 2;
    private static final int COST_OF_AN_IMMEDIATE_BREAK = ALLOWANCE / 16;
    private static final int MOST_SPANS_PER_SEARCH = 300;
    /** As a share of the day's number. */
    private static final double IMMEDIATE = 1e-10;

    private final BreakDetector detector;
    private final int[] stateSlots;
    private final double[] low;
    private final double[] high;
    private final double[] middle;
    private final int[] allowance;
    private final int[] spans;
    private final double[] branches;
    private final boolean[] suspects;

    private DoubleFunction<double[]> slotsAt = day -> new double[0];
    private boolean timeAlone;
    private double searchStart;

    /** The state slots are in rising order. All others but the time stay constant in a search. */
    RateBreaks(List<Expr> formulas, int slotCount, int[] stateSlots) {
        this.stateSlots = stateSlots;
        detector = new BreakDetector(formulas, slot -> Arrays.binarySearch(stateSlots, slot) >= 0);
        low = new double[slotCount];
        high = new double[low.length];
        middle = new double[low.length];
        allowance = new int[detector.parts()];
        spans = new int[detector.parts()];
        branches = new double[detector.parts()];
        suspects = new boolean[detector.parts()];
    }

    /** Breaks are located to within this many days. */
    static double margin(double day) {
        return 8 * Math.ulp(Math.max(1, day));
    }

    /** The nearest day that lies between two others by a margin, so that a rate that jumps at either is read on the inner side. */
    static double inside(double day, double from, double to) {
        double margin = margin(to);
        return Math.max(from + margin, Math.min(to - margin, day));
    }

    /** False if the formulas are smooth everywhere. */
    boolean canBreak() {
        return detector.parts() > 0;
    }

    void reset() {
        Arrays.fill(allowance, ALLOWANCE);
    }

    /** The first break that time alone makes, which can be found before the solution is known; or infinity. */
    double firstInTime(double[] slots, double from, double to) {
        return search(day -> slots, true, from, to);
    }

    /** The first break strictly between two days, given the slots on any day in between; or infinity. */
    double first(DoubleFunction<double[]> solution, double from, double to) {
        return search(solution, false, from, to);
    }

    private double search(DoubleFunction<double[]> solution, boolean onlyTime, double from, double to) {
        double margin = margin(to);
        if (detector.parts() == 0 || to - from <= 4 * margin) {
            return NONE;
        }
        slotsAt = solution;
        timeAlone = onlyTime;
        searchStart = from;
        Arrays.fill(spans, 0);
        enclose(from + margin, to - margin);
        boolean maySwitch = false;
        boolean isSteep = false;
        for (int part = 0; part < detector.parts(); part++) {
            maySwitch |= isWatched(part) && detector.maySwitch(part);
            isSteep |= isWatched(part) && detector.isSteep(part);
        }
        double switched = maySwitch ? firstSwitch(from + margin, to - margin) : NONE;
        return isSteep ? Math.min(switched, endOfGentleSpan(from + margin, Math.min(switched, to) - margin)) : switched;
    }

    private double firstSwitch(double from, double to) {
        enclose(from, to);
        boolean any = false;
        for (int part = 0; part < detector.parts(); part++) {
            suspects[part] = isWatched(part) && detector.maySwitch(part);
            if (suspects[part] && ++spans[part] > MOST_SPANS_PER_SEARCH) {
                allowance[part] = 0;
            }
            any |= suspects[part];
        }
        if (!any) {
            return NONE;
        }
        if (to - from <= margin(to) / 4) {
            return hasSwitched(from, to) ? to : NONE;
        }
        double half = from + (to - from) / 2;
        double early = firstSwitch(from, half);
        return early < NONE ? early : firstSwitch(half, to);
    }

    /** Whether a suspect really takes another branch at the end than at the start. */
    private boolean hasSwitched(double from, double to) {
        enclose(from, from);
        Arrays.setAll(branches, detector::branch);
        enclose(to, to);
        boolean any = false;
        for (int part = 0; part < detector.parts(); part++) {
            if (suspects[part] && Double.compare(branches[part], detector.branch(part)) != 0) {
                charge(part, to);
                any = true;
            }
        }
        return any;
    }

    /** Halves the span until nothing in it is steep. Gives infinity if nothing is to begin with. */
    private double endOfGentleSpan(double from, double to) {
        Arrays.fill(suspects, false);
        double end = Math.max(from, to);
        for (int halvings = 0; ; halvings++, end = from + (end - from) / 2) {
            enclose(from, end);
            boolean any = false;
            for (int part = 0; part < detector.parts(); part++) {
                any |= isWatched(part) && detector.isSteep(part);
            }
            if (!any || (halvings > 0 && isImmediate(end))) {
                for (int part = 0; part < detector.parts(); part++) {
                    if (suspects[part]) {
                        charge(part, end);
                    }
                }
                return halvings == 0 ? NONE : end;
            }
            for (int part = 0; part < detector.parts(); part++) {
                suspects[part] = isWatched(part) && detector.isSteep(part);
            }
        }
    }

    private void charge(int part, double day) {
        allowance[part] -= isImmediate(day) ? COST_OF_AN_IMMEDIATE_BREAK : COST_OF_A_BREAK;
    }

    private boolean isImmediate(double day) {
        return day - searchStart <= IMMEDIATE * Math.max(1, day);
    }

    private boolean isWatched(int part) {
        return allowance[part] > 0 && detector.matters(part) && !(timeAlone && detector.readsState(part));
    }

    /** A count is taken to stay near the parabola through its values at the ends and the middle. */
    private void enclose(double from, double to) {
        System.arraycopy(slotsAt.apply(from), 0, low, 0, low.length);
        boolean moves = !timeAlone && detector.anyReadsState() && from < to;
        System.arraycopy(moves ? slotsAt.apply(to) : low, 0, high, 0, low.length);
        if (moves) {
            System.arraycopy(slotsAt.apply(from + (to - from) / 2), 0, middle, 0, low.length);
            for (int slot : stateSlots) {
                double bend = Math.abs(middle[slot] - (low[slot] + high[slot]) / 2);
                // With a bend well below its rise, it has no extreme between the ends.
                double room = 8 * bend < Math.abs(high[slot] - low[slot]) ? 0 : 2 * bend;
                double least = Math.min(low[slot], high[slot]) - room;
                high[slot] = Math.max(low[slot], high[slot]) + room;
                low[slot] = least;
            }
        }
        low[Expr.TIME] = from;
        high[Expr.TIME] = to;
        detector.run(low, high);
    }
}
