package io.epiloop.engine.random;

/**
 * Poisson variates for means from 0 to 1e15: inversion below 10, and above that PTRS (Hörmann, "The transformed
 * rejection method for generating Poisson random variables", 1993). Commons RNG's samplers stop at 2^30 and use
 * {@link Math#log}, which may differ between machines.
 */
public final class Poisson {
    private Poisson() {}

    public static double sample(Xoshiro random, double mean) {
        return mean < 10 ? invert(random, mean) : reject(random, mean);
    }

    /** The least k with P(X ≤ k) ≥ u, for u strictly between 0 and 1. */
    public static double quantile(double mean, double u) {
        return DiscreteQuantile.poisson(mean).at(u);
    }

    private static double invert(Xoshiro random, double mean) {
        double u = random.uniform();
        // exp(−mean) ≥ 1 − mean, which spares most small means the exponential.
        if (u <= 1 - mean) {
            return 0;
        }
        double probability = StrictMath.exp(-mean);
        int k = 0;
        while (u > probability && probability > 0x1p-70) {
            u -= probability;
            probability *= mean / ++k;
        }
        return k;
    }

    private static double reject(Xoshiro random, double mean) {
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        double squeeze = 0.9277 - 3.6224 / (b - 2);
        while (true) {
            double u = random.uniform() - 0.5;
            double v = random.uniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze) {
                return k;
            }
            if (k >= 0 && (edge >= 0.013 || v <= edge)) {
                double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
                if (PortableLog.log(v * hat) <= SaddlePoint.logPoisson(k, mean)) {
                    return k;
                }
            }
        }
    }
}
