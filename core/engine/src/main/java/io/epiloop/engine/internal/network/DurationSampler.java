package io.epiloop.engine.internal.network;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel.Stay;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** The lengths of the stages of a disease. */
final class DurationSampler {
    private DurationSampler() {}

    static ToDoubleFunction<SplitMix> sampler(Stay stay) {
        if (stay instanceof Stay.Gamma gamma) {
            return random -> gamma.mean() / gamma.shape() * random.gamma(gamma.shape());
        }
        if (stay instanceof Stay.Lognormal lognormal && stay.mean() > 0) {
            DoubleUnaryOperator length = fromNormal(lognormal);
            return random -> length.applyAsDouble(random.normal());
        }
        return random -> stay.mean();
    }

    /** The hazard of symptoms, while infectious, that gives them to a share of the infected: E[exp(−hazard·stay)] = 1 − share. */
    static double onsetHazard(Stay infectious, double share) {
        double fixed = -StrictMath.log1p(-share) / infectious.mean();
        if (infectious instanceof Stay.Gamma gamma) {
            return gamma.shape() / gamma.mean() * (StrictMath.pow(1 - share, -1 / gamma.shape()) - 1);
        }
        if (!(infectious instanceof Stay.Lognormal lognormal) || share == 0 || share == 1) {
            return Math.abs(fixed);
        }
        // By Jensen's inequality the hazard is at least that of a fixed stay.
        double low = fixed;
        double high = fixed * 1e60;
        for (int halving = 0; halving < 50; halving++) {
            double middle = Math.sqrt(low * high);
            if (escapes(lognormal, middle) > 1 - share) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** By the trapezoidal rule over the normal variable. */
    private static double escapes(Stay.Lognormal stay, double hazard) {
        DoubleUnaryOperator length = fromNormal(stay);
        double sum = 0;
        for (double z = -8; z <= 8; z += 0.0625) {
            sum += StrictMath.exp(-z * z / 2 - hazard * length.applyAsDouble(z));
        }
        return sum * 0.0625 / Math.sqrt(2 * Math.PI);
    }

    private static DoubleUnaryOperator fromNormal(Stay.Lognormal stay) {
        double variance = StrictMath.log1p(stay.sd() * stay.sd() / (stay.mean() * stay.mean()));
        return z -> stay.mean() * StrictMath.exp(Math.sqrt(variance) * z - variance / 2);
    }
}
