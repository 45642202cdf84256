package io.epiloop.analysis.internal.study;

import org.hipparchus.util.FastMath;

/** The constants of {@link CmaEs} for a given dimension n. Each comment gives the symbol in Hansen's tutorial. */
final class CmaEsParameters {
    /** λ: twice the usual size, because the outcomes are noisy. */
    final int populationSize;

    /** w: the weights of the better half of a generation, best first. They add up to 1. */
    final double[] weights;

    /** μ_eff: the number of equal weights that would give the mean the same variance. */
    final double effectiveParents;

    /** c_σ and c_c: how fast the two evolution paths forget. */
    final double stepSizePathRate;

    final double covariancePathRate;

    /** d_σ */
    final double stepSizeDamping;

    /** c_1 and c_μ: how fast the covariance learns from its path and from the parents. */
    final double rankOneRate;

    final double rankMuRate;

    /** The most that the covariance unlearns from the worse half of a generation. */
    final double negativeRate;

    /** E‖N(0, I)‖ */
    final double expectedNorm;

    CmaEsParameters(int dimension) {
        double n = dimension;
        populationSize = 2 * (4 + (int) (3 * StrictMath.log(n + 1)));
        weights = new double[populationSize / 2];
        double sum = 0;
        double sumOfSquares = 0;
        for (int k = 0; k < weights.length; k++) {
            weights[k] = FastMath.log(weights.length + 0.5) - FastMath.log(k + 1.0);
            sum += weights[k];
            sumOfSquares += weights[k] * weights[k];
        }
        for (int k = 0; k < weights.length; k++) {
            weights[k] *= 1 / sum;
        }
        double parents = sum * sum / sumOfSquares;
        effectiveParents = parents;
        stepSizePathRate = (parents + 2) / (n + parents + 3);
        covariancePathRate = (4 + parents / n) / (n + 4 + 2 * parents / n);
        // Hansen's code lowers the damping for runs with few generations. This is its factor for 2³¹ − 1 of them.
        double longRunFactor = 1 - n / (1e-6 + Integer.MAX_VALUE);
        stepSizeDamping =
                (1 + 2 * Math.max(0, Math.sqrt((parents - 1) / (n + 1)) - 1)) * longRunFactor + stepSizePathRate;
        rankOneRate = 2 / ((n + 1.3) * (n + 1.3) + parents);
        rankMuRate = Math.min(1 - rankOneRate, 2 * (parents - 2 + 1 / parents) / ((n + 2) * (n + 2) + parents));
        negativeRate = (1 - rankMuRate) * 0.25 * parents / (FastMath.pow(n + 2, 1.5) + 2 * parents);
        expectedNorm = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
    }
}
