package io.epiloop.analysis.internal.chart;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Writes a column of numbers, rounded to some significant digits, in one or two characters each. packed.js reads it.
 *
 * <p>The column's unit is the largest power of ten that divides all its rounded values. A value's <em>rank</em> is its place
 * among the multiples of that unit that have no more digits than allowed: with 3 digits and a unit of 1, the values 999, 1000
 * and 1010 have the ranks 999, 1000 and 1001. A smooth curve has small steps in rank, whatever its size.
 *
 * <p>The text is a sequence of whole numbers, in base-64 digits of five bits each, lowest first; the sixth bit says that
 * another digit follows. Signed numbers are zigzagged: 0, -1, 1, -2 become 0, 1, 2, 3. First comes the unit's exponent. Then 0 is
 * a value that is not finite, 1 and n repeat the last rank n times, and any other number is 1 more than a step in rank.
 *
 * <p>A general compressor would do no better on such short columns, and its bytes may differ between machines.
 */
final class PackedNumbers {
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    /** The exponent of {@code POWERS[0]}. */
    private static final int LOWEST = -307;

    private static final double[] POWERS = IntStream.rangeClosed(LOWEST, 308)
            .mapToDouble(exponent -> Double.parseDouble("1e" + exponent))
            .toArray();

    /** Anything smaller is written as 0, because the power of its last digit would lose precision. */
    private static final double SMALLEST = 1e-300;

    private PackedNumbers() {}

    static void append(StringBuilder text, double[] values, int digits) {
        long limit = (long) POWERS[digits - LOWEST];
        long[] mantissas = new long[values.length];
        int[] exponents = new int[values.length];
        int unit = Integer.MAX_VALUE;
        for (int i = 0; i < values.length; i++) {
            double size = Math.abs(values[i]);
            if (size >= SMALLEST && Double.isFinite(size)) {
                int found = Arrays.binarySearch(POWERS, size);
                exponents[i] = (found >= 0 ? found : -found - 2) + LOWEST - digits + 1;
                mantissas[i] = Math.round(size / POWERS[exponents[i] - LOWEST]);
                for (; mantissas[i] % 10 == 0; mantissas[i] /= 10) {
                    exponents[i]++;
                }
                unit = Math.min(unit, exponents[i]);
            }
        }
        unit = unit == Integer.MAX_VALUE ? 0 : unit;
        append(text, zigzag(unit));
        long last = 0;
        int repeats = 0;
        for (int i = 0; i < values.length; i++) {
            boolean isFinite = Double.isFinite(values[i]);
            long rank = mantissas[i] == 0 ? 0 : rank(mantissas[i], exponents[i] - unit, limit);
            rank = values[i] < 0 ? -rank : rank;
            if (isFinite && rank == last) {
                repeats++;
                continue;
            }
            appendRepeats(text, repeats);
            repeats = 0;
            append(text, isFinite ? zigzag(rank - last) + 1 : 0);
            last = isFinite ? rank : last;
        }
        appendRepeats(text, repeats);
    }

    /** Of mantissa · 10^zeros units. Each power of ten from the limit upwards holds nine tenths of the limit in ranks. */
    private static long rank(long mantissa, int zeros, long limit) {
        for (; zeros > 0 && mantissa * 10 < limit; zeros--) {
            mantissa *= 10;
        }
        return mantissa + zeros * (limit - limit / 10);
    }

    private static void appendRepeats(StringBuilder text, int repeats) {
        if (repeats > 0) {
            append(text, 1);
            append(text, repeats);
        }
    }

    private static long zigzag(long number) {
        return (number << 1) ^ (number >> 63);
    }

    private static void append(StringBuilder text, long number) {
        for (; number >= 32; number >>= 5) {
            text.append(ALPHABET.charAt(32 + (int) (number & 31)));
        }
        text.append(ALPHABET.charAt((int) number));
    }
}
