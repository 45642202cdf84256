package io.epiloop.support.internal;

import java.util.ArrayList;
import java.util.List;

/** Unwraps a failure. */
public final class Causes {
    /** A chain of causes may be a circle. */
    private static final int MOST = 32;

    private Causes() {}

    /** The failure itself, then its cause, and so on. */
    public static List<Throwable> of(Throwable failure) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable cause = failure; cause != null && chain.size() < MOST; cause = cause.getCause()) {
            chain.add(cause);
        }
        return chain;
    }

    public static Throwable innermost(Throwable failure) {
        List<Throwable> chain = of(failure);
        return chain.get(chain.size() - 1);
    }
}
