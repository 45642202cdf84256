package io.epiloop.engine.network;

import io.epiloop.engine.random.SplitMix;

/** The keys of a replicate's random numbers. All are hashes of what they are about, so variants share them for as long as they can. */
record Keys(long replicate) {
    /** The order is part of every result and never changes. */
    enum Use {
        SEEDING,
        IMPORTS,
        STAGES,
        ATTEMPTS,
        LUCK,
        CONTACTS,
        COMPLIANCE,
        TEST,
        SAMPLING,
        FINDING
    }

    long of(Use use, long subject) {
        return SplitMix.key(SplitMix.key(replicate, use.ordinal()), subject);
    }

    double uniform(Use use, long subject) {
        return SplitMix.uniform(of(use, subject));
    }

    static long pair(int one, int other) {
        return ((long) one << 32) | other;
    }
}
