package io.epiloop.engine.internal.compartment.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.Xoshiro;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Xoshiro} and {@link PortableLog} on the Vector API, with their bits. The logarithm takes two passes, and its series two
 * vectors at a time, because one long chain of operations that wait for each other leaves most of the processor idle.
 */
final class VectorDraws {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final int WIDTH = DOUBLES.length();

    /** The bits of 2^52: with a small whole number below them, 2^52 plus that number. */
    private static final long TWO_TO_52_BITS = 0x4330000000000000L;

    private VectorDraws() {}

    /** {@link Kernels#draw}. */
    static void draw(long[] from, long[] to, double[] values, Kernels.Draws at, int n, int rows) {
        int end = 0;
        for (; end < n; end += 2 * WIDTH) {
            uniforms(from, to, values, at, end, 2 * rows);
            uniforms(from, to, values, at, end + WIDTH, 2 * rows);
        }
        boolean isFull = end == at.stride();
        int length = isFull ? rows * end : end;
        for (int row = 0; row < (isFull ? 1 : rows); row++) {
            int start = at.budgets() + row * at.stride();
            reduce(values, start, start + length, at.scratch() - at.budgets());
            series(values, start, start + length, at.scratch() - at.budgets());
        }
    }

    /** The numbers go to the budgets and the choices in turn. */
    private static void uniforms(long[] from, long[] to, double[] values, Kernels.Draws at, int lane, int count) {
        int stride = at.stride();
        LongVector s0 = LongVector.fromArray(LONGS, from, lane);
        LongVector s1 = LongVector.fromArray(LONGS, from, stride + lane);
        LongVector s2 = LongVector.fromArray(LONGS, from, 2 * stride + lane);
        LongVector s3 = LongVector.fromArray(LONGS, from, 3 * stride + lane);
        int place = at.budgets() + lane;
        int placeAfter = at.choices() + lane;
        for (int i = 0; i < count; i++) {
            LongVector sum = s0.add(s3);
            sum.lanewise(LSHL, 23)
                    .or(sum.lanewise(LSHR, 41))
                    .add(s0)
                    .lanewise(LSHR, 12)
                    .or(Xoshiro.ONE_BITS)
                    .reinterpretAsDoubles()
                    .sub(Xoshiro.ALMOST_ONE)
                    .intoArray(values, place);
            LongVector shifted = s1.lanewise(LSHL, 17);
            s2 = s2.lanewise(XOR, s0);
            s3 = s3.lanewise(XOR, s1);
            s1 = s1.lanewise(XOR, s2);
            s0 = s0.lanewise(XOR, s3);
            s2 = s2.lanewise(XOR, shifted);
            s3 = s3.lanewise(LSHL, 45).or(s3.lanewise(LSHR, 19));
            int nextRow = place + stride;
            place = placeAfter;
            placeAfter = nextRow;
        }
        s0.intoArray(to, lane);
        s1.intoArray(to, stride + lane);
        s2.intoArray(to, 2 * stride + lane);
        s3.intoArray(to, 3 * stride + lane);
    }

    /** Replaces each x = 2^e · m by s = (m − 1)/(m + 1), and keeps −e · log 2 in the scratch rows. */
    private static void reduce(double[] values, int from, int to, int scratch) {
        for (int i = from; i < to; i += WIDTH) {
            LongVector bits = fromArray(DOUBLES, values, i).reinterpretAsLongs();
            LongVector biased = bits.add(PortableLog.CARRY_AT_SQRT2).lanewise(LSHR, 52);
            DoubleVector m =
                    bits.sub(biased.lanewise(LSHL, 52)).add(Xoshiro.ONE_BITS).reinterpretAsDoubles();
            m.sub(1.0).div(m.add(1.0)).intoArray(values, i);
            biased.or(TWO_TO_52_BITS)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 + 1023)
                    .mul(-PortableLog.LN2)
                    .intoArray(values, scratch + i);
        }
    }

    private static void series(double[] values, int from, int to, int scratch) {
        for (int i = from; i < to; i += 2 * WIDTH) {
            DoubleVector s = fromArray(DOUBLES, values, i);
            DoubleVector t = fromArray(DOUBLES, values, i + WIDTH);
            DoubleVector y = s.mul(s);
            DoubleVector z = t.mul(t);
            DoubleVector p = y.mul(2.0 / 17).add(2.0 / 15).mul(y);
            DoubleVector q = z.mul(2.0 / 17).add(2.0 / 15).mul(z);
            p = p.add(2.0 / 13).mul(y);
            q = q.add(2.0 / 13).mul(z);
            p = p.add(2.0 / 11).mul(y);
            q = q.add(2.0 / 11).mul(z);
            p = p.add(2.0 / 9).mul(y);
            q = q.add(2.0 / 9).mul(z);
            p = p.add(2.0 / 7).mul(y);
            q = q.add(2.0 / 7).mul(z);
            p = p.add(2.0 / 5).mul(y);
            q = q.add(2.0 / 5).mul(z);
            p = p.add(2.0 / 3).mul(y);
            q = q.add(2.0 / 3).mul(z);
            fromArray(DOUBLES, values, scratch + i).sub(s.mul(p.add(2.0))).intoArray(values, i);
            fromArray(DOUBLES, values, scratch + i + WIDTH)
                    .sub(t.mul(q.add(2.0)))
                    .intoArray(values, i + WIDTH);
        }
    }
}
