package io.epiloop.engine.internal.compartment.binomial;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MIN;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The formulas of {@link VectorInversion}, for p from 0 to ½. A vector of small means sums their probabilities from 0, a
 * vector of large means takes the Cornish–Fisher expansion, and a mixed one does both. Each formula is cut into
 * {@linkplain VectorLoops short loops}, which hand their values on in three scratch arrays.
 */
final class QuantileBlock {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final int WIDTH = FLOATS.length();
    private static final int BLOCK = StepKernels.BLOCK;

    /** Processors with such wide vectors multiply and add in one instruction. On others that may be very slow. */
    private static final boolean FUSES = INTS.vectorBitSize() >= 256;

    /** Between these means, either formula serves. */
    private static final float LEAST_TO_EXPAND = 5;

    private static final float MOST_TO_SUM = 12;

    /** Up to this mean, 0 is clearly the nearest whole number. */
    private static final float MOST_RARE = 0.4f;

    private static final int TERMS_IN_A_ROUND = 6;

    /** More than the rounding errors of a sum of probabilities, and than what the leading bits leave open of u. */
    private static final float SUM_ERROR = 1.5e-5f;

    /** A sum with this is rounded to a whole number, which then stands in its lowest bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private static final int SIGN = Integer.MIN_VALUE;
    private static final int ONE_BITS = Float.floatToRawIntBits(1);
    private static final float LN2 = 0.6931472f;

    /** −(1 + s²/3 + s⁴/5 + …) as a polynomial in 4s², from the highest power down. */
    private static final float[] ATANH = {-1f / 53248, -1f / 11264, -1f / 2304, -1f / 448, -1f / 80, -1f / 12, -1};

    private static final float[] EXP = {1f / 720, 1f / 120, 1f / 24, 1f / 6, 0.5f, 1, 1};

    /** w/(2u − 1) as a polynomial in −log(4u(1 − u)) − 3: a least-squares fit for |w| up to 3.76. */
    private static final float[] NORMAL = {
        -1.8967059e-8f,
        4.401979e-7f,
        -2.4022775e-6f,
        -1.6168915e-5f,
        2.7489534e-4f,
        -1.1895524e-3f,
        -8.11361e-3f,
        0.34172484f,
        2.2960358f
    };

    /** 1/k, for as many terms as a sum may need. */
    private static final float[] RECIPROCALS = new float[49];

    private static final int[] ALL_VECTORS =
            IntStream.range(0, BLOCK / WIDTH).map(v -> v * WIDTH).toArray();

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

    /** The bits of floats: a sum's quantile so far plus {@link #ROUNDER}, and its last negative gap. */
    private final int[] counts = new int[BLOCK];

    private final int[] lastGaps = new int[BLOCK];

    /** Where the vectors start that need each formula. */
    private final int[] summed = new int[BLOCK / WIDTH + 1];

    private final int[] expanded = new int[BLOCK / WIDTH + 1];
    private int summedCount;
    private int expandedCount;

    private final int[] unfinished = new int[BLOCK / WIDTH];
    private int unfinishedCount;
    private int terms;
    private int count;
    private float leastMean;

    private final VectorLoops round = new VectorLoops(this::addTerms);
    private final VectorLoops survey = new VectorLoops(this::findLeastMean);
    private final VectorLoops summing = new VectorLoops(
            this::sort,
            this::settleRare,
            this::startSums,
            this::logarithmsOfNone,
            this::reduceExponents,
            this::exponentials,
            this::ratios,
            this::sums,
            this::finishSums);
    private final VectorLoops expanding = new VectorLoops(
            this::splitLogarithms,
            this::logarithms,
            this::normalQuantiles,
            this::expandToFirstOrder,
            this::expandToSecondOrder,
            this::expandToThirdOrder,
            this::boundErrors,
            this::roundDown);

    /** For the first so many draws, which must be a multiple of the vectors' length. */
    void invert(int draws) {
        count = draws;
        survey.run();
        if (leastMean >= LEAST_TO_EXPAND) {
            System.arraycopy(ALL_VECTORS, 0, expanded, 0, count / WIDTH);
            expandedCount = count / WIDTH;
        } else {
            summing.run();
        }
        if (expandedCount > 0) {
            expanding.run();
        }
    }

    /** Floats that are not negative have the order of their bits, which are quicker to compare. */
    private void findLeastMean() {
        IntVector least = IntVector.broadcast(INTS, Integer.MAX_VALUE);
        for (int i = 0; i < count; i += WIDTH) {
            least = least.min(fromArray(FLOATS, means, i).reinterpretAsInts());
        }
        leastMean = Float.intBitsToFloat(least.reduceLanes(MIN));
    }

