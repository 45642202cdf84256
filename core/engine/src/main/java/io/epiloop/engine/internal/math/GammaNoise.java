package io.epiloop.engine.internal.math;

import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.SplitMix;

/**
 * Gamma variates of mean 1 and one shape, as pure functions of a hashed key, by Marsaglia and Tsang ("A simple method for generating
 * gamma variables", 2000). It is many times as quick as {@link SplitMix#gamma}, whose released draws must stay as they are.
 *
 * <p>With t a scaled normal variate, d(1 + t)³ is accepted with the chance exp(3d (log(1 + t) − t + t²/2 − t³/3)). That is at least
 * 1 − 3dt⁴/(4 min(1, 1 + t)), which nearly always spares the logarithms.
 */
public final class GammaNoise {
    /** Above this shape, the skewness is below 2e-6, and the sampler's test is lost in rounding. */
    private static final double LARGEST_SHAPE = 1e12;

    private final double shape;
    private final double d;
    private final double c;
    private final double scale;
    private final double exponent;

    public GammaNoise(double shape) {
        this.shape = shape;
        this.d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
        this.c = 1 / Math.sqrt(9 * d);
        this.scale = d / shape;
        this.exponent = -1 / shape;
    }

    public double shape() {
        return shape;
    }

    public double sample(long key) {
        if (shape > LARGEST_SHAPE) {
            return 1 + Ziggurat.normal(key) / Math.sqrt(shape);
        }
        return shape < 1 ? raised(key) * lowering(key) : raised(key);
    }

    /**
     * {@link #sample} for each of the first keys. Its loops are short and call nothing, so the processor overlaps their lanes. They list
     * the few lanes that need more.
     *
     * @param scratch with room for the count, as the list has
     */
    public void sample(long[] keys, int count, double[] values, int first, double[] scratch, int[] list) {
        if (shape > LARGEST_SHAPE) {
            for (int i = 0; i < count; i++) {
                values[first + i] = sample(keys[i]);
            }
            return;
        }
        for (int i = raise(keys, count, values, first, list) - 1; i >= 0; i--) {
            values[first + list[i]] = raised(keys[list[i]]);
        }
        if (shape < 1) {
            for (int i = exponentials(keys, count, scratch, list) - 1; i >= 0; i--) {
                scratch[list[i]] = Ziggurat.exponential(SplitMix.key(keys[list[i]], 1));
            }
            lower(scratch, count, values, first);
        }
    }

    private int raise(long[] keys, int count, double[] values, int first, int[] list) {
        int listed = 0;
        for (int i = 0; i < count; i++) {
            double x = Ziggurat.normalPoint(keys[i]);
            values[first + i] = cube(c * x);
            if (!Ziggurat.isClearNormal(keys[i], x) || !isSure(c * x, SplitMix.uniform(SplitMix.key(keys[i], 2)))) {
                list[listed++] = i;
            }
        }
        return listed;
    }

    private static int exponentials(long[] keys, int count, double[] values, int[] list) {
        int listed = 0;
        for (int i = 0; i < count; i++) {
            long key = SplitMix.key(keys[i], 1);
            values[i] = Ziggurat.exponentialPoint(key);
            if (!Ziggurat.isClearExponential(key, values[i])) {
                list[listed++] = i;
            }
        }
        return listed;
    }

    private void lower(double[] exponentials, int count, double[] values, int first) {
        for (int i = 0; i < count; i++) {
            values[first + i] *= PortableExp.exp(exponentials[i] * exponent);
        }
    }

    /** A shape below 1 is raised by 1, and the variate is then multiplied by u^(1 / shape). */
    private double lowering(long key) {
        return PortableExp.exp(Ziggurat.exponential(SplitMix.key(key, 1)) * exponent);
    }

    private double raised(long key) {
        double t = c * Ziggurat.normal(key);
        double u = SplitMix.uniform(SplitMix.key(key, 2));
        boolean isAccepted = isSure(t, u)
                || (t > -1 && 1 - u < PortableExp.exp(3 * d * (PortableLog.log(1 + t) - t * (1 - t * (0.5 - t / 3)))));
        return isAccepted ? cube(t) : raised(SplitMix.key(key, 3));
    }

    private boolean isSure(double t, double u) {
        return u * (1 + 0.5 * (t - Math.abs(t))) > 0.75 * d * ((t * t) * (t * t));
    }

    private double cube(double t) {
        return scale * (1 + t) * ((1 + t) * (1 + t));
    }
}
