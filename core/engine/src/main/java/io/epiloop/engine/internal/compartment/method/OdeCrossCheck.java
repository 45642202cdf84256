package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.MethodMemory;
import io.epiloop.engine.internal.compartment.method.OdeSolver.Solution;
import org.jspecify.annotations.Nullable;

/** Compares one replicate's quick and careful solutions, and carries the careful one from stop to stop while they differ. */
final class OdeCrossCheck implements MethodMemory {
    /** The errors of many steps add up, so the quick pass is wrong only beyond this many times the tolerance. */
    private static final double TOLERANCES_ALLOWED = 1000;
    /** A count that has just left zero is soon swamped by what flows in, and its error with it. */
    private static final double SHARE_ALLOWED_ON_FIRST_RISE = 1e-4;

    private record Pair(double[] quick, double[] careful) {}

    private final double[] peaks;
    private boolean trustsQuickPass;
    private @Nullable Pair apart;

    OdeCrossCheck(int dimension, boolean trustsQuickPass) {
        this.peaks = new double[dimension];
        this.trustsQuickPass = trustsQuickPass;
    }

    @Override
    public OdeCrossCheck copy() {
        OdeCrossCheck copy = new OdeCrossCheck(peaks.length, trustsQuickPass);
        System.arraycopy(peaks, 0, copy.peaks, 0, peaks.length);
        copy.apart = apart;
        return copy;
    }

    boolean trustsQuickPass() {
        return trustsQuickPass;
    }

    void distrustQuickPass() {
        trustsQuickPass = false;
        apart = null;
    }

    /** Whether the two solutions differed at the last stop. */
    boolean isUnderWay() {
        return apart != null;
    }

    /** Where the careful pass starts, given the replicate's counts. One that an event has changed is taken as it is. */
    double[] start(double[] counts) {
        double[] start = counts.clone();
        for (int i = 0; i < start.length; i++) {
            peaks[i] = Math.max(peaks[i], counts[i]);
            if (apart != null && counts[i] == apart.quick()[i]) {
                start[i] = apart.careful()[i];
            }
        }
        return start;
    }

    /** The quick solution if it is right, and else the careful one, which may end earlier at an event. */
    Solution choose(Solution quick, Solution careful, OdeTolerance tolerance) {
        double share = Math.min(TOLERANCES_ALLOWED * tolerance.relative(), Math.max(1e-3, tolerance.relative()));
        boolean isWrong = quick.day() - careful.day() > share * Math.min(1, quick.day());
        boolean agree = true;
        for (int i = 0; i < peaks.length; i++) {
            double count = careful.counts()[i];
            double error = Math.abs(quick.counts()[i] - count);
            double allowed = count == 0
                    ? tolerance.absolute(0)
                    : count >= peaks[i] ? Math.min(tolerance.absolute(0), SHARE_ALLOWED_ON_FIRST_RISE * count) : 0;
            isWrong |= error > Math.max(allowed, share * count);
            agree &= error <= tolerance.relative() * count;
        }
        if (isWrong) {
            distrustQuickPass();
            return careful;
        }
        apart = agree ? null : new Pair(quick.counts(), careful.counts());
        return quick;
    }
}
