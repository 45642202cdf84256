package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.engine.random.Xoshiro;

/**
 * The one uniform number of a transition in one step of one replicate. It is a pure function of two keys, so a variant
 * that has taken another course, or has further transitions, still meets the same numbers.
 *
 * <p>Its first 23 bits come from four rounds of 32-bit multiplication, with the constants of Wellons's "triple32",
 * which vector registers do cheaply. Nearly every draw is decided by them. The other 29 come from SplitMix64.
 */
final class KeyedUniform {
    static final int FIRST_FACTOR = 0xed5ad4bb;
    static final int SECOND_FACTOR = 0xac4c1b51;
    static final int THIRD_FACTOR = 0x31848bab;

    private static final long LEADING_BITS = -1L << 41;

    private KeyedUniform() {}

    /** One transition may be written out as several, such as one for each stage; they are told apart by their order. */
    static long ofTransition(String name, int order) {
        return SplitMix.key(name.chars().asLongStream().reduce(0, SplitMix::key), order + 1L);
    }

    /** Strictly between 0 and 1. */
    static double of(long stepKey, long transitionKey) {
        int bits = (int) stepKey + (int) transitionKey;
        bits = (bits ^ (bits >>> 16)) * THIRD_FACTOR + ((int) (stepKey >>> 32) ^ (int) (transitionKey >>> 32));
        bits = (bits ^ (bits >>> 17)) * FIRST_FACTOR;
        bits = (bits ^ (bits >>> 11)) * SECOND_FACTOR;
        bits = (bits ^ (bits >>> 15)) * THIRD_FACTOR;
        return SplitMix.uniform(
                (((long) bits << 32) & LEADING_BITS) | (Xoshiro.mix(stepKey + transitionKey) & ~LEADING_BITS));
    }
}
