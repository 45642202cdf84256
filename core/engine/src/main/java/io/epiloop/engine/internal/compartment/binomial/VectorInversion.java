package io.epiloop.engine.internal.compartment.binomial;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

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

    /** A sum with this is rounded to a whole number. */
    private static final double WIDE_ROUNDER = 0x1p52;

    private final int[] lowKeys = new int[BLOCK];
    private final int[] highKeys = new int[BLOCK];
    private final QuantileBlock block = new QuantileBlock();
    private final float[] uniforms = block.uniforms;
    private final float[] means = block.means;
    private final float[] chances = block.chances;
    private final float[] fractions = block.fractions;
    private final float[] offsets = block.offsets;
    private final float[] slacks = block.slacks;
    private final int[] turned = new int[BLOCK];
    private final int[] doubtful = new int[BLOCK];

    void takeKeys(long[] stepKeys, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            lowKeys[lane] = (int) stepKeys[lane];
            highKeys[lane] = (int) (stepKeys[lane] >>> 32);
        }
    }

    /** The leading bits of each {@link KeyedUniform}, as the middle of the range that they leave open. */
    void putUniforms(long transitionKey, int first, int lanes) {
        IntVector low = IntVector.broadcast(INTS, (int) transitionKey);
        IntVector high = IntVector.broadcast(INTS, (int) (transitionKey >>> 32));
        for (int i = 0; i < lanes; i += WIDTH) {
            IntVector bits = IntVector.fromArray(INTS, lowKeys, i).add(low);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 16))
                    .mul(KeyedUniform.THIRD_FACTOR)
                    .add(IntVector.fromArray(INTS, highKeys, i).lanewise(XOR, high));
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 17)).mul(KeyedUniform.FIRST_FACTOR);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 11)).mul(KeyedUniform.SECOND_FACTOR);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 15)).mul(KeyedUniform.THIRD_FACTOR);
            bits.lanewise(LSHR, 9)
                    .or(ONE_BITS)
                    .reinterpretAsFloats()
                    .sub(1 - 0x1p-24f)
                    .intoArray(uniforms, first + i);
        }
    }

    void putBinomial(double[] cells, int trials, int chance, double[] firings, int first, int lanes) {
        for (int i = 0; i < lanes; i += DOUBLES.length()) {
            DoubleVector n = DoubleVector.fromArray(DOUBLES, cells, trials + i);
            DoubleVector p = DoubleVector.fromArray(DOUBLES, cells, chance + i);
            DoubleVector rest = p.neg().add(1.0);
            DoubleVector mean = n.mul(p);
            DoubleVector whole = mean.add(WIDE_ROUNDER).sub(WIDE_ROUNDER);
            whole.intoArray(firings, first + i);
            ((FloatVector) n.mul(p.blend(rest, rest.lt(p))).convertShape(D2F, HALF, 0)).intoArray(means, first + i);
            ((FloatVector) mean.sub(whole).convertShape(D2F, HALF, 0)).intoArray(fractions, first + i);
            ((FloatVector) p.convertShape(D2F, HALF, 0)).intoArray(chances, first + i);
        }
    }

    void putPoisson(double[] cells, int column, double[] firings, int first, int lanes) {
        for (int i = 0; i < lanes; i += DOUBLES.length()) {
            DoubleVector mean = DoubleVector.fromArray(DOUBLES, cells, column + i);
            DoubleVector whole = mean.add(WIDE_ROUNDER).sub(WIDE_ROUNDER);
            whole.intoArray(firings, first + i);
            ((FloatVector) mean.convertShape(D2F, HALF, 0)).intoArray(means, first + i);
            ((FloatVector) mean.sub(whole).convertShape(D2F, HALF, 0)).intoArray(fractions, first + i);
            FloatVector.zero(HALF).intoArray(chances, first + i);
        }
    }

    /** Completes the firings that the put methods have begun. Returns how many are doubtful. */
    int invert(double[] firings, int count) {
        boolean anyTurned = anyAboveHalf(count);
        if (anyTurned) {
            turn(count);
        }
        block.invert(count);
        if (anyTurned) {
            turnBack(count);
        }
        addOffsets(firings, count);
        return listDoubtful(count);
    }

    /** The place of one of the doubtful draws. */
    int doubtful(int i) {
        return doubtful[i];
    }

    private boolean anyAboveHalf(int count) {
        IntVector highest = IntVector.zero(INTS);
        for (int i = 0; i < count; i += WIDTH) {
            highest = highest.max(fromArray(FLOATS, chances, i).reinterpretAsInts());
        }
        return IntVector.broadcast(INTS, Float.floatToRawIntBits(0.5f))
                .lt(highest)
                .anyTrue();
    }

    private void turn(int count) {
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

    private void turnBack(int count) {
        for (int i = 0; i < count; i += WIDTH) {
            fromArray(FLOATS, offsets, i)
                    .reinterpretAsInts()
                    .lanewise(XOR, IntVector.fromArray(INTS, turned, i))
                    .reinterpretAsFloats()
                    .intoArray(offsets, i);
        }
    }

    private void addOffsets(double[] firings, int count) {
        for (int i = 0; i < count; i += DOUBLES.length()) {
            ((DoubleVector) fromArray(HALF, offsets, i).convertShape(F2D, DOUBLES, 0))
                    .add(DoubleVector.fromArray(DOUBLES, firings, i))
                    .intoArray(firings, i);
        }
    }

    private int listDoubtful(int count) {
        FloatVector zero = FloatVector.zero(FLOATS);
        int doubts = 0;
        for (int i = 0; i < count; i += WIDTH) {
            if (!zero.lt(fromArray(FLOATS, slacks, i)).allTrue()) {
                doubts = listDoubtful(i, doubts);
            }
        }
        return doubts;
    }

    private int listDoubtful(int first, int earlier) {
        int doubts = earlier;
        for (int at = first; at < first + WIDTH; at++) {
            if (!(slacks[at] > 0)) {
                doubtful[doubts++] = at;
            }
        }
        return doubts;
    }
}
