package io.epiloop.engine.internal.loop;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Variant;
import org.hipparchus.special.Erf;

/**
 * Draws a replicate's uncertain parameters. Each has a stream keyed by its name, so it is the same in every variant. Those from
 * one file share a stream, and so a row.
 */
public final class ParameterSampler {
    private ParameterSampler() {}

    static void fill(Variant variant, int replicate, double[] slots) {
        long key = Xoshiro.stream(variant.simulation().seed(), replicate, Xoshiro.Purpose.PARAMETERS)
                .next();
        for (Draw draw : variant.draws()) {
            String name = draw.law() instanceof Draw.Rows rows ? rows.file() : draw.name();
            slots[draw.slot()] = sample(
                    draw.law(), new SplitMix().at(name.chars().asLongStream().reduce(key, SplitMix::key)));
        }
    }

    public static double sample(Draw.Law law, SplitMix random) {
        if (law instanceof Draw.Uniform uniform) {
            return uniform.quantile(random.uniform());
        }
        if (law instanceof Draw.Normal normal) {
            // By inversion, between the bounds.
            double low = Erf.erf((normal.min() - normal.mean()) / normal.sd() / Math.sqrt(2));
            double high = Erf.erf((normal.max() - normal.mean()) / normal.sd() / Math.sqrt(2));
            double value =
                    normal.mean() + normal.sd() * Math.sqrt(2) * Erf.erfInv(low + random.uniform() * (high - low));
            return Math.max(normal.min(), Math.min(normal.max(), value));
        }
        if (law instanceof Draw.Lognormal lognormal) {
            double variance = StrictMath.log1p(lognormal.sd() * lognormal.sd() / (law.typical() * law.typical()));
            return law.typical() * StrictMath.exp(Math.sqrt(variance) * random.normal() - variance / 2);
        }
        if (law instanceof Draw.Gamma gamma) {
            return law.typical() / gamma.shape() * random.gamma(gamma.shape());
        }
        if (law instanceof Draw.Beta beta) {
            double first = random.gamma(beta.alpha());
            return first / (first + random.gamma(beta.beta()));
        }
        double[] values = ((Draw.Rows) law).values();
        return values[random.below(values.length)];
    }
}
