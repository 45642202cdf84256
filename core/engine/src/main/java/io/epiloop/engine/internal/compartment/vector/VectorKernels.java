package io.epiloop.engine.internal.compartment.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import io.epiloop.expression.Op;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Kernels} on the Vector API. The loops are small and pass no vector to a helper on purpose: one that outgrows the
 * compiler's inlining budget allocates its vectors and runs many times slower.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final int WIDTH = DOUBLES.length();

    /** Four vectors go through the transitions together, so that their additions overlap. */
    private static final int BLOCK = 4 * WIDTH;

    private static final long INFINITY_BITS = 0x7ff0000000000000L;
    private static final long TOP_TWO_BITS = 3L << 62;

    @Override
    public int width() {
        return WIDTH;
    }

    @Override
    public void apply(Op op, double[] cells, int a, int b, int c, int result, int n) {
        switch (op) {
            case ADD -> sum(cells, a, b, result, n);
            case SUBTRACT -> difference(cells, a, b, result, n);
            case MULTIPLY -> product(cells, a, b, result, n);
            case DIVIDE -> quotient(cells, a, b, result, n);
            case POWER, EXP, LOG, SIN, COS -> costly(op, cells, a, b, result, n);
            default -> {
                for (int i = 0; i < n; i++) {
                    cells[result + i] = op.apply(cells[a + i], cells[b + i], cells[c + i]);
                }
            }
        }
    }

    /** A function of the time or of a lever often has the same arguments in neighbouring lanes. */
    private static void costly(Op op, double[] cells, int a, int b, int result, int n) {
        double first = Double.NaN;
        double second = Double.NaN;
        double value = Double.NaN;
        for (int i = 0; i < n; i++) {
            if (cells[a + i] != first || cells[b + i] != second || first == 0) {
                first = cells[a + i];
                second = cells[b + i];
                value = op.apply(first, second, 0);
            }
            cells[result + i] = value;
        }
    }

    private static void sum(double[] cells, int a, int b, int result, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            fromArray(DOUBLES, cells, a + i)
                    .add(fromArray(DOUBLES, cells, b + i))
                    .intoArray(cells, result + i);
        }
    }

    private static void difference(double[] cells, int a, int b, int result, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            fromArray(DOUBLES, cells, a + i)
                    .sub(fromArray(DOUBLES, cells, b + i))
                    .intoArray(cells, result + i);
        }
    }

    private static void product(double[] cells, int a, int b, int result, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            fromArray(DOUBLES, cells, a + i)
                    .mul(fromArray(DOUBLES, cells, b + i))
                    .intoArray(cells, result + i);
        }
    }

    private static void quotient(double[] cells, int a, int b, int result, int n) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector dividend = fromArray(DOUBLES, cells, a + i);
            dividend.div(fromArray(DOUBLES, cells, b + i))
                    .blend(zero, dividend.eq(zero))
                    .intoArray(cells, result + i);
        }
    }

    @Override
    public void guard(double[] cells, int rate, int source, double tooFew, int result, int n) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector nan = DoubleVector.broadcast(DOUBLES, Double.NaN);
        DoubleVector limit = DoubleVector.broadcast(DOUBLES, tooFew);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector allowed =
                    zero.blend(fromArray(DOUBLES, cells, rate + i), limit.lt(fromArray(DOUBLES, cells, source + i)));
            allowed.blend(nan, allowed.lt(zero)).intoArray(cells, result + i);
        }
    }

    @Override
    public void choose(Lanes lanes, Products rates, int n) {
        int end = (rates.factors().length - 1) * BLOCK;
        for (int lane = 0; lane < n; lane += BLOCK) {
            addUp(lanes.cells, rates, lane, lanes.sums, lanes.total);
            count(lanes, lane, end);
        }
    }

    private static void addUp(double[] cells, Products rates, int lane, double[] sums, double[] total) {
        double[] factors = rates.factors();
        int[] firsts = rates.firsts();
        int[] seconds = rates.seconds();
        DoubleVector s0 = DoubleVector.zero(DOUBLES);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int j = 0; j < factors.length; j++) {
            DoubleVector k = DoubleVector.broadcast(DOUBLES, factors[j]);
            int a = firsts[j] + lane;
            int b = seconds[j] + lane;
            s0 = fromArray(DOUBLES, cells, a)
                    .mul(k)
                    .mul(fromArray(DOUBLES, cells, b))
                    .add(s0);
            s1 = fromArray(DOUBLES, cells, a + WIDTH)
                    .mul(k)
                    .mul(fromArray(DOUBLES, cells, b + WIDTH))
                    .add(s1);
            s2 = fromArray(DOUBLES, cells, a + 2 * WIDTH)
                    .mul(k)
                    .mul(fromArray(DOUBLES, cells, b + 2 * WIDTH))
                    .add(s2);
            s3 = fromArray(DOUBLES, cells, a + 3 * WIDTH)
                    .mul(k)
                    .mul(fromArray(DOUBLES, cells, b + 3 * WIDTH))
                    .add(s3);
            s0.intoArray(sums, j * BLOCK);
            s1.intoArray(sums, j * BLOCK + WIDTH);
            s2.intoArray(sums, j * BLOCK + 2 * WIDTH);
            s3.intoArray(sums, j * BLOCK + 3 * WIDTH);
        }
        s0.intoArray(total, lane);
        s1.intoArray(total, lane + WIDTH);
        s2.intoArray(total, lane + 2 * WIDTH);
        s3.intoArray(total, lane + 3 * WIDTH);
    }

    /** The sign bit of a difference stands in for a comparison, whose mask would cost more. */
    private static void count(Lanes lanes, int lane, int end) {
        double[] sums = lanes.sums;
        double[] draws = lanes.draws;
        int choice = Lanes.CHOICE + lane;
        double[] total = lanes.total;
        DoubleVector t0 = fromArray(DOUBLES, draws, choice).mul(fromArray(DOUBLES, total, lane));
        DoubleVector t1 = fromArray(DOUBLES, draws, choice + WIDTH).mul(fromArray(DOUBLES, total, lane + WIDTH));
        DoubleVector t2 =
                fromArray(DOUBLES, draws, choice + 2 * WIDTH).mul(fromArray(DOUBLES, total, lane + 2 * WIDTH));
        DoubleVector t3 =
                fromArray(DOUBLES, draws, choice + 3 * WIDTH).mul(fromArray(DOUBLES, total, lane + 3 * WIDTH));
        LongVector c0 = LongVector.zero(LONGS);
        LongVector c1 = c0;
        LongVector c2 = c0;
        LongVector c3 = c0;
        for (int at = 0; at < end; at += BLOCK) {
            c0 = t0.sub(fromArray(DOUBLES, sums, at))
                    .reinterpretAsLongs()
                    .lanewise(LSHR, 63)
                    .add(c0);
            c1 = t1.sub(fromArray(DOUBLES, sums, at + WIDTH))
                    .reinterpretAsLongs()
                    .lanewise(LSHR, 63)
                    .add(c1);
            c2 = t2.sub(fromArray(DOUBLES, sums, at + 2 * WIDTH))
                    .reinterpretAsLongs()
                    .lanewise(LSHR, 63)
                    .add(c2);
            c3 = t3.sub(fromArray(DOUBLES, sums, at + 3 * WIDTH))
                    .reinterpretAsLongs()
                    .lanewise(LSHR, 63)
                    .add(c3);
        }
        c0.intoArray(lanes.fromEnd, lane);
        c1.intoArray(lanes.fromEnd, lane + WIDTH);
        c2.intoArray(lanes.fromEnd, lane + 2 * WIDTH);
        c3.intoArray(lanes.fromEnd, lane + 3 * WIDTH);
    }

    @Override
    public void step(Lanes lanes, Steps steps, int n) {
        for (int lane = 0; lane < n; lane += BLOCK) {
            step(lanes.cells, lanes.fromEnd, steps, lane);
        }
    }

    /** Shifted to the top of a double, a transition's two bits read as 0, 2 or −2. */
    private static void step(double[] cells, long[] fromEnd, Steps steps, int lane) {
        int[] columns = steps.columns();
        long[] bits = steps.bits();
        LongVector c0 = LongVector.fromArray(LONGS, fromEnd, lane).lanewise(LSHL, 1);
        LongVector c1 = LongVector.fromArray(LONGS, fromEnd, lane + WIDTH).lanewise(LSHL, 1);
        LongVector c2 = LongVector.fromArray(LONGS, fromEnd, lane + 2 * WIDTH).lanewise(LSHL, 1);
        LongVector c3 = LongVector.fromArray(LONGS, fromEnd, lane + 3 * WIDTH).lanewise(LSHL, 1);
        for (int k = 0; k < columns.length; k++) {
            LongVector all = LongVector.broadcast(LONGS, bits[k]);
            int at = columns[k] + lane;
            all.lanewise(LSHL, c0)
                    .and(TOP_TWO_BITS)
                    .reinterpretAsDoubles()
                    .mul(0.5)
                    .add(fromArray(DOUBLES, cells, at))
                    .intoArray(cells, at);
            all.lanewise(LSHL, c1)
                    .and(TOP_TWO_BITS)
                    .reinterpretAsDoubles()
                    .mul(0.5)
                    .add(fromArray(DOUBLES, cells, at + WIDTH))
                    .intoArray(cells, at + WIDTH);
            all.lanewise(LSHL, c2)
                    .and(TOP_TWO_BITS)
                    .reinterpretAsDoubles()
                    .mul(0.5)
                    .add(fromArray(DOUBLES, cells, at + 2 * WIDTH))
                    .intoArray(cells, at + 2 * WIDTH);
            all.lanewise(LSHL, c3)
                    .and(TOP_TWO_BITS)
                    .reinterpretAsDoubles()
                    .mul(0.5)
                    .add(fromArray(DOUBLES, cells, at + 3 * WIDTH))
                    .intoArray(cells, at + 3 * WIDTH);
        }
    }

    @Override
    public long schedule(Lanes lanes, int doubts, int n) {
        double[] clock = lanes.clock;
        double[] budget = lanes.draws;
        double[] total = lanes.total;
        double[] next = lanes.next;
        double[] stop = lanes.stop;
        long due = 0;
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector sum = fromArray(DOUBLES, total, i);
            DoubleVector when = fromArray(DOUBLES, budget, i)
                    .div(sum)
                    .add(fromArray(DOUBLES, clock, i).add(sum.sub(sum)))
                    .add(LongVector.fromArray(LONGS, lanes.fromEnd, i)
                            .sub(doubts)
                            .lanewise(LSHR, 63)
                            .neg()
                            .and(INFINITY_BITS)
                            .reinterpretAsDoubles());
            when.intoArray(next, i);
            due |= (when.lt(fromArray(DOUBLES, stop, i)).allTrue() ? 0L : 1L) << (i / WIDTH);
        }
        return due;
    }

    @Override
    public void draw(long[] from, long[] to, double[] values, Draws at, int n, int rows) {
        VectorDraws.draw(from, to, values, at, n, rows);
    }
}
