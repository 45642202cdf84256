package io.epiloop.engine.random;

/**
 * Log-probabilities in the saddle-point form of Loader ("Fast and accurate computation of binomial probabilities",
 * 2000). The textbook form subtracts terms of size k·log k and has no digits left when k is in the trillions.
 */
final class SaddlePoint {
    private static final double[] SMALL_STIRLING_ERRORS = new double[16];

    static {
        double logFactorial = 0;
        for (int k = 1; k < SMALL_STIRLING_ERRORS.length; k++) {
            logFactorial += StrictMath.log(k);
            SMALL_STIRLING_ERRORS[k] = logFactorial - (k * StrictMath.log(k) - k + StrictMath.log(2 * Math.PI * k) / 2);
        }
    }

    private SaddlePoint() {}

    static double logPoisson(double k, double mean) {
        return k == 0 ? -mean : -stirlingError(k) - deviance(k, mean) - PortableLog.log(2 * Math.PI * k) / 2;
    }

    /** A binomial is two Poisson counts given their sum. */
    static double logBinomial(double k, double n, double p) {
        return logPoisson(k, n * p) + logPoisson(n - k, n - n * p) - logPoisson(n, n);
    }

    /** log k! less Stirling's approximation of it. */
    private static double stirlingError(double k) {
        if (k < SMALL_STIRLING_ERRORS.length) {
            return SMALL_STIRLING_ERRORS[(int) k];
        }
        double r = 1 / (k * k);
        return (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - r / 1680) * r) * r) / k;
    }

    /** k·log(k/mean) + mean − k. */
    private static double deviance(double k, double mean) {
        double v = (k - mean) / (k + mean);
        if (Math.abs(v) > 0.01) {
            return k * PortableLog.log(k / mean) + mean - k;
        }
        double z = v * v;
        return (k - mean) * v + 2 * k * v * z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z / 9)));
    }
}
