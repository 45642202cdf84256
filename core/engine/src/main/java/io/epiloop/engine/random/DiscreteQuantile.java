package io.epiloop.engine.random;

import org.hipparchus.special.Erf;

/**
 * The quantile function of a binomial law with p ≤ ½, or of a Poisson law, which is the limit with p = 0: the least k
 * with P(X ≤ k) ≥ u. It is exact but for the rounding of doubles, for means up to 1e15 and in both tails.
 *
 * <p>A small mean sums the probabilities from 0. A larger one takes the Cornish–Fisher expansion round the normal
 * quantile, and sums a tail only if the expansion is too near a whole number to tell.
 */
record DiscreteQuantile(double trials, double p, double mean) {
    private static final double LEAST_MEAN_TO_EXPAND = 10;

    /** Beyond this, a sum from 0 has too few digits left for the upper tail. */
    private static final double FAR_TAIL = 1 - 0x1p-16;

    static DiscreteQuantile binomial(double trials, double p) {
        return new DiscreteQuantile(trials, p, trials * p);
    }

    static DiscreteQuantile poisson(double mean) {
        return new DiscreteQuantile(Double.POSITIVE_INFINITY, 0, mean);
    }

    double at(double u) {
        if (mean >= LEAST_MEAN_TO_EXPAND) {
            return expand(u);
        }
        // P(X = 0) ≥ 1 − mean, which spares most small means the exponential.
        if (u <= 1 - mean) {
            return 0;
        }
        return u < FAR_TAIL ? sumFromZero(u) : settle(Math.floor(mean), u);
    }

    private double sumFromZero(double u) {
        double probability = StrictMath.exp(logOfNone());
        double left = u - probability;
        double k = 0;
        while (left > 0) {
            probability *= ratioAbove(k++);
            left -= probability;
        }
        return k;
    }

    /** n · log(1 − p), by its series where 1 − p would lose the digits of p. */
    private double logOfNone() {
        if (p > 0x1p-6) {
            return trials * PortableLog.log(1 - p);
        }
        double tail = (((p * (1.0 / 9) + 1.0 / 8) * p + 1.0 / 7) * p + 1.0 / 6) * p + 1.0 / 5;
        return -mean * ((((tail * p + 1.0 / 4) * p + 1.0 / 3) * p + 1.0 / 2) * p + 1);
    }

    /** With w the normal quantile, the expansion is off by less than (0.03 + w⁶/800)/σ³ for any mean from 3. */
    private double expand(double u) {
        double q = 1 - p;
        double pq = p * q;
        double variance = mean * q;
        double sd = Math.sqrt(variance);
        double w = Math.sqrt(2) * Erf.erfInv(2 * u - 1);
        double z = w * w;
        double whole = Math.floor(mean);
        double rest = (mean - whole)
                + sd * w
                + (2 + 2 * p + (q - p) * z) / 6
                + ((14 * pq - 2) - (1 + 2 * pq) * z) * w / (72 * sd)
                + (q - p) * (2 + pq) * ((3 * z + 7) * z - 16) / (1620 * variance);
        double k = Math.max(0, Math.min(trials, whole + Math.floor(rest)));
        boolean isClear = Math.abs(rest - Math.rint(rest)) > (0.03 + z * z * z / 800) / (variance * sd);
        return isClear ? k : settle(k, u);
    }

    /** Each tail is summed from its inner end, so that it keeps its relative precision. */
    private double settle(double guess, double u) {
        double k = guess;
        while (k < trials && !reaches(k, u)) {
            k++;
        }
        if (k == guess) {
            while (k > 0 && reaches(k - 1, u)) {
                k--;
            }
        }
        return k;
    }

    /** Whether P(X ≤ k) ≥ u, for k below the number of trials. */
    private boolean reaches(double k, double u) {
        boolean isLower = k < mean - 1;
        double next = isLower ? k : k + 1;
        double term =
                StrictMath.exp(p == 0 ? SaddlePoint.logPoisson(next, mean) : SaddlePoint.logBinomial(next, trials, p));
        double tail = term;
        while (term > 0x1p-56 * tail && (isLower ? next > 0 : next < trials)) {
            term = isLower ? term / ratioAbove(--next) : term * ratioAbove(next++);
            tail += term;
        }
        return isLower ? tail >= u : tail <= 1 - u;
    }

    /** P(X = k + 1) / P(X = k). */
    private double ratioAbove(double k) {
        return (mean - k * p) / ((k + 1) * (1 - p));
    }
}
