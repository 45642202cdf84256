package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.expression.Op;

/** Remembers powers. A model such as {@code I^alpha} asks for those of the same few counts again and again, and each takes as long as ten draws. */
final class RecentPowers {
    private static final int BITS = 14;

    /** For each place, the bits of the base, the exponent and the power. At first, each says that 0 to the power 0 is 1. */
    private final long[] entries = new long[3 << BITS];

    private final int[] missing = new int[StepKernels.BLOCK];

    RecentPowers() {
        for (int place = 0; place < entries.length; place += 3) {
            entries[place + 2] = Double.doubleToRawLongBits(1);
        }
    }

    void apply(ColumnProgram.Apply power, double[] cells, int lanes) {
        int count = lookUp(cells, power.a(), power.b(), power.result(), lanes);
        for (int i = 0; i < count; i++) {
            int lane = missing[i];
            cells[power.result() + lane] = compute(cells[power.a() + lane], cells[power.b() + lane]);
        }
    }

    /** Lists the lanes whose power is not known, and returns their number. A call within this loop would slow all of it. */
    private int lookUp(double[] cells, int bases, int exponents, int results, int lanes) {
        int count = 0;
        for (int lane = 0; lane < lanes; lane++) {
            double base = cells[bases + lane];
            long exponent = Double.doubleToRawLongBits(cells[exponents + lane]);
            int place = place(base, exponent);
            cells[results + lane] = Double.longBitsToDouble(entries[place + 2]);
            if (!holds(place, base, exponent)) {
                missing[count++] = lane;
            }
        }
        return count;
    }

    private double compute(double base, double exponent) {
        long bits = Double.doubleToRawLongBits(exponent);
        int place = place(base, bits);
        if (!holds(place, base, bits)) {
            entries[place] = Double.doubleToRawLongBits(base);
            entries[place + 1] = bits;
            entries[place + 2] = Double.doubleToRawLongBits(Op.POWER.apply(base, exponent, 0));
        }
        return Double.longBitsToDouble(entries[place + 2]);
    }

    private boolean holds(int place, double base, long exponent) {
        return ((entries[place] ^ Double.doubleToRawLongBits(base)) | (entries[place + 1] ^ exponent)) == 0;
    }

    /** Neighbouring counts lie side by side, which keeps them in the cache. The base's fraction says where their run begins. */
    private static int place(double base, long exponent) {
        long fixed = Double.doubleToRawLongBits(base + 0x1p28);
        int start = ((((int) fixed & 0xffffff) + (int) (exponent >>> 24)) * 0x9e3779b9) >>> (32 - BITS);
        return 3 * ((start + (int) (fixed >>> 24)) & ((1 << BITS) - 1));
    }
}
