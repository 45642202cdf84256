package io.epiloop.engine.internal.math;

import io.epiloop.engine.random.SplitMix;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;

/**
 * Normal and exponential variates as pure functions of a hashed key, by the ziggurat method (Marsaglia and Tsang, "The ziggurat method
 * for generating random variables", 2000). Those of Commons RNG call {@link Math#exp}, which may differ between machines.
 *
 * <p>The density is covered by 1,024 layers of equal area. A key's lowest bits pick one, and its highest a point along it. Over 99% of
 * the points lie under the next layer, and are taken at once.
 */
public final class Ziggurat {
    private static final int LAYERS = 1024;

    /** Where each tail begins. With these, the top layer has the area of the others. */
    static final double NORMAL_TAIL = 4.038849846109505;

    static final double EXPONENTIAL_TAIL = 9.256164544265543;

    /** The width of each layer, and then 0. The first is the base, stretched to hold the area of the tail. */
    static final double[] NORMAL = widths(
            NORMAL_TAIL,
            Math.sqrt(Math.PI / 2) * Erf.erfc(NORMAL_TAIL / Math.sqrt(2)),
            x -> StrictMath.exp(-x * x / 2),
            y -> Math.sqrt(-2 * StrictMath.log(y)));

    static final double[] EXPONENTIAL = widths(
            EXPONENTIAL_TAIL, StrictMath.exp(-EXPONENTIAL_TAIL), x -> StrictMath.exp(-x), y -> -StrictMath.log(y));

    private Ziggurat() {}

    private static double[] widths(
            double tail, double areaOfTail, DoubleUnaryOperator density, DoubleUnaryOperator inverse) {
        double area = tail * density.applyAsDouble(tail) + areaOfTail;
        double[] widths = new double[LAYERS + 1];
        widths[0] = area / density.applyAsDouble(tail);
        widths[1] = tail;
        for (int layer = 2; layer < LAYERS; layer++) {
            widths[layer] = inverse.applyAsDouble(density.applyAsDouble(widths[layer - 1]) + area / widths[layer - 1]);
        }
        return widths;
    }

    public static double normal(long key) {
        double x = normalPoint(key);
        return isClearNormal(key, x) ? x : normalAtEdge(key, layer(key), x);
    }

    private static int layer(long key) {
        return (int) key & (LAYERS - 1);
    }

    static double normalPoint(long key) {
        return (2 * SplitMix.uniform(key) - 1) * NORMAL[layer(key)];
    }

    /** Whether the key's point is its variate. */
    static boolean isClearNormal(long key, double point) {
        return Math.abs(point) < NORMAL[layer(key) + 1];
    }

    private static double normalAtEdge(long key, int layer, double x) {
        if (layer > 0) {
            double outer = NORMAL[layer];
            double inner = NORMAL[layer + 1];
            return isUnderDensity(key, x * x / 2, outer * outer / 2, inner * inner / 2) ? x : normal(again(key, 2));
        }
        for (int part = 1; ; part += 2) {
            double beyond = exponential(again(key, part)) / NORMAL_TAIL;
            if (beyond * beyond < 2 * exponential(again(key, part + 1))) {
                return Math.copySign(NORMAL_TAIL + beyond, x);
            }
        }
    }

    /** Of mean 1. */
    public static double exponential(long key) {
        double x = exponentialPoint(key);
        return isClearExponential(key, x) ? x : exponentialAtEdge(key, layer(key), x);
    }

    static double exponentialPoint(long key) {
        return SplitMix.uniform(key) * EXPONENTIAL[layer(key)];
    }

    static boolean isClearExponential(long key, double point) {
        return point < EXPONENTIAL[layer(key) + 1];
    }

    private static double exponentialAtEdge(long key, int layer, double x) {
        if (layer == 0) {
            return EXPONENTIAL_TAIL + exponential(again(key, 1));
        }
        return isUnderDensity(key, x, EXPONENTIAL[layer], EXPONENTIAL[layer + 1]) ? x : exponential(again(key, 2));
    }

    /** Draws a height within the layer. Each argument is minus the logarithm of the density: at the point, and at the two edges. */
    private static boolean isUnderDensity(long key, double point, double outer, double inner) {
        double bottom = PortableExp.exp(-outer);
        return bottom + SplitMix.uniform(again(key, 1)) * (PortableExp.exp(-inner) - bottom) < PortableExp.exp(-point);
    }

    /** Negative parts leave the positive ones to callers. */
    private static long again(long key, int part) {
        return SplitMix.key(key, -part);
    }
}
