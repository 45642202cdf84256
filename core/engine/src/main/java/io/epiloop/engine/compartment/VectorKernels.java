package io.epiloop.engine.compartment;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Op;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Kernels} on the Vector API. The loops are small on purpose: one that outgrows the compiler's inlining budget
 * allocates its vectors and runs many times slower.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final int WIDTH = DOUBLES.length();
    /** The bits of 2^52: with a small whole number below them, 2^52 plus that number. */
    private static final long TWO_TO_52_BITS = 0x4330000000000000L;

    @Override
    public int width() {
        return WIDTH;
    }

    @Override
    public void apply(Op op, double[] a, double[] b, double[] c, double[] result, int n) {
        switch (op) {
            case ADD -> sum(a, b, result, n);
            case SUBTRACT -> difference(a, b, result, n);
            case MULTIPLY -> product(a, b, result, n);
            case DIVIDE -> quotient(a, b, result, n);
            default -> {
                for (int i = 0; i < n; i++) {
                    result[i] = op.apply(a[i], b[i], c[i]);
                }
            }
        }
    }

    private static void sum(double[] a, double[] b, double[] result, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            load(a, i).add(load(b, i)).intoArray(result, i);
        }
    }

    private static void difference(double[] a, double[] b, double[] result, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            load(a, i).sub(load(b, i)).intoArray(result, i);
        }
    }

    private static void product(double[] a, double[] b, double[] result, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            load(a, i).mul(load(b, i)).intoArray(result, i);
        }
    }

    private static void quotient(double[] a, double[] b, double[] result, int n) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector dividend = load(a, i);
            dividend.div(load(b, i)).blend(zero, dividend.eq(zero)).intoArray(result, i);
        }
    }

    @Override
    public void addLinearRate(double[] previous, double coefficient, double[] count, double[] sum, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            load(count, i).mul(coefficient).add(load(previous, i)).intoArray(sum, i);
        }
    }

    @Override
    public void addRate(
            double[] previous,
            double[] a,
            double[] b,
            double[] c,
            double[] source,
            double tooFew,
            double[] sum,
            int n) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector nan = DoubleVector.broadcast(DOUBLES, Double.NaN);
        DoubleVector limit = DoubleVector.broadcast(DOUBLES, tooFew);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector rate = zero.blend(load(a, i).mul(load(b, i)).mul(load(c, i)), limit.lt(load(source, i)));
            rate.blend(nan, rate.lt(zero)).add(load(previous, i)).intoArray(sum, i);
        }
    }

    @Override
    public int schedule(Lanes lanes, double[] total, int[] due, int n) {
        double[] clock = lanes.clock;
        double[] budget = lanes.budget;
        double[] choice = lanes.choice;
        double[] stop = lanes.stop;
        double[] next = lanes.next;
        double[] threshold = lanes.threshold;
        long vectorsDue = 0;
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector sum = load(total, i);
            DoubleVector when = load(clock, i).add(load(budget, i).div(sum));
            DoubleVector where = load(choice, i).mul(sum);
            when.intoArray(next, i);
            where.intoArray(threshold, i);
            vectorsDue |= (when.lt(load(stop, i)).and(where.lt(sum)).allTrue() ? 0L : 1L) << (i / WIDTH);
        }
        return list(vectorsDue, lanes, total, due, n);
    }

    private static int list(long vectorsDue, Lanes lanes, double[] total, int[] due, int n) {
        int count = 0;
        for (long left = vectorsDue; left != 0; left &= left - 1) {
            int first = Long.numberOfTrailingZeros(left) * WIDTH;
            for (int lane = first; lane < Math.min(n, first + WIDTH); lane++) {
                if (!(lanes.next[lane] < lanes.stop[lane] && lanes.threshold[lane] < total[lane])) {
                    due[count++] = lane;
                }
            }
        }
        return count;
    }

    @Override
    public void move(double[] threshold, double[] below, double[] above, double[] from, double[] to, int n) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector moved = zero.blend(one, chosen(threshold, below, above, i));
            load(from, i).sub(moved).intoArray(from, i);
            load(to, i).add(moved).intoArray(to, i);
        }
    }

    @Override
    public void add(double[] threshold, double[] below, double[] above, double[] count, double delta, int n) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector change = DoubleVector.broadcast(DOUBLES, delta);
        for (int i = 0; i < n; i += WIDTH) {
            load(count, i)
                    .add(zero.blend(change, chosen(threshold, below, above, i)))
                    .intoArray(count, i);
        }
    }

    private static VectorMask<Double> chosen(double[] threshold, double[] below, double[] above, int i) {
        DoubleVector where = load(threshold, i);
        return load(below, i).compare(VectorOperators.LE, where).and(where.lt(load(above, i)));
    }

    @Override
    public void uniform(long[][] state, double[] result, int n) {
        long[] w0 = state[0];
        long[] w1 = state[1];
        long[] w2 = state[2];
        long[] w3 = state[3];
        for (int i = 0; i < n; i += WIDTH) {
            LongVector s0 = LongVector.fromArray(LONGS, w0, i);
            LongVector s1 = LongVector.fromArray(LONGS, w1, i);
            LongVector s2 = LongVector.fromArray(LONGS, w2, i).lanewise(XOR, s0);
            LongVector s3 = LongVector.fromArray(LONGS, w3, i);
            LongVector sum = s0.add(s3);
            LongVector bits = sum.lanewise(LSHL, 23).or(sum.lanewise(LSHR, 41)).add(s0);
            bits.lanewise(LSHR, 12)
                    .or(Xoshiro.ONE_BITS)
                    .reinterpretAsDoubles()
                    .sub(Xoshiro.ALMOST_ONE)
                    .intoArray(result, i);
            s3 = s3.lanewise(XOR, s1);
            s0.lanewise(XOR, s3).intoArray(w0, i);
            s1.lanewise(XOR, s2).intoArray(w1, i);
            s2.lanewise(XOR, s1.lanewise(LSHL, 17)).intoArray(w2, i);
            s3.lanewise(LSHL, 45).or(s3.lanewise(LSHR, 19)).intoArray(w3, i);
        }
    }

    @Override
    public void negativeLog(double[] values, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            LongVector bits = load(values, i).reinterpretAsLongs();
            LongVector biased = bits.add(PortableLog.CARRY_AT_SQRT2).lanewise(LSHR, 52);
            DoubleVector exponent =
                    biased.or(TWO_TO_52_BITS).reinterpretAsDoubles().sub(0x1p52 + 1023);
            DoubleVector m =
                    bits.sub(biased.lanewise(LSHL, 52)).add(Xoshiro.ONE_BITS).reinterpretAsDoubles();
            DoubleVector s = m.sub(1.0).div(m.add(1.0));
            DoubleVector z = s.mul(s);
            DoubleVector tail = z.mul(2.0 / 17)
                    .add(2.0 / 15)
                    .mul(z)
                    .add(2.0 / 13)
                    .mul(z)
                    .add(2.0 / 11)
                    .mul(z)
                    .add(2.0 / 9);
            DoubleVector series = tail.mul(z)
                    .add(2.0 / 7)
                    .mul(z)
                    .add(2.0 / 5)
                    .mul(z)
                    .add(2.0 / 3)
                    .mul(z)
                    .add(2.0);
            exponent.mul(-PortableLog.LN2).sub(s.mul(series)).intoArray(values, i);
        }
    }

    private static DoubleVector load(double[] column, int i) {
        return DoubleVector.fromArray(DOUBLES, column, i);
    }
}
