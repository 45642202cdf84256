package io.epiloop.engine.internal.compartment.binomial;

import static jdk.incubator.vector.DoubleVector.fromArray;

import io.epiloop.engine.internal.compartment.vector.Kernels;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Op;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** {@link StepKernels} on the Vector API, as {@link VectorLoops} that take their arguments from the fields. */
final class VectorStepKernels implements StepKernels {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = DOUBLES.length();

    private final Kernels arithmetic;
    private final VectorInversion inversion = new VectorInversion();
    private final double[] hazards = new double[BLOCK];
    private final double[] reduced = new double[BLOCK];
    private final double[] scales = new double[BLOCK];
    private long[] stepKeys = new long[0];
    private int used;
    private @Nullable RecentPowers powers;

    private final VectorLoops apply = new VectorLoops(this::applyOp);
    private final VectorLoops weightedSum = new VectorLoops(this::sumsOfFour);
    private final VectorLoops restOfSum = new VectorLoops(this::sumsOfOne);
    private final VectorLoops smallChances = new VectorLoops(this::cumulate, this::expand, this::keepSmall);
    private final VectorLoops otherChances = new VectorLoops(this::bound, this::reduce, this::expand, this::rescale);

    private Op op = Op.ADD;
    private double[] cells = {};
    private double[] weights = {};
    private int[] columns = {};
    private int a;
    private int b;
    private int c;
    private int result;
    private int lanes;
    private int firstTerm;
    private boolean areAllSmall;

    VectorStepKernels(Kernels arithmetic) {
        this.arithmetic = arithmetic;
    }

    @Override
    public int width() {
        return VectorInversion.WIDTH;
    }

    private void aim(double[] allCells, int resultColumn, int lanesInUse) {
        cells = allCells;
        result = resultColumn;
        lanes = lanesInUse;
    }

    @Override
    public void apply(ColumnProgram.Apply instruction, double[] allCells, int lanesInUse) {
        if (instruction.op() == Op.POWER) {
            powers = powers != null ? powers : new RecentPowers();
            powers.apply(instruction, allCells, lanesInUse);
            return;
        }
        aim(allCells, instruction.result(), lanesInUse);
        op = instruction.op();
        a = instruction.a();
        b = instruction.b();
        c = instruction.c();
        apply.run();
    }

    private void applyOp() {
        arithmetic.apply(op, cells, a, b, c, result, lanes);
    }

    @Override
    public void weightedSum(ColumnProgram.WeightedSum instruction, double[] allCells, int lanesInUse) {
        aim(allCells, instruction.result(), lanesInUse);
        weights = instruction.weights();
        columns = instruction.columns();
        weightedSum.run();
        if (lanes % (4 * WIDTH) != 0) {
            restOfSum.run();
        }
    }

    /** Four vectors go through the terms together, so that their additions overlap. −0 plus any number is that number. */
    private void sumsOfFour() {
        for (int lane = 0; lane + 4 * WIDTH <= lanes; lane += 4 * WIDTH) {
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
    }

    private void sumsOfOne() {
        for (int lane = lanes - lanes % (4 * WIDTH); lane < lanes; lane += WIDTH) {
            DoubleVector total = DoubleVector.broadcast(DOUBLES, -0.0);
            for (int term = 0; term < weights.length; term++) {
                total = total.add(
                        fromArray(DOUBLES, cells, columns[term] + lane).mul(weights[term]));
            }
            total.intoArray(cells, result + lane);
        }
    }

    @Override
    public void chance(ColumnProgram.Chance instruction, double[] allCells, int lanesInUse) {
        aim(allCells, instruction.result(), lanesInUse);
        a = instruction.hazard();
        b = instruction.days();
        firstTerm = LeavingChance.SERIES.length - LeavingChance.SHORT_SERIES;
        smallChances.run();
        if (!areAllSmall) {
            firstTerm = 0;
            otherChances.run();
        }
    }

    private void cumulate() {
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector x = fromArray(DOUBLES, cells, a + i).mul(fromArray(DOUBLES, cells, b + i));
            x.intoArray(hazards, i);
            x.neg().intoArray(reduced, i);
        }
    }

    private void keepSmall() {
        DoubleVector small = DoubleVector.broadcast(DOUBLES, LeavingChance.SMALL);
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        boolean all = true;
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector x = fromArray(DOUBLES, hazards, i);
            fromArray(DOUBLES, reduced, i).neg().intoArray(cells, result + i);
            all &= x.blend(small, x.lt(zero)).lt(small).allTrue();
        }
        areAllSmall = all;
    }

    /** Infinity times 0 is NaN, which the sum keeps. */
    private void bound() {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector nan = DoubleVector.broadcast(DOUBLES, Double.NaN);
        DoubleVector certain = DoubleVector.broadcast(DOUBLES, LeavingChance.CERTAIN);
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector x = fromArray(DOUBLES, hazards, i);
            x.blend(certain, certain.lt(x))
                    .blend(nan, x.lt(zero))
                    .add(x.mul(zero))
                    .intoArray(reduced, i);
        }
    }

    private void reduce() {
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

    /** Four vectors go through the series together. The scratch array has room for any beyond the last lane. */
    private void expand() {
        for (int lane = 0; lane < lanes; lane += 4 * WIDTH) {
            DoubleVector r0 = fromArray(DOUBLES, reduced, lane);
            DoubleVector r1 = fromArray(DOUBLES, reduced, lane + WIDTH);
            DoubleVector r2 = fromArray(DOUBLES, reduced, lane + 2 * WIDTH);
            DoubleVector r3 = fromArray(DOUBLES, reduced, lane + 3 * WIDTH);
            DoubleVector s0 = DoubleVector.zero(DOUBLES);
            DoubleVector s1 = s0;
            DoubleVector s2 = s0;
            DoubleVector s3 = s0;
            for (int term = firstTerm; term < LeavingChance.SERIES.length; term++) {
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, LeavingChance.SERIES[term]);
                s0 = s0.add(coefficient).mul(r0);
                s1 = s1.add(coefficient).mul(r1);
                s2 = s2.add(coefficient).mul(r2);
                s3 = s3.add(coefficient).mul(r3);
            }
            s0.intoArray(reduced, lane);
            s1.intoArray(reduced, lane + WIDTH);
            s2.intoArray(reduced, lane + 2 * WIDTH);
            s3.intoArray(reduced, lane + 3 * WIDTH);
        }
    }

    /** A small hazard keeps the chance that it has. */
    private void rescale() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector small = DoubleVector.broadcast(DOUBLES, LeavingChance.SMALL);
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        for (int i = 0; i < lanes; i += WIDTH) {
            DoubleVector x = fromArray(DOUBLES, hazards, i);
            DoubleVector scale = fromArray(DOUBLES, scales, i);
            one.sub(scale)
                    .sub(scale.mul(fromArray(DOUBLES, reduced, i)))
                    .blend(
                            fromArray(DOUBLES, cells, result + i),
                            x.blend(small, x.lt(zero)).lt(small))
                    .intoArray(cells, result + i);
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
        int doubts = inversion.invert(block, cells, lanes, firings);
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
