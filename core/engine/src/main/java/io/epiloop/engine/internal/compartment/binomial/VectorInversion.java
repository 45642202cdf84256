package io.epiloop.engine.internal.compartment.binomial;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Binomial and Poisson quantiles for a block of draws, in single precision, of which a register holds twice as many. Each
 * draw comes with its <em>slack</em>: how far it is from turning out otherwise, less a bound on all errors. A draw without
 * slack, about one in a thousand, is listed as doubtful and left to the plain path. So the results are those of the plain
 * path, whichever formula a draw has met here.
 *
 * <p>A draw with p above ½ is turned round, and counts those who stay. All counts are relative to the whole number nearest
 * the mean, which stays in double precision.
 */
final class VectorInversion {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Float> HALF =
            VectorSpecies.of(float.class, VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2));

    static final int WIDTH = FLOATS.length();

    private static final int BLOCK = StepKernels.BLOCK;
    private static final int SIGN = Integer.MIN_VALUE;
    private static final int ONE_BITS = Float.floatToRawIntBits(1);

    /** Beyond this, n · p has too few digits after its point to stand for n · (1 − p) in a draw that is turned round. */
    private static final double MOST_TO_TURN = 0x1p27;

    private final int[] lowKeys = new int[BLOCK];
    private final int[] highKeys = new int[BLOCK];
    private final QuantileBlock block = new QuantileBlock();
    private final float[] uniforms = block.uniforms;
    private final float[] means = block.means;
    private final float[] chances = block.chances;
    private final float[] fractions = block.fractions;
    private final float[] offsets = block.offsets;
    private final float[] slacks = block.slacks;
    private final int[] mixed = new int[BLOCK];

    /** If the block {@link #hasTurns}, the sign bit of each draw that is turned round. */
    private final int[] turned = new int[BLOCK];

    private final int[] doubtful = new int[BLOCK];

    private final VectorLoops binomial =
            new VectorLoops(this::mixKeys, this::putUniforms, this::putBinomial, this::splitMeans, this::lookForTurns);
    private final VectorLoops poisson =
            new VectorLoops(this::mixKeys, this::putUniforms, this::putPoisson, this::splitMeans);
    private final VectorLoops turning = new VectorLoops(this::turn);
    private final VectorLoops turningBack = new VectorLoops(this::doubtHugeTurns, this::turnBack);
    private final VectorLoops finish = new VectorLoops(this::addOffsets, this::listDoubtful);

    private StepPlan.Draw[] draws = {};
    private double[] cells = {};
    private double[] firings = {};
    private int lanes;
    private int count;
    private boolean hasTurns;
    private int doubts;

    void takeKeys(long[] stepKeys, int used) {
        for (int lane = 0; lane < used; lane++) {
            lowKeys[lane] = (int) stepKeys[lane];
            highKeys[lane] = (int) (stepKeys[lane] >>> 32);
        }
    }

    /**
     * Draws a block, as {@link StepKernels#draw} does. Returns how many of the firings are doubtful, and so are not filled
     * in. The draws of a block are either all binomial or all Poisson.
     */
    int invert(StepPlan.Draw[] someDraws, double[] columns, int lanesInUse, double[] results) {
        draws = someDraws;
        cells = columns;
        lanes = lanesInUse;
        firings = results;
        count = draws.length * lanes;
        (draws[0].trials() == ColumnLayout.NONE ? poisson : binomial).run();
        if (hasTurns) {
            turning.run();
        }
        block.invert(count);
        if (hasTurns) {
            turningBack.run();
        }
        finish.run();
        return doubts;
    }

    /** The place of one of the doubtful draws. */
    int doubtful(int i) {
        return doubtful[i];
    }

    /** The leading bits of each {@link KeyedUniform} take two loops. */
    private void mixKeys() {
        for (int place = 0; place < draws.length; place++) {
            IntVector low = IntVector.broadcast(INTS, (int) draws[place].key());
            IntVector high = IntVector.broadcast(INTS, (int) (draws[place].key() >>> 32));
            for (int i = 0, at = place * lanes; i < lanes; i += WIDTH, at += WIDTH) {
                IntVector bits = IntVector.fromArray(INTS, lowKeys, i).add(low);
                bits.lanewise(XOR, bits.lanewise(LSHR, 16))
                        .mul(KeyedUniform.THIRD_FACTOR)
                        .add(IntVector.fromArray(INTS, highKeys, i).lanewise(XOR, high))
                        .intoArray(mixed, at);
            }
        }
    }

    /** Each is the middle of the range that its leading bits leave open. */
    private void putUniforms() {
        for (int i = 0; i < count; i += WIDTH) {
            IntVector bits = IntVector.fromArray(INTS, mixed, i);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 17)).mul(KeyedUniform.FIRST_FACTOR);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 11)).mul(KeyedUniform.SECOND_FACTOR);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 15)).mul(KeyedUniform.THIRD_FACTOR);
            bits.lanewise(LSHR, 9)
                    .or(ONE_BITS)
                    .reinterpretAsFloats()
                    .sub(1 - 0x1p-24f)
                    .intoArray(uniforms, i);
        }
    }

    private void putBinomial() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int place = 0; place < draws.length; place++) {
            int trials = draws[place].trials();
            int chance = draws[place].chance();
            for (int i = 0, at = place * lanes; i < lanes; i += DOUBLES.length(), at += DOUBLES.length()) {
                DoubleVector n = DoubleVector.fromArray(DOUBLES, cells, trials + i);
                DoubleVector p = DoubleVector.fromArray(DOUBLES, cells, chance + i);
                DoubleVector rest = one.sub(p);
                n.mul(p).intoArray(firings, at);
                ((FloatVector) n.mul(p.blend(rest, rest.lt(p))).convertShape(D2F, HALF, 0)).intoArray(means, at);
                ((FloatVector) p.convertShape(D2F, HALF, 0)).intoArray(chances, at);
            }
        }
    }

    private void putPoisson() {
        hasTurns = false;
        Arrays.fill(chances, 0, count, 0);
        for (int place = 0; place < draws.length; place++) {
            System.arraycopy(cells, draws[place].chance(), firings, place * lanes, lanes);
        }
        for (int i = 0; i < count; i += DOUBLES.length()) {
            ((FloatVector) DoubleVector.fromArray(DOUBLES, firings, i).convertShape(D2F, HALF, 0)).intoArray(means, i);
        }
    }

    /** The firings hold the means, and are left with the whole numbers nearest to them. */
    private void splitMeans() {
        DoubleVector rounder = DoubleVector.broadcast(DOUBLES, 0x1p52);
        for (int i = 0; i < count; i += DOUBLES.length()) {
            DoubleVector mean = DoubleVector.fromArray(DOUBLES, firings, i);
            DoubleVector whole = mean.add(rounder).sub(rounder);
            whole.intoArray(firings, i);
            ((FloatVector) mean.sub(whole).convertShape(D2F, HALF, 0)).intoArray(fractions, i);
        }
    }

    /** The sign bit of ½ − p says whether a draw is turned round. */
    private void lookForTurns() {
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        IntVector signs = IntVector.zero(INTS);
        for (int i = 0; i < count; i += WIDTH) {
            signs = signs.or(half.sub(fromArray(FLOATS, chances, i)).reinterpretAsInts());
        }
        hasTurns = signs.reduceLanes(OR) < 0;
    }

    private void turn() {
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector u = fromArray(FLOATS, uniforms, i);
            IntVector sign = half.sub(p).reinterpretAsInts().and(SIGN);
            sign.intoArray(turned, i);
            p.blend(p.neg().add(1f), half.lt(p)).intoArray(chances, i);
            u.blend(u.neg().add(1f), half.lt(p)).intoArray(uniforms, i);
            fromArray(FLOATS, fractions, i)
                    .reinterpretAsInts()
                    .lanewise(XOR, sign)
                    .reinterpretAsFloats()
                    .intoArray(fractions, i);
        }
    }

    private void doubtHugeTurns() {
        DoubleVector most = DoubleVector.broadcast(DOUBLES, MOST_TO_TURN);
        for (int i = 0; i < count; i += DOUBLES.length()) {
            if (most.lt(DoubleVector.fromArray(DOUBLES, firings, i)).anyTrue()) {
                Arrays.fill(slacks, i, i + DOUBLES.length(), 0);
            }
        }
    }

    private void turnBack() {
        for (int i = 0; i < count; i += WIDTH) {
            fromArray(FLOATS, offsets, i)
                    .reinterpretAsInts()
                    .lanewise(XOR, IntVector.fromArray(INTS, turned, i))
                    .reinterpretAsFloats()
                    .intoArray(offsets, i);
        }
    }

    private void addOffsets() {
        for (int i = 0; i < count; i += DOUBLES.length()) {
            ((DoubleVector) fromArray(HALF, offsets, i).convertShape(F2D, DOUBLES, 0))
                    .add(DoubleVector.fromArray(DOUBLES, firings, i))
                    .intoArray(firings, i);
        }
    }

    private void listDoubtful() {
        FloatVector zero = FloatVector.zero(FLOATS);
        doubts = 0;
        for (int i = 0; i < count; i += WIDTH) {
            if (!zero.lt(fromArray(FLOATS, slacks, i)).allTrue()) {
                listDoubtful(i);
            }
        }
    }

    private void listDoubtful(int first) {
        for (int at = first; at < first + WIDTH; at++) {
            if (!(slacks[at] > 0)) {
                doubtful[doubts++] = at;
            }
        }
    }
}
