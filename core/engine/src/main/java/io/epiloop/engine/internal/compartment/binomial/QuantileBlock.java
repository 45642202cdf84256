package io.epiloop.engine.internal.compartment.binomial;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The formulas of {@link VectorInversion}, for p from 0 to ½. A vector of small means sums their probabilities from 0, a
 * vector of large means takes the Cornish–Fisher expansion, and a mixed one does both. Each formula is cut into short
 * loops, because one that outgrows the compiler's inlining budget runs many times slower.
 */
final class QuantileBlock {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final int WIDTH = FLOATS.length();
    private static final int BLOCK = StepKernels.BLOCK;

    /** Between these means, either formula serves. */
    private static final float LEAST_TO_EXPAND = 5;

    private static final float MOST_TO_SUM = 12;

    /** More than the rounding errors of a sum of probabilities, and than what the leading bits leave open of u. */
    private static final float SUM_ERROR = 1.5e-5f;

    /** A sum with this is rounded to a whole number, which then stands in its lowest bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private static final int SIGN = Integer.MIN_VALUE;
    private static final int ONE_BITS = Float.floatToRawIntBits(1);
    private static final float LN2 = 0.6931472f;

    /** 1/k, for as many terms as a sum may need. */
    private static final float[] RECIPROCALS = new float[41];

    static {
        for (int k = 1; k < RECIPROCALS.length; k++) {
            RECIPROCALS[k] = 1f / k;
        }
    }

    final float[] uniforms = new float[BLOCK];
    final float[] means = new float[BLOCK];
    final float[] chances = new float[BLOCK];

    /** Each mean less the whole number nearest to it. */
    final float[] fractions = new float[BLOCK];

    /** Each quantile less that whole number. */
    final float[] offsets = new float[BLOCK];

    final float[] slacks = new float[BLOCK];

    private final float[] first = new float[BLOCK];
    private final float[] second = new float[BLOCK];
    private final float[] third = new float[BLOCK];

    /** Where the vectors start that need each formula. */
    private final int[] summed = new int[BLOCK / WIDTH + 1];

    private final int[] expanded = new int[BLOCK / WIDTH + 1];
    private int summedCount;
    private int expandedCount;

    void invert(int count) {
        sort(count);
        startSums();
        exponentials();
        for (int v = 0; v < summedCount; v++) {
            sum(summed[v]);
        }
        finishSums();
        logarithms();
        normalQuantiles();
        expandToFirstOrder();
        expandToSecondOrder();
        roundDown();
    }

