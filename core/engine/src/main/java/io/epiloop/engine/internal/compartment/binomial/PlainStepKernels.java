package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.random.Binomial;
import io.epiloop.engine.random.Poisson;
import io.epiloop.scenario.Limits;

/** {@link StepKernels} one lane at a time. They define the results. */
final class PlainStepKernels implements StepKernels {
    private long[] stepKeys = new long[0];

    /** How often a transition fires in one lane, or NaN if its chance or mean makes no sense. */
    static double firings(StepPlan.Draw draw, double[] cells, int lane, long stepKey) {
        double chance = cells[draw.chance() + lane];
        if (draw.trials() == ColumnLayout.NONE) {
            return chance >= 0 && chance <= 2 * Limits.COUNT
                    ? Poisson.quantile(chance, KeyedUniform.of(stepKey, draw.key()))
                    : Double.NaN;
        }
        double trials = cells[draw.trials() + lane];
        if (trials == 0) {
            return 0;
        }
        return chance >= 0 && chance <= 1 && trials <= 2 * Limits.COUNT
                ? Binomial.quantile(trials, chance, KeyedUniform.of(stepKey, draw.key()))
                : Double.NaN;
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public void apply(ColumnProgram.Apply apply, double[] cells, int lanes) {
        for (int i = 0; i < lanes; i++) {
            cells[apply.result() + i] =
                    apply.op().apply(cells[apply.a() + i], cells[apply.b() + i], cells[apply.c() + i]);
        }
    }

    @Override
    public void weightedSum(ColumnProgram.WeightedSum sum, double[] cells, int lanes) {
        double[] weights = sum.weights();
        int[] columns = sum.columns();
        for (int i = 0; i < lanes; i++) {
            double total = weights[0] * cells[columns[0] + i];
            for (int term = 1; term < weights.length; term++) {
                total += weights[term] * cells[columns[term] + i];
            }
            cells[sum.result() + i] = total;
        }
    }

    @Override
    public void chance(ColumnProgram.Chance chance, double[] cells, int lanes) {
        for (int i = 0; i < lanes; i++) {
            cells[chance.result() + i] = LeavingChance.of(cells[chance.hazard() + i] * cells[chance.days() + i]);
        }
    }

    @Override
    public void startStep(long[] keys, int used) {
        stepKeys = keys;
    }

    @Override
    public int draw(StepPlan.Draw[] block, double[] cells, int lanes, double[] firings) {
        for (int place = 0; place < block.length; place++) {
            for (int lane = 0; lane < lanes; lane++) {
                firings[place * lanes + lane] = firings(block[place], cells, lane, stepKeys[lane]);
                if (Double.isNaN(firings[place * lanes + lane])) {
                    return lane;
                }
            }
        }
        return -1;
    }

    @Override
    public void move(double[] firings, int first, double[] cells, int from, int to, int tally, int lanes) {
        for (int i = 0; i < lanes; i++) {
            cells[from + i] -= firings[first + i];
            cells[to + i] += firings[first + i];
            cells[tally + i] += firings[first + i];
        }
    }

    @Override
    public void addMultiple(double[] values, int first, double factor, double[] cells, int column, int lanes) {
        for (int i = 0; i < lanes; i++) {
            cells[column + i] += factor * values[first + i];
        }
    }
}
