package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/** A gamma-distributed wait, as the chances of 0, 1, 2, … whole steps. */
final class DiscretisedGamma {
    static final Section KEYS = new Section();
    static final Key MEAN = KEYS.add("mean", NUMBER, REQUIRED, "The mean, in days.");
    static final Key SD = KEYS.add("sd", NUMBER, REQUIRED, "The standard deviation, in days.");

    /** Keeps the memory of a policy or a signal small. */
    static final int MOST_STEPS = 1000;

    private DiscretisedGamma() {}

    /**
     * Whether the chances take at most {@link #MOST_STEPS} steps. NaN fits, because its problem is already recorded.
     */
    static boolean fits(double mean, double sd) {
        return !(mean + 8 * sd > MOST_STEPS);
    }

    /**
     * The wait starts at a uniformly random moment of its step, so that rounding to steps keeps its mean. The tail
     * beyond eight standard deviations is cut off, and the chances are scaled to add up to 1.
     */
    static double[] of(double mean, double sd) {
        double[] chances = IntStream.rangeClosed(0, (int) Math.ceil(mean + 8 * sd))
                .mapToDouble(k -> Math.max(
                        0, shortfall(k + 1, mean, sd) - 2 * shortfall(k, mean, sd) + shortfall(k - 1, mean, sd)))
                .toArray();
        double total = 0;
        for (double chance : chances) {
            total += chance;
        }
        for (int k = 0; k < chances.length; k++) {
            chances[k] /= total;
        }
        return chances;
    }

    /** E[max(0, x − wait)]. */
    private static double shortfall(double x, double mean, double sd) {
        if (x <= 0 || mean == 0 || sd < 1e-3 * mean) {
            return Math.max(0, x - mean);
        }
        double shape = mean * mean / (sd * sd);
        return x * Gamma.regularizedGammaP(shape, x * shape / mean)
                - mean * Gamma.regularizedGammaP(shape + 1, x * shape / mean);
    }
}
