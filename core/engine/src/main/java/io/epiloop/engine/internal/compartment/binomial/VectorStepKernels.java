package io.epiloop.engine.internal.compartment.binomial;

import static jdk.incubator.vector.DoubleVector.fromArray;

import io.epiloop.engine.internal.compartment.vector.Kernels;
import io.epiloop.engine.random.Xoshiro;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link StepKernels} on the Vector API. The loops are small and pass no vector to a helper on purpose: one that
 * outgrows the compiler's inlining budget allocates its vectors and runs many times slower.
 */
final class VectorStepKernels implements StepKernels {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = DOUBLES.length();

    private final Kernels arithmetic;
    private final VectorInversion inversion = new VectorInversion();
    private final double[] reduced = new double[BLOCK];
    private final double[] scales = new double[BLOCK];
    private long[] stepKeys = new long[0];
    private int used;

    VectorStepKernels(Kernels arithmetic) {
        this.arithmetic = arithmetic;
    }

    @Override
    public int width() {
        return VectorInversion.WIDTH;
    }

    @Override
    public void apply(ColumnProgram.Apply apply, double[] cells, int lanes) {
        arithmetic.apply(apply.op(), cells, apply.a(), apply.b(), apply.c(), apply.result(), lanes);
    }

    @Override
    public void weightedSum(ColumnProgram.WeightedSum sum, double[] cells, int lanes) {
        int lane = 0;
        for (; lane + 4 * WIDTH <= lanes; lane += 4 * WIDTH) {
            sumOfFour(sum.weights(), sum.columns(), cells, lane, sum.result());
        }
        for (; lane < lanes; lane += WIDTH) {
            sumOfOne(sum.weights(), sum.columns(), cells, lane, sum.result());
        }
    }

    /** Four vectors go through the terms together, so that their additions overlap. −0 plus any number is that number. */
    private static void sumOfFour(double[] weights, int[] columns, double[] cells, int lane, int result) {
        DoubleVector s0 = DoubleVector.broadcast(DOUBLES, -0.0);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int term = 0; term < weights.length; term++) {
            DoubleVector weight = DoubleVector.broadcast(DOUBLES, weights[term]);
            int at = columns[term] + lane;
            s0 = s0.add(weight.mul(fromArray(DOUBLES, cells, at)));
            s1 = s1.add(weight.mul(fromArray(DOUBLES, cells, at + WIDTH)));
            s2 = s2.add(weight.mul(fromArray(DOUBLES, cells, at + 2 * WIDTH)));
            s3 = s3.add(weight.mul(fromArray(DOUBLES, cells, at + 3 * WIDTH)));
        }
        s0.intoArray(cells, result + lane);
        s1.intoArray(cells, result + lane + WIDTH);
        s2.intoArray(cells, result + lane + 2 * WIDTH);
        s3.intoArray(cells, result + lane + 3 * WIDTH);
    }

    private static void sumOfOne(double[] weights, int[] columns, double[] cells, int lane, int result) {
        DoubleVector total = DoubleVector.broadcast(DOUBLES, -0.0);
        for (int term = 0; term < weights.length; term++) {
            total = total.add(fromArray(DOUBLES, cells, columns[term] + lane).mul(weights[term]));
        }
        total.intoArray(cells, result + lane);
    }

    @Override
    public void chance(ColumnProgram.Chance chance, double[] cells, int lanes) {
        bound(cells, chance.hazard(), chance.days(), lanes);
        reduce(lanes);
        expand(cells, chance.result(), lanes);
    }

    /** Infinity times 0 is NaN, which the sum keeps. */
    private void bound(double[] cells, int hazard, int days, int lanes) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector nan = DoubleVector.broadcast(DOUBLES, Double.NaN);
        DoubleVector certain = DoubleVector.broadcast(DOUBLES, LeavingChance.CERTAIN);
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector x = fromArray(DOUBLES, cells, hazard + i).mul(fromArray(DOUBLES, cells, days + i));
            x.blend(certain, certain.lt(x))
                    .blend(nan, x.lt(zero))
                    .add(x.mul(zero))
                    .intoArray(reduced, i);
        }
    }

    private void reduce(int lanes) {
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector x = fromArray(DOUBLES, reduced, i);
            DoubleVector rounded = x.mul(LeavingChance.LOG2_E).add(LeavingChance.ROUNDER);
            rounded.sub(LeavingChance.ROUNDER).mul(LeavingChance.LN2).sub(x).intoArray(reduced, i);
            rounded.reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, 52)
                    .neg()
                    .add(Xoshiro.ONE_BITS)
                    .reinterpretAsDoubles()
                    .intoArray(scales, i);
        }
    }

    private void expand(double[] cells, int result, int lanes) {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        double[] terms = LeavingChance.SERIES;
        for (int i = 0; i < lanes; i += 2 * WIDTH) {
            DoubleVector r0 = fromArray(DOUBLES, reduced, i);
            DoubleVector r1 = fromArray(DOUBLES, reduced, i + WIDTH);
            DoubleVector s0 = DoubleVector.zero(DOUBLES);
            DoubleVector s1 = s0;
            for (double term : terms) {
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, term);
                s0 = s0.add(coefficient).mul(r0);
                s1 = s1.add(coefficient).mul(r1);
            }
            DoubleVector scale0 = fromArray(DOUBLES, scales, i);
            DoubleVector scale1 = fromArray(DOUBLES, scales, i + WIDTH);
            one.sub(scale0).sub(scale0.mul(s0)).intoArray(cells, result + i);
            one.sub(scale1).sub(scale1.mul(s1)).intoArray(cells, result + i + WIDTH);
        }
    }

    @Override
    public void startStep(long[] keys, int lanesUsed) {
        stepKeys = keys;
        used = lanesUsed;
        inversion.takeKeys(keys, lanesUsed);
    }

    @Override
    public int draw(StepPlan.Draw[] block, double[] cells, int lanes, double[] firings) {
        for (int place = 0; place < block.length; place++) {
            StepPlan.Draw draw = block[place];
            inversion.putUniforms(draw.key(), place * lanes, lanes);
            if (draw.trials() == ColumnLayout.NONE) {
                inversion.putPoisson(cells, draw.chance(), firings, place * lanes, lanes);
            } else {
                inversion.putBinomial(cells, draw.trials(), draw.chance(), firings, place * lanes, lanes);
            }
        }
        int doubts = inversion.invert(firings, block.length * lanes);
        for (int i = 0; i < doubts; i++) {
            int at = inversion.doubtful(i);
            int lane = at % lanes;
            firings[at] = lane < used ? PlainStepKernels.firings(block[at / lanes], cells, lane, stepKeys[lane]) : 0;
            if (Double.isNaN(firings[at])) {
                return lane;
            }
        }
        return -1;
    }

    @Override
    public void move(double[] firings, int first, double[] cells, int from, int to, int tally, int lanes) {
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector moved = fromArray(DOUBLES, firings, first + i);
            fromArray(DOUBLES, cells, from + i).sub(moved).intoArray(cells, from + i);
            fromArray(DOUBLES, cells, to + i).add(moved).intoArray(cells, to + i);
            fromArray(DOUBLES, cells, tally + i).add(moved).intoArray(cells, tally + i);
        }
    }

    @Override
    public void addMultiple(double[] values, int first, double factor, double[] cells, int column, int lanes) {
        for (int i = 0; i < lanes; i += WIDTH) {
            fromArray(DOUBLES, values, first + i)
                    .mul(factor)
                    .add(fromArray(DOUBLES, cells, column + i))
                    .intoArray(cells, column + i);
        }
    }
}
