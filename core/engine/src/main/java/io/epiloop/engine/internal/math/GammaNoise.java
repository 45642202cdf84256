package io.epiloop.engine.internal.math;

import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.SplitMix;

/**
 * Gamma variates of mean 1 and one shape, by Marsaglia and Tsang ("A simple method for generating gamma variables", 2000) with their
 * squeeze. It is several times as quick as {@link SplitMix#gamma}, whose released draws must stay as they are.
 */
public final class GammaNoise {
    /** Above this shape, the skewness is below 2e-6, and the sampler's test is lost in rounding. */
    private static final double LARGEST_SHAPE = 1e12;

    private final double shape;
    private final double d;
    private final double c;

    public GammaNoise(double shape) {
        this.shape = shape;
        this.d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
        this.c = 1 / Math.sqrt(9 * d);
    }

    public double shape() {
        return shape;
    }

    public double sample(SplitMix random) {
        if (shape > LARGEST_SHAPE) {
            return 1 + random.normal() / Math.sqrt(shape);
        }
        // A shape below 1 is raised by 1, and the variate is then multiplied by u^(1 / shape).
        double factor = d / shape * (shape < 1 ? PortableExp.exp(-random.exponential() / shape) : 1);
        while (true) {
            double x = random.normal();
            double root = 1 + c * x;
            double v = root * root * root;
            double u = random.uniform();
            if (root > 0
                    && (u < 1 - 0.0331 * (x * x) * (x * x)
                            || PortableLog.log(u) < x * x / 2 + d * (1 - v + PortableLog.log(v)))) {
                return factor * v;
            }
        }
    }
}
