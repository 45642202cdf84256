package io.epiloop.engine.network;

import io.epiloop.engine.random.SplitMix;

/** The keys of a replicate's random numbers. All are hashes of what they are about, so variants share them for as long as they can. */
final class Keys {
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

    /** Who complies is a trait of each person, and outlasts a change of streams. */
    private final long original;

    private long current;

    Keys(long replicate) {
        original = replicate;
        current = replicate;
    }

    Keys copy() {
        Keys copy = new Keys(original);
        copy.current = current;
        return copy;
    }

    void renew(long replicate) {
        current = replicate;
    }

    long of(Use use) {
        return SplitMix.key(use == Use.COMPLIANCE ? original : current, use.ordinal());
    }

    long of(Use use, long subject) {
        return SplitMix.key(of(use), subject);
    }

    double uniform(Use use, long subject) {
        return SplitMix.uniform(of(use, subject));
    }

    static long pair(int one, int other) {
        return ((long) one << 32) | other;
    }
}
