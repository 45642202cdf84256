package io.epiloop.inference.internal.filter;

import io.epiloop.engine.random.Binomial;
import io.epiloop.engine.random.Poisson;
import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.internal.fit.Likelihood;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * The density of one observed value under its {@link Likelihood}, with all constants, and draws from that law. Its logarithms are
 * the same on every machine. Where the arguments make no sense, the result is NaN.
 */
final class ObservationLaw {
    private static final double IMPOSSIBLE = Double.NEGATIVE_INFINITY;
    private static final double LOG_ROOT_TWO_PI = 0.9189385332046728;

    /** Beyond this size, rounding costs the negative binomial more digits than set it apart from the Poisson law. */
    private static final double LARGEST_SIZE = 1e9;

    /** How far an observation may be from x under {@link Likelihood#EXACT}, as a share of it. */
    private static final double ROUNDING = 1e-9;

    /** Up to this product of |z| + 3 and its width, an interval's mass follows from a series to within 1e-13. */
    private static final double NARROW = 3;

    private static final double[] RECIPROCALS =
            IntStream.range(0, 24).mapToDouble(n -> 1.0 / n).toArray();

    private final Likelihood likelihood;
    private final double y;
    private final double logFactorial;

    // Particles with the same parameters mostly have the same size.
    private double latestSize = Double.NaN;
    private double termOfSize;

    ObservationLaw(Likelihood likelihood, double y) {
        this.likelihood = likelihood;
        this.y = y;
        this.logFactorial = likelihood.canBeThinned() ? Gamma.logGamma(y + 1) : 0;
    }

    /** Whether a density takes far longer than to look it up among those of other particles. */
    boolean isCostly() {
        return likelihood.isOfCounts();
    }

    double logDensity(double x, double location, double spread) {
        return switch (likelihood) {
            case POISSON -> poisson(location);
            case NEGATIVE_BINOMIAL -> negativeBinomial(location, spread);
            case BINOMIAL -> binomial(Math.rint(x), location);
            case NORMAL -> spread > 0 ? logNormal((y - location) / spread) - PortableLog.log(spread) : Double.NaN;
            case ROUNDED_NORMAL -> roundedNormal(location, spread);
            case LOGNORMAL -> lognormal(location, spread);
            case EXACT -> Double.isNaN(x) ? x : Math.abs(x - y) <= ROUNDING * Math.abs(y) ? 0 : IMPOSSIBLE;
        };
    }

    /** One value that might be observed. */
    static double sample(Likelihood likelihood, double x, double location, double spread, SplitMix random) {
        return switch (likelihood) {
            case POISSON -> Poisson.quantile(location, random.uniform());
            case NEGATIVE_BINOMIAL ->
                Poisson.quantile(
                        spread > LARGEST_SIZE ? location : location * random.gamma(spread) / spread, random.uniform());
            case BINOMIAL -> Binomial.quantile(Math.rint(x), location, random.uniform());
            case NORMAL -> location + spread * random.normal();
            case ROUNDED_NORMAL -> Math.max(0, Math.rint(location + spread * random.normal()));
            case LOGNORMAL -> location * StrictMath.exp(spread * random.normal() - spread * spread / 2);
            case EXACT -> x;
        };
    }

    private double poisson(double mean) {
        return mean > 0 ? y * PortableLog.log(mean) - mean - logFactorial : ofNothing(mean);
    }

    private double ofNothing(double mean) {
        return mean != 0 ? Double.NaN : y == 0 ? 0 : IMPOSSIBLE;
    }

    private double negativeBinomial(double mean, double size) {
        if (!(mean > 0 && size > 0 && size <= LARGEST_SIZE)) {
            return size > LARGEST_SIZE ? poisson(mean) : size >= 0 ? ofNothing(mean) : Double.NaN;
        }
        if (size != latestSize) {
            latestSize = size;
            termOfSize = Gamma.logGamma(y + size) - Gamma.logGamma(size) - logFactorial + size * PortableLog.log(size);
        }
        return termOfSize + y * PortableLog.log(mean) - (y + size) * PortableLog.log(mean + size);
    }

    private double binomial(double trials, double chance) {
        if (!(trials >= 0 && chance >= 0 && chance <= 1)) {
            return Double.NaN;
        }
        if (y > trials || (chance == 0 && y > 0) || (chance == 1 && y < trials)) {
            return IMPOSSIBLE;
        }
        return Gamma.logGamma(trials + 1)
                - Gamma.logGamma(trials - y + 1)
                - logFactorial
                + (y > 0 ? y * PortableLog.log(chance) : 0)
                + (y < trials ? (trials - y) * StrictMath.log1p(-chance) : 0);
    }

    private double lognormal(double mean, double logSd) {
        if (!(mean > 0 && logSd > 0)) {
            return mean == 0 ? IMPOSSIBLE : Double.NaN;
        }
        return logNormal(PortableLog.log(y / mean) / logSd + logSd / 2) - PortableLog.log(y * logSd);
    }

    /** The mass within a half of y. That of 0 is the whole lower tail. */
    private double roundedNormal(double mean, double sd) {
        if (!(sd > 0) || Double.isNaN(mean)) {
            return sd != 0 || Double.isNaN(mean) ? Double.NaN : Math.max(0, Math.rint(mean)) == y ? 0 : IMPOSSIBLE;
        }
        double high = (y + 0.5 - mean) / sd;
        if (y == 0) {
            return logUpperTail(-high);
        }
        if (Math.abs(y - mean) + 3 * sd < NARROW * sd * sd) {
            double z = (y - mean) / sd;
            return logNormal(z) + PortableLog.log(meanOverInterval(z, 0.5 / sd) / sd);
        }
        // Of the two mirror images, the one in the upper tail keeps its digits.
        double low = (y - 0.5 - mean) / sd;
        double near = logUpperTail(low + high > 0 ? low : -high);
        double far = logUpperTail(low + high > 0 ? high : -low);
        return near + StrictMath.log1p(-StrictMath.exp(far - near));
    }

    /**
     * The mean of the normal density over z ± a, as a multiple of its value at z. That is the sum of Heₙ(z) aⁿ/(n + 1)! over even n,
     * with Heₙ the Hermite polynomials. Two tails would take ten times as long.
     */
    private static double meanOverInterval(double z, double a) {
        int terms = (Math.abs(z) + 3) * a < 0.1 ? 8 : RECIPROCALS.length - 2;
        double sum = 1;
        double even = 1;
        double odd = z * a;
        for (int n = 2; n <= terms; n += 2) {
            even = (z * odd - a * even) * a * RECIPROCALS[n];
            odd = (z * even - a * odd) * a * RECIPROCALS[n + 1];
            sum += even * RECIPROCALS[n + 1];
        }
        return sum;
    }

    private static double logNormal(double z) {
        return -z * z / 2 - LOG_ROOT_TWO_PI;
    }

    /** Far out, where the tail itself would underflow, by its asymptotic series. */
    private static double logUpperTail(double z) {
        double r = 1 / (z * z);
        return z < 30
                ? PortableLog.log(Erf.erfc(z / Math.sqrt(2)) / 2)
                : logNormal(z) + PortableLog.log((1 - r * (1 - 3 * r * (1 - 5 * r))) / z);
    }
}
