package io.epiloop.control.internal.solver;

/**
 * A problem's values and first derivatives at one point. A constraint is kept if its value is 0 or less.
 *
 * @param jacobian by constraint, then variable
 */
public record Linearisation(double objective, double[] constraints, double[] gradient, double[][] jacobian) {
    /** For a point at which only the values are wanted. */
    public static Linearisation ofValues(double objective, double[] constraints) {
        return new Linearisation(objective, constraints, new double[0], new double[0][]);
    }

    public boolean hasDerivatives() {
        return gradient.length > 0;
    }

    /** The largest value of a constraint, or 0 if all are kept. */
    public double violation() {
        double worst = 0;
        for (double value : constraints) {
            worst = Math.max(worst, value);
        }
        return worst;
    }

    /** The objective, plus each constraint's excess over 0 times its weight. */
    public double merit(double[] weights) {
        double merit = objective;
        for (int i = 0; i < constraints.length; i++) {
            merit += weights[i] * Math.max(0, constraints[i]);
        }
        return merit;
    }

    /** The {@link #merit} after a step, if the problem were linear. */
    public double meritAfter(double[] step, double[] weights) {
        double merit = objective + dot(gradient, step);
        for (int i = 0; i < constraints.length; i++) {
            merit += weights[i] * Math.max(0, constraints[i] + dot(jacobian[i], step));
        }
        return merit;
    }

    public double[] lagrangianGradient(double[] multipliers) {
        double[] sum = gradient.clone();
        for (int i = 0; i < multipliers.length; i++) {
            if (multipliers[i] != 0) {
                addScaled(sum, multipliers[i], jacobian[i]);
            }
        }
        return sum;
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static void addScaled(double[] sum, double factor, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }
}