    /** A mean that is NaN leaves no slack under either formula. A negative one is summed, and is found out there. */
    private void sort() {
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

    /** P(X = 0) is at least 1 − mean, so a vector of rare events is mostly all 0, and then needs no sum. Shifting a
     * mean's bits keeps its order, but ranks a negative one, even −0, above all others.
     */
    private void settleRare() {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector rare =
                FloatVector.broadcast(FLOATS, Float.intBitsToFloat(Float.floatToRawIntBits(MOST_RARE) >>> 1));
        FloatVector sure = FloatVector.broadcast(FLOATS, 1 - SUM_ERROR);
        int kept = 0;
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector mean = fromArray(FLOATS, means, i);
            FloatVector reach = mean.add(fromArray(FLOATS, uniforms, i));
            FloatVector rank = mean.reinterpretAsInts().lanewise(LSHR, 1).reinterpretAsFloats();
            zero.intoArray(offsets, i);
            sure.intoArray(slacks, i);
            summed[kept] = i;
            kept += reach.blend(sure, rare.lt(rank)).lt(sure).allTrue() ? 0 : 1;
        }
        summedCount = kept;
    }

    /**
     * log P(X = 0) is n · log(1 − p) = −mean · 2/(2 − p) · (1 + s²/3 + s⁴/5 + …), with s = p/(2 − p). Puts 4s² first, the
     * mean second and mean · 2/(2 − p) third. A mean that is too large for the sum is taken as 0, and holds up no other lane.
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
            FloatVector twiceS = p.mul(share);
            FloatVector small = mean.blend(zero, most.lt(mean));
            twiceS.mul(twiceS).intoArray(first, i);
            small.intoArray(second, i);
            small.mul(share).intoArray(third, i);
        }
    }

    private void logarithmsOfNone() {
        polynomial(ATANH, summed, summedCount);
    }

    /** Splits x into k · log 2 + r. Puts r first and 2ᵏ third. */
    private void reduceExponents() {
        FloatVector rounder = FloatVector.broadcast(FLOATS, ROUNDER);
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector x = fromArray(FLOATS, first, i);
            FloatVector rounded = x.mul(1 / LN2).add(rounder);
            x.sub(rounded.sub(rounder).mul(LN2)).intoArray(first, i);
            rounded.reinterpretAsInts()
                    .lanewise(LSHL, 23)
                    .add(ONE_BITS)
                    .reinterpretAsFloats()
                    .intoArray(third, i);
        }
    }

    private void exponentials() {
        polynomial(EXP, summed, summedCount);
    }

    /** Replaces the first by a polynomial of it, times the third. Two vectors go together, so that their products overlap. */
    private void polynomial(float[] coefficients, int[] starts, int vectors) {
        for (int v = 0; v < vectors; v += 2) {
            int i = starts[v];
            int j = starts[Math.min(v + 1, vectors - 1)];
            FloatVector x = fromArray(FLOATS, first, i);
            FloatVector y = fromArray(FLOATS, first, j);
            FloatVector ofX = FloatVector.broadcast(FLOATS, coefficients[0]);
            FloatVector ofY = ofX;
            for (int power = 1; power < coefficients.length; power++) {
                FloatVector coefficient = FloatVector.broadcast(FLOATS, coefficients[power]);
                ofX = FUSES ? ofX.fma(x, coefficient) : ofX.mul(x).add(coefficient);
                ofY = FUSES ? ofY.fma(y, coefficient) : ofY.mul(y).add(coefficient);
            }
            ofX.mul(fromArray(FLOATS, third, i)).intoArray(first, i);
            ofY.mul(fromArray(FLOATS, third, j)).intoArray(first, j);
        }
    }

    /** Puts (mean + p)/q second and p/q third, since P(X = k)/P(X = k − 1) is (mean + p)/(qk) − p/q. */
    private void ratios() {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector perStay = one.div(one.sub(p));
            fromArray(FLOATS, second, i).add(p).mul(perStay).intoArray(second, i);
            p.mul(perStay).intoArray(third, i);
            FloatVector.broadcast(FLOATS, -SUM_ERROR)
                    .sub(fromArray(FLOATS, uniforms, i))
                    .intoArray(slacks, i);
            IntVector.broadcast(INTS, Float.floatToRawIntBits(ROUNDER)).intoArray(counts, i);
            IntVector.broadcast(INTS, ONE_BITS | SIGN).intoArray(lastGaps, i);
        }
    }

    /** Each round adds some terms in every vector that is not done. A loop for each vector would end at random, which is slow. */
    private void sums() {
        System.arraycopy(summed, 0, unfinished, 0, summedCount);
        unfinishedCount = summedCount;
        for (terms = 0;
                unfinishedCount > 0 && terms + TERMS_IN_A_ROUND < RECIPROCALS.length;
                terms += TERMS_IN_A_ROUND) {
            round.run();
        }
    }

    /**
     * The gap is P(X ≤ k) − u − {@link #SUM_ERROR}, and waits among the slacks. The quantile is the number of negative
     * gaps. Of these the last is nearest to 0, and so its bits are the least as an integer.
     */
    private void addTerms() {
        FloatVector zero = FloatVector.zero(FLOATS);
        int kept = 0;
        for (int v = 0; v < unfinishedCount; v++) {
            int i = unfinished[v];
            FloatVector top = fromArray(FLOATS, second, i);
            FloatVector odds = fromArray(FLOATS, third, i);
            FloatVector probability = fromArray(FLOATS, first, i);
            FloatVector gap = fromArray(FLOATS, slacks, i);
            IntVector last = IntVector.fromArray(INTS, lastGaps, i);
            IntVector negatives = IntVector.fromArray(INTS, counts, i);
            for (int k = 1; k <= TERMS_IN_A_ROUND; k++) {
                gap = gap.add(probability);
                IntVector bits = gap.reinterpretAsInts();
                last = last.min(bits);
                negatives = negatives.sub(bits.lanewise(ASHR, 31));
                probability = probability.mul(top.mul(RECIPROCALS[terms + k]).sub(odds));
            }
            probability.intoArray(first, i);
            gap.intoArray(slacks, i);
            last.intoArray(lastGaps, i);
            negatives.intoArray(counts, i);
            unfinished[kept] = i;
            kept += gap.lt(zero).anyTrue() ? 1 : 0;
        }
        unfinishedCount = kept;
    }

    private void finishSums() {
        for (int v = 0; v < summedCount; v++) {
            int i = summed[v];
            FloatVector mean = fromArray(FLOATS, means, i);
            IntVector.fromArray(INTS, counts, i)
                    .reinterpretAsFloats()
                    .sub(mean.sub(fromArray(FLOATS, fractions, i)).add(ROUNDER))
                    .intoArray(offsets, i);
            IntVector.fromArray(INTS, lastGaps, i)
                    .and(mean.reinterpretAsInts().or(~SIGN))
                    .reinterpretAsFloats()
                    .sub(2 * SUM_ERROR)
                    .intoArray(slacks, i);
        }
    }

    /** Splits u(1 − u) into m · 2ᵉ, as {@code PortableLog} does. Puts m first, and e + 127 + {@link #ROUNDER} second. */
    private void splitLogarithms() {
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector u = fromArray(FLOATS, uniforms, i);
            IntVector bits = u.mul(u.neg().add(1f)).reinterpretAsInts();
            IntVector exponent = bits.add(ONE_BITS - 0x3f3504f3).lanewise(LSHR, 23);
            bits.sub(exponent.lanewise(LSHL, 23))
                    .add(ONE_BITS)
                    .reinterpretAsFloats()
                    .intoArray(first, i);
            exponent.add(Float.floatToRawIntBits(ROUNDER)).reinterpretAsFloats().intoArray(second, i);
        }
    }

    /** Puts −log(4u(1 − u)) − 3 first, and 2u − 1 third. */
    private void logarithms() {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector m = fromArray(FLOATS, first, i);
            FloatVector s = m.sub(one).div(m.add(one));
            FloatVector z = s.mul(s);
            fromArray(FLOATS, second, i)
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
            FloatVector u = fromArray(FLOATS, uniforms, i);
            u.add(u).sub(one).intoArray(third, i);
        }
    }

    /** Puts the normal quantile w first. */
    private void normalQuantiles() {
        polynomial(NORMAL, expanded, expandedCount);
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
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector pq = p.sub(p.mul(p));
            pq.mul(14f)
                    .sub(2f)
                    .sub(pq.add(pq).add(1f).mul(w.mul(w)))
                    .mul(w.mul(1f / 72))
                    .mul(fromArray(FLOATS, second, i))
                    .add(fromArray(FLOATS, third, i))
                    .intoArray(third, i);
        }
    }

    private void expandToThirdOrder() {
        for (int v = 0; v < expandedCount; v++) {
            int i = expanded[v];
            FloatVector w = fromArray(FLOATS, first, i);
            FloatVector z = w.mul(w);
            FloatVector p = fromArray(FLOATS, chances, i);
            FloatVector perSd = fromArray(FLOATS, second, i);
            z.mul(-6f / 1620)
                    .sub(14f / 1620)
                    .mul(z)
                    .add(32f / 1620)
                    .mul(p.sub(p.mul(p)).add(2f).mul(p.sub(0.5f)))
                    .mul(perSd.mul(perSd))
                    .add(fromArray(FLOATS, third, i))
                    .intoArray(third, i);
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

    private void roundDown() {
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
}
