package io.epiloop.engine.random;

/**
 * The SplitMix64 generator (Steele, Lea and Flood, "Fast splittable pseudorandom number generators", 2014), for the
 * many short streams that are keyed by a person, an edge or a day. Starting one costs a single hash. Its variates use
 * no function that may differ between machines, which rules out those of Commons RNG.
 */
public final class SplitMix {
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    private long state;

    /** The key of one part of what a key stands for. */
    public static long key(long key, long part) {
        return Xoshiro.mix(key + GOLDEN * part);
    }

    /** One uniform number, strictly between 0 and 1, as a pure function of its key. */
    public static double uniform(long key) {
        return Double.longBitsToDouble((key >>> 12) | Xoshiro.ONE_BITS) - Xoshiro.ALMOST_ONE;
    }

    /** Starts over as the stream of a key. */
    public SplitMix at(long key) {
        state = key;
        return this;
    }

    /** One that gives the same numbers from here on. */
    public SplitMix copy() {
        return new SplitMix().at(state);
    }

    public double uniform() {
        state += GOLDEN;
        return uniform(Xoshiro.mix(state));
    }

    /** From 0 to bound − 1. */
    public int below(int bound) {
        return (int) (uniform() * bound);
    }

    public double exponential() {
        return -PortableLog.log(uniform());
    }

    /** By Marsaglia's polar method. */
    public double normal() {
        while (true) {
            double x = 2 * uniform() - 1;
            double y = 2 * uniform() - 1;
            double square = x * x + y * y;
            if (square < 1) {
                return x * Math.sqrt(-2 * PortableLog.log(square) / square);
            }
        }
    }

    /** With scale 1 (Marsaglia and Tsang, "A simple method for generating gamma variables", 2000). */
    public double gamma(double shape) {
        if (shape <= 1) {
            return shape == 1 ? exponential() : gamma(shape + 1) * StrictMath.pow(uniform(), 1 / shape);
        }
        double d = shape - 1.0 / 3;
        while (true) {
            double x = normal();
            double root = 1 + x / Math.sqrt(9 * d);
            double v = root * root * root;
            if (root > 0 && PortableLog.log(uniform()) < x * x / 2 + d * (1 - v + PortableLog.log(v))) {
                return d * v;
            }
        }
    }
}
