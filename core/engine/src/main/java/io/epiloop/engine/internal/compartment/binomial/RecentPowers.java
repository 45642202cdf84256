package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.expression.Op;

/** Remembers powers. A model such as {@code I^alpha} asks for those of the same few counts again and again, and each takes as long as ten draws. */
final class RecentPowers {
    private static final int BITS = 12;

    /** For each place: the base, the exponent and the power. */
    private final double[] entries = new double[3 << BITS];

    void apply(ColumnProgram.Apply power, double[] cells, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            double base = cells[power.a() + lane];
            double exponent = cells[power.b() + lane];
            int place = 3
                    * (int) (SplitMix.key(Double.doubleToRawLongBits(base), Double.doubleToRawLongBits(exponent))
                            >>> (64 - BITS));
            // The two zeros are equal, and their powers may not be.
            if (entries[place] != base || entries[place + 1] != exponent || base == 0) {
                entries[place] = base;
                entries[place + 1] = exponent;
                entries[place + 2] = Op.POWER.apply(base, exponent, 0);
            }
            cells[power.result() + lane] = entries[place + 2];
        }
    }
}
