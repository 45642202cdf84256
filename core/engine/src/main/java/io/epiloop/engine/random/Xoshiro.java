package io.epiloop.engine.random;

/**
 * The xoshiro256++ generator (Blackman and Vigna, "Scrambled linear pseudorandom number generators", 2021). It is
 * written out here because its state moves in and out of vector lanes.
 */
public final class Xoshiro {
    /** The bits of 1.0: with 52 random bits below them, a double in [1, 2). */
    public static final long ONE_BITS = 0x3ff0000000000000L;
    /** Subtracted from a double in [1, 2), this leaves one strictly between 0 and 1. */
    public static final double ALMOST_ONE = 1 - 0x1p-53;

    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    /** What a stream is for. The keys are part of every result and never change. */
    public enum Purpose {
        TRANSITIONS(1),
        MOVES(2),
        GRAPH(3),
        NETWORK(4),
        SIGNALS(5),
        PARAMETERS(6),
        PROCESSES(7);

        private final int key;

        Purpose(int key) {
            this.key = key;
        }
    }

    private long s0;
    private long s1;
    private long s2;
    private long s3;

    Xoshiro(long s0, long s1, long s2, long s3) {
        this.s0 = s0;
        this.s1 = s1;
        this.s2 = s2;
        this.s3 = s3;
    }

    /** The variant is not in the key, so variants share their random numbers. */
    public static Xoshiro stream(long seed, int replicate, Purpose purpose) {
        long key = mix(mix(mix(seed + GOLDEN) + GOLDEN * replicate) + GOLDEN * purpose.key);
        long second = key + GOLDEN;
        long third = second + GOLDEN;
        return new Xoshiro(mix(key), mix(second), mix(third), mix(third + GOLDEN));
    }

    /** One that gives the same numbers from here on. */
    public Xoshiro copy() {
        return new Xoshiro(s0, s1, s2, s3);
    }

    /** The finaliser of SplitMix64. */
    public static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    public long next() {
        long result = Long.rotateLeft(s0 + s3, 23) + s0;
        long shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = Long.rotateLeft(s3, 45);
        return result;
    }

    /** Passes over some numbers. */
    public void skip(int count) {
        for (int i = 0; i < count; i++) {
            next();
        }
    }

    /** Uniform, strictly between 0 and 1. */
    public double uniform() {
        return Double.longBitsToDouble((next() >>> 12) | ONE_BITS) - ALMOST_ONE;
    }

    /** Exponential with mean 1, and never 0. */
    public double exponential() {
        return -PortableLog.log(uniform());
    }

    /** Copies the state into one lane of four columns. */
    public void saveTo(long[][] columns, int lane) {
        columns[0][lane] = s0;
        columns[1][lane] = s1;
        columns[2][lane] = s2;
        columns[3][lane] = s3;
    }

    public void loadFrom(long[][] columns, int lane) {
        s0 = columns[0][lane];
        s1 = columns[1][lane];
        s2 = columns[2][lane];
        s3 = columns[3][lane];
    }

    /** As {@link #saveTo(long[][], int)}, with the columns one after another in one array. */
    public void saveTo(long[] columns, int lane) {
        int length = columns.length / 4;
        columns[lane] = s0;
        columns[length + lane] = s1;
        columns[2 * length + lane] = s2;
        columns[3 * length + lane] = s3;
    }

    public void loadFrom(long[] columns, int lane) {
        int length = columns.length / 4;
        s0 = columns[lane];
        s1 = columns[length + lane];
        s2 = columns[2 * length + lane];
        s3 = columns[3 * length + lane];
    }
}
