package io.epiloop.analysis.internal.study;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.SinCos;

/**
 * MT19937 (Matsumoto and Nishimura 1998, with their seeding of 2002). It gives the numbers of Hipparchus's generator of that name,
 * which has no way to read or set its state.
 */
final class MersenneTwister {
    private static final int WORDS = 624;
    private static final int MIDDLE = 397;

    /** The last 624 terms of the recurrence, as a ring. */
    private final int[] words;

    private int oldest;

    MersenneTwister(List<Integer> state) {
        words = state.stream().mapToInt(word -> word).toArray();
    }

    /** The authors' {@code init_by_array}, with the two halves of the seed as the key. */
    MersenneTwister(long seed) {
        int[] key = {(int) (seed >>> 32), (int) seed};
        words = new int[WORDS];
        words[0] = 19650218;
        for (int i = 1; i < WORDS; i++) {
            words[i] = 1812433253 * foldedBefore(i) + i;
        }
        for (int pass = 0; pass < 2 * WORDS - 1; pass++) {
            int i = 1 + pass % (WORDS - 1);
            words[i] = pass < WORDS
                    ? (words[i] ^ (1664525 * foldedBefore(i))) + key[pass % 2] + pass % 2
                    : (words[i] ^ (1566083941 * foldedBefore(i))) - i;
            if (i == WORDS - 1) {
                words[0] = words[i];
            }
        }
        words[0] = Integer.MIN_VALUE;
    }

    private int foldedBefore(int i) {
        return words[i - 1] ^ (words[i - 1] >>> 30);
    }

    List<Integer> state() {
        return IntStream.range(0, WORDS)
                .mapToObj(i -> words[(oldest + i) % WORDS])
                .toList();
    }

    int nextInt() {
        int joined = (words[oldest] & Integer.MIN_VALUE) | (words[(oldest + 1) % WORDS] & Integer.MAX_VALUE);
        int word = words[(oldest + MIDDLE) % WORDS] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
        words[oldest] = word;
        oldest = (oldest + 1) % WORDS;
        word ^= word >>> 11;
        word ^= (word << 7) & 0x9d2c5680;
        word ^= (word << 15) & 0xefc60000;
        return word ^ (word >>> 18);
    }

    /** An even number of standard normal deviates, by the Box–Muller transform. */
    double[] normals(int count) {
        double[] normals = new double[count];
        for (int i = 0; i < count; i += 2) {
            SinCos angle = FastMath.sinCos(2 * Math.PI * uniform());
            double radius = Math.sqrt(-2 * FastMath.log(uniform()));
            normals[i] = radius * angle.cos();
            normals[i + 1] = radius * angle.sin();
        }
        return normals;
    }

    /** Has 52 random bits: the top 26 of each of two words. */
    private double uniform() {
        int upper = nextInt() >>> 6;
        int lower = nextInt() >>> 6;
        return (double) (((long) upper << 26) | lower) * 0x1p-52;
    }
}
