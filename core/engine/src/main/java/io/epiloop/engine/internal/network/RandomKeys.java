package io.epiloop.engine.internal.network;

import io.epiloop.engine.random.SplitMix;

/** The keys of a replicate's random numbers. Each is a hash of its use and its subject, such as a person or an edge, so variants share their random numbers even after they differ. */
public final class RandomKeys {
    /** The order is part of every result and never changes. */
    public enum Use {
        SEEDING,
        IMPORTS,
        STAGES,
        ATTEMPTS,
        LUCK,
        CONTACTS,
        COMPLIANCE,
        TEST,
        SAMPLING,
        FINDING,
        DISPERSION,
        SEVERITY,
        IMMUNITY,
        VACCINATION_ORDER,
        UPTAKE,
        PROTECTION
    }

    /** That of the traits of each person, which outlast a change of streams. */
    private final long original;

    private long current;

    public RandomKeys(long replicate) {
        original = replicate;
        current = replicate;
    }

    public RandomKeys copy() {
        RandomKeys copy = new RandomKeys(original);
        copy.current = current;
        return copy;
    }

    public void renew(long replicate) {
        current = replicate;
    }

    public long of(Use use) {
        return SplitMix.key(isTrait(use) ? original : current, use.ordinal());
    }

    private static boolean isTrait(Use use) {
        return use == Use.COMPLIANCE || use == Use.VACCINATION_ORDER || use == Use.UPTAKE || use == Use.PROTECTION;
    }

    public long of(Use use, long subject) {
        return SplitMix.key(of(use), subject);
    }

    public double uniform(Use use, long subject) {
        return SplitMix.uniform(of(use, subject));
    }

    public static long pair(int one, int other) {
        return ((long) one << 32) | other;
    }
}
