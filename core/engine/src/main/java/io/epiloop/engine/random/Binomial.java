package io.epiloop.engine.random;

/**
 * Binomial variates for up to 1e15 trials: inversion for a mean below 10, and above that BTRS (Hörmann, "The
 * generation of binomial random variates", 1993). Commons RNG's sampler counts trials in 32 bits.
 */
public final class Binomial {
    private Binomial() {}

    public static double sample(Xoshiro random, double n, double p) {
        if (p > 0.5) {
            return n - sample(random, n, 1 - p);
        }
        if (n == 0 || p == 0) {
            return 0;
        }
        return n * p < 10 ? invert(random, n, p) : reject(random, n, p);
    }

    /** The least k with P(X ≤ k) ≥ u, for u strictly between 0 and 1. */
    public static double quantile(double n, double p, double u) {
        return p > 0.5
                ? n - DiscreteQuantile.binomial(n, 1 - p).at(1 - u)
                : DiscreteQuantile.binomial(n, p).at(u);
    }

    private static double invert(Xoshiro random, double n, double p) {
        double u = random.uniform();
        double probability = StrictMath.exp(n * StrictMath.log1p(-p));
        double k = 0;
        while (u > probability && k < n && probability > 0x1p-70) {
            u -= probability;
            probability *= (n - k) / (k + 1) * (p / (1 - p));
            k++;
        }
        return k;
    }

    private static double reject(Xoshiro random, double n, double p) {
        double sd = Math.sqrt(n * p * (1 - p));
        double b = 1.15 + 2.53 * sd;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        while (true) {
            double u = random.uniform() - 0.5;
            double v = random.uniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + n * p + 0.5);
            if (k < 0 || k > n) {
                continue;
            }
            if (edge >= 0.07 && v <= 0.92 - 4.2 / b) {
                return k;
            }
            double hat = (2.83 + 5.1 / b) * sd / (a / (edge * edge) + b);
            double mode = Math.floor((n + 1) * p);
            if (PortableLog.log(v * hat) <= SaddlePoint.logBinomial(k, n, p) - SaddlePoint.logBinomial(mode, n, p)) {
                return k;
            }
        }
    }
}