    /** A mean that is NaN leaves no slack under either formula. A negative one is summed, and is found out there. */
    private void sort(int count) {
        FloatVector least = FloatVector.broadcast(FLOATS, LEAST_TO_EXPAND);
        FloatVector most = FloatVector.broadcast(FLOATS, MOST_TO_SUM);
        int sums = 0;
        int expansions = 0;
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector mean = fromArray(FLOATS, means, i);
            summed[sums] = i;
            expanded[expansions] = i;
            int anySmall = mean.lt(least).anyTrue() ? 1 : 0;
            int allFit = mean.lt(most).allTrue() ? 1 : 0;
            sums += anySmall;
            expansions += 1 - (anySmall & allFit);
        }
        summedCount = sums;
        expandedCount = expansions;
    }

    /**
     * Puts log P(X = 0) first. It is n · log(1 − p) = −mean · 2/(2 − p) · (1 + s²/3 + s⁴/5 + …), with s = p/(2 − p). A
     * mean that is too large for the sum is taken as 0, so that it holds up no other lane.
     */
    private void startSums() {
        FloatVector most = FloatVector.broadcast(FLOATS, MOST_TO_SUM);
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector mean = fromArray(FLOATS, means, i);
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector share = two.div(two.sub(p));
            FloatVector z = p.mul(share);
            z = z.mul(z);
            FloatVector small = mean.blend(zero, most.lt(mean));
            small.intoArray(second, i);
            z.mul(-1f / 53248)
                    .sub(1f / 11264)
                    .mul(z)
                    .sub(1f / 2304)
                    .mul(z)
                    .sub(1f / 448)
                    .mul(z)
                    .sub(1f / 80)
                    .mul(z)
                    .sub(1f / 12)
                    .mul(z)
                    .sub(1f)
                    .mul(small.mul(share))
                    .intoArray(first, i);
        }
    }

    private void exponentials() {
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector x = fromArray(FLOATS, first, i);
            FloatVector rounded = x.mul(1 / LN2).add(ROUNDER);
            FloatVector r = x.sub(rounded.sub(ROUNDER).mul(LN2));
            r.mul(1f / 720)
                    .add(1f / 120)
                    .mul(r)
                    .add(1f / 24)
                    .mul(r)
                    .add(1f / 6)
                    .mul(r)
                    .add(0.5f)
                    .mul(r)
                    .add(1f)
                    .mul(r)
                    .add(1f)
                    .mul(rounded.reinterpretAsInts()
                            .lanewise(LSHL, 23)
                            .add(ONE_BITS)
                            .reinterpretAsFloats())
                    .intoArray(first, i);
        }
    }

    /**
     * Takes the probabilities from u until nothing is left, two at a turn. P(X = k)/P(X = k − 1) = (mean + p)/(qk) − p/q.
     * The count is that of the remainders without a sign, and the slack the smallest remainder in size.
     */
    private void sum(int i) {
        FloatVector p = fromArray(FLOATS, chances, i);
        FloatVector perStay = FloatVector.broadcast(FLOATS, 1f).div(p.neg().add(1f));
        FloatVector odds = p.mul(perStay);
        FloatVector top = fromArray(FLOATS, second, i).add(p).mul(perStay);
        FloatVector probability = fromArray(FLOATS, first, i);
        FloatVector left = fromArray(FLOATS, uniforms, i).sub(probability);
        IntVector nearest = left.reinterpretAsInts().and(~SIGN);
        IntVector below = left.reinterpretAsInts().lanewise(ASHR, 31);
        FloatVector zero = FloatVector.zero(FLOATS);
        int k = 1;
        for (; k < RECIPROCALS.length && zero.lt(left).anyTrue(); k++) {
            probability = probability.mul(top.mul(RECIPROCALS[k]).sub(odds));
            left = left.sub(probability);
            IntVector bits = left.reinterpretAsInts();
            nearest = nearest.min(bits.and(~SIGN));
            below = below.add(bits.lanewise(ASHR, 31));
        }
        below.add(k + Float.floatToRawIntBits(ROUNDER)).reinterpretAsFloats().intoArray(offsets, i);
        nearest.reinterpretAsFloats().intoArray(slacks, i);
    }

    private void finishSums() {
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector mean = fromArray(FLOATS, means, i);
            fromArray(FLOATS, offsets, i)
                    .sub(mean.sub(fromArray(FLOATS, fractions, i)).add(ROUNDER))
                    .intoArray(offsets, i);
            fromArray(FLOATS, slacks, i)
                    .sub(SUM_ERROR)
                    .reinterpretAsInts()
                    .or(mean.reinterpretAsInts().and(SIGN))
                    .reinterpretAsFloats()
                    .intoArray(slacks, i);
        }
    }

    /** Puts −log(4u(1 − u)) − 3 first, by the series of {@code PortableLog}. */
    private void logarithms() {
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector u = fromArray(FLOATS, uniforms, i);
            IntVector bits = u.mul(u.neg().add(1f)).reinterpretAsInts();
            IntVector exponent = bits.add(ONE_BITS - 0x3f3504f3).lanewise(LSHR, 23);
            FloatVector m = bits.sub(exponent.lanewise(LSHL, 23)).add(ONE_BITS).reinterpretAsFloats();
            FloatVector s = m.sub(1f).div(m.add(1f));
            FloatVector z = s.mul(s);
            exponent.add(Float.floatToRawIntBits(ROUNDER))
                    .reinterpretAsFloats()
                    .sub(ROUNDER + 125)
                    .mul(-LN2)
                    .sub(z.mul(2f / 7)
                            .add(2f / 5)
                            .mul(z)
                            .add(2f / 3)
                            .mul(z)
                            .add(2f)
                            .mul(s))
                    .sub(3f)
                    .intoArray(first, i);
        }
    }

    /** Puts the normal quantile w first. The polynomial is a least-squares fit for |w| up to 3.76. */
    private void normalQuantiles() {
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector t = fromArray(FLOATS, first, i);
            FloatVector u = fromArray(FLOATS, uniforms, i);
            t.mul(-1.8967059e-8f)
                    .add(4.401979e-7f)
                    .mul(t)
                    .sub(2.4022775e-6f)
                    .mul(t)
                    .sub(1.6168915e-5f)
                    .mul(t)
                    .add(2.7489534e-4f)
                    .mul(t)
                    .sub(1.1895524e-3f)
                    .mul(t)
                    .sub(8.11361e-3f)
                    .mul(t)
                    .add(0.34172484f)
                    .mul(t)
                    .add(2.2960358f)
                    .mul(u.add(u).sub(1f))
                    .intoArray(first, i);
        }
    }

    /** Puts 1/σ second and the expansion so far third, less ½. Its terms are those of {@code DiscreteQuantile}. */
    private void expandToFirstOrder() {
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector w = fromArray(FLOATS, first, i);
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector q = p.neg().add(1f);
            FloatVector sd = fromArray(FLOATS, means, i).mul(q).sqrt();
            FloatVector.broadcast(FLOATS, 1f).div(sd).intoArray(second, i);
            q.sub(p)
                    .mul(w.mul(w).sub(1f))
                    .mul(1f / 6)
                    .add(fromArray(FLOATS, fractions, i))
                    .add(sd.mul(w))
                    .intoArray(third, i);
        }
    }

    private void expandToSecondOrder() {
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector w = fromArray(FLOATS, first, i);
            FloatVector z = w.mul(w);
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector pq = p.sub(p.mul(p));
            FloatVector perSd = fromArray(FLOATS, second, i);
            FloatVector last = z.mul(3f / 1620)
                    .add(7f / 1620)
                    .mul(z)
                    .sub(16f / 1620)
                    .mul(pq.add(2f))
                    .mul(p.mul(-2f).add(1f));
            pq.mul(14f)
                    .sub(2f)
                    .sub(pq.add(pq).add(1f).mul(z))
                    .mul(w.mul(1f / 72))
                    .add(last.mul(perSd))
                    .mul(perSd)
                    .add(fromArray(FLOATS, third, i))
                    .intoArray(third, i);
        }
    }

    private void roundDown() {
        boundErrors();
        FloatVector least = FloatVector.broadcast(FLOATS, LEAST_TO_EXPAND);
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector x = fromArray(FLOATS, third, i);
            FloatVector offset = x.add(ROUNDER).sub(ROUNDER);
            FloatVector slack = fromArray(FLOATS, second, i).sub(x.sub(offset).abs());
            VectorMask<Float> isSummed = fromArray(FLOATS, means, i).lt(least);
            offset.blend(fromArray(FLOATS, offsets, i), isSummed).intoArray(offsets, i);
            slack.blend(fromArray(FLOATS, slacks, i), isSummed).intoArray(slacks, i);
        }
    }

    /**
     * Puts second ½ less the errors: that of the expansion, (0.03 + w⁶/800)/σ³, and those of single precision, which grow
     * with σ and with w. Nothing is left beyond the range of the polynomial.
     */
    private void boundErrors() {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector edge = FloatVector.broadcast(FLOATS, 1e-4f);
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector w = fromArray(FLOATS, first, i);
            FloatVector z = w.mul(w);
            FloatVector sixth = z.mul(z).mul(z);
            FloatVector perSd = fromArray(FLOATS, second, i);
            FloatVector u = fromArray(FLOATS, uniforms, i);
            sixth.mul(-1f / 800)
                    .sub(0.03f)
                    .mul(perSd.mul(perSd).mul(perSd))
                    .sub(sixth.mul(2e-7f).add(3e-6f).div(perSd))
                    .add(0.5f)
                    .blend(zero, u.sub(u.mul(u)).lt(edge))
                    .intoArray(second, i);
        }
    }
}
