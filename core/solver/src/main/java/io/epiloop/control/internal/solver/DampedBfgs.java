package io.epiloop.control.internal.solver;

/**
 * The BFGS estimate of a Hessian, with Powell's damping, which keeps it positive definite where the true curvature is
 * not. The estimate is a plain matrix, so that a search can save it.
 */
public final class DampedBfgs {
    /** One update leaves at least this share of the curvature along its step. */
    private static final double LEAST_SHARE = 0.2;

    private DampedBfgs() {}

    /** A multiple of the identity. */
    public static double[][] initial(int variables, double curvature) {
        double[][] hessian = new double[variables][variables];
        for (int i = 0; i < variables; i++) {
            hessian[i][i] = curvature;
        }
        return hessian;
    }

    /** Updates the estimate in place, from a step and the change in the Lagrangian's gradient over that step. */
    public static void update(double[][] hessian, double[] step, double[] gradientChange) {
        int n = step.length;
        double[] expected = new double[n];
        for (int i = 0; i < n; i++) {
            Linearisation.addScaled(expected, step[i], hessian[i]);
        }
        double before = Linearisation.dot(step, expected);
        double seen = Linearisation.dot(step, gradientChange);
        if (!(before > 0) || !Double.isFinite(seen)) {
            return;
        }
        double trust = seen >= LEAST_SHARE * before ? 1 : (1 - LEAST_SHARE) * before / (before - seen);
        double[] change = new double[n];
        for (int i = 0; i < n; i++) {
            change[i] = trust * gradientChange[i] + (1 - trust) * expected[i];
        }
        double after = Linearisation.dot(step, change);
        for (int i = 0; i < n; i++) {
            Linearisation.addScaled(hessian[i], change[i] / after, change);
            Linearisation.addScaled(hessian[i], -expected[i] / before, expected);
        }
    }
}
