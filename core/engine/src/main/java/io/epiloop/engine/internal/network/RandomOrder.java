package io.epiloop.engine.internal.network;

import io.epiloop.engine.random.SplitMix;

/**
 * A random order of the numbers below a size, as a pure function of its key, which takes no memory. It is a Feistel cipher over the next
 * power of two, applied until the result is in range (Black and Rogaway, "Ciphers with arbitrary finite domains", 2002).
 */
public record RandomOrder(int size, long key) {
    private static final int ROUNDS = 6;

    public int at(int position) {
        int bits = Math.max(2, 32 - Integer.numberOfLeadingZeros(size - 1));
        int lowMask = (1 << (bits / 2)) - 1;
        int highMask = ((1 << bits) - 1) ^ lowMask;
        int value = position;
        do {
            for (int round = 0; round < ROUNDS; round += 2) {
                value ^= (int) SplitMix.key(key + round, value & lowMask) & highMask;
                value ^= (int) SplitMix.key(key + round + 1, value & highMask) & lowMask;
            }
        } while (value >= size);
        return value;
    }
}
