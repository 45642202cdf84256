package io.epiloop.inference.internal.sampler;

import io.epiloop.engine.internal.loop.ParameterSampler;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.Draw;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * A parameter's prior on a scale without bounds, on which the sampler moves. Between two bounds that scale is the logit, beyond one it
 * is the logarithm of the distance, and with none it is the value itself.
 *
 * @param min −∞ if there is none
 */
public record Prior(String name, Draw.Law law, double min, double max) {
    /** A draw that rounding has put on a bound gets this position. */
    private static final double FARTHEST = 700;

    public static Prior of(Draw draw) {
        Draw.Law law = draw.law();
        if (law instanceof Draw.Uniform uniform) {
            return new Prior(draw.name(), law, uniform.min(), uniform.max());
        }
        if (law instanceof Draw.Normal normal) {
            return new Prior(draw.name(), law, normal.min(), normal.max());
        }
        return new Prior(draw.name(), law, 0, law instanceof Draw.Beta ? 1 : Double.POSITIVE_INFINITY);
    }

    private boolean hasBothBounds() {
        return Double.isFinite(min) && Double.isFinite(max);
    }

    /** The position of a draw. */
    public double sample(SplitMix random) {
        return position(ParameterSampler.sample(law, random));
    }

    public double value(double position) {
        if (hasBothBounds()) {
            double share = 1 / (1 + StrictMath.exp(-position));
            return law instanceof Draw.Uniform uniform ? uniform.quantile(share) : min + share * (max - min);
        }
        return Double.isFinite(min)
                ? min + StrictMath.exp(position)
                : Double.isFinite(max) ? max - StrictMath.exp(position) : position;
    }

    public double position(double value) {
        if (!Double.isFinite(min) && !Double.isFinite(max)) {
            return value;
        }
        double odds = law instanceof Draw.Uniform uniform && uniform.isLogScale()
                ? StrictMath.log(value / min) / StrictMath.log(max / value)
                : hasBothBounds() ? (value - min) / (max - value) : Double.isFinite(min) ? value - min : max - value;
        return Math.max(-FARTHEST, Math.min(FARTHEST, StrictMath.log(odds)));
    }

    /** Of the position, with its constant. */
    public double logDensity(double position) {
        if (law instanceof Draw.Uniform) {
            return logShare(position) + logShare(-position);
        }
        if (law instanceof Draw.Beta beta) {
            return beta.alpha() * logShare(position)
                    + beta.beta() * logShare(-position)
                    - Beta.logBeta(beta.alpha(), beta.beta());
        }
        if (law instanceof Draw.Gamma gamma) {
            double scaled = position - StrictMath.log(gamma.typical() / gamma.shape());
            return gamma.shape() * scaled - StrictMath.exp(scaled) - Gamma.logGamma(gamma.shape());
        }
        if (law instanceof Draw.Lognormal lognormal) {
            double variance = StrictMath.log1p(lognormal.sd() * lognormal.sd() / (law.typical() * law.typical()));
            return logNormal(position, StrictMath.log(law.typical()) - variance / 2, Math.sqrt(variance));
        }
        Draw.Normal normal = (Draw.Normal) law;
        double unit = normal.sd() * Math.sqrt(2);
        double mass = Erf.erf((min - normal.mean()) / unit, (max - normal.mean()) / unit) / 2;
        return logNormal(value(position), normal.mean(), normal.sd()) - StrictMath.log(mass) + logSlope(position);
    }

    /** Of the value itself, for a chart. */
    public double density(double value) {
        return value > min && value < max ? StrictMath.exp(logDensity(position(value)) - logSlope(position(value))) : 0;
    }

    /** The logarithm of how fast the value changes with the position. */
    private double logSlope(double position) {
        if (!hasBothBounds()) {
            return Double.isFinite(min) || Double.isFinite(max) ? position : 0;
        }
        double width = law instanceof Draw.Uniform uniform && uniform.isLogScale()
                ? value(position) * StrictMath.log(max / min)
                : max - min;
        return StrictMath.log(width) + logShare(position) + logShare(-position);
    }

    private static double logShare(double logit) {
        return Math.min(0, logit) - StrictMath.log1p(StrictMath.exp(-Math.abs(logit)));
    }

    private static double logNormal(double x, double mean, double sd) {
        double z = (x - mean) / sd;
        return -z * z / 2 - StrictMath.log(sd * Math.sqrt(2 * Math.PI));
    }
}
