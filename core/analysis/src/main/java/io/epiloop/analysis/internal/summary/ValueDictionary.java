package io.epiloop.analysis.internal.summary;

import java.util.Arrays;

/** Numbers the first distinct values of a series, such as a lever's levels or the fractions of a count, in order of appearance. */
final class ValueDictionary {
    private static final int MOST_VALUES = 1024;

    private long[] values = new long[8];
    /** A hash table with linear probing, at most half full. An entry is a place plus 1, or 0 if it is free. */
    private short[] table = new short[2 * values.length];

    private int size;

    /** Adds the value if it is new. Returns −1 if there is no room for it. */
    int placeOf(double value) {
        long bits = Double.doubleToLongBits(value);
        int entry = entryOf(bits);
        if (table[entry] != 0 || size == MOST_VALUES) {
            return table[entry] - 1;
        }
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
            table = new short[2 * values.length];
            for (int place = 0; place < size; place++) {
                table[entryOf(values[place])] = (short) (place + 1);
            }
            entry = entryOf(bits);
        }
        values[size++] = bits;
        table[entry] = (short) size;
        return size - 1;
    }

    private int entryOf(long bits) {
        int mask = table.length - 1;
        int entry = (int) ((bits * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
        while (table[entry] != 0 && values[table[entry] - 1] != bits) {
            entry = (entry + 1) & mask;
        }
        return entry;
    }

    double[] values() {
        return Arrays.stream(values, 0, size)
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
    }
}
