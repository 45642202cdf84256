package io.epiloop.infer;

import java.util.Arrays;

/**
 * Monotone piecewise cubic interpolation (Fritsch and Butland, 1984), which never overshoots its points. The slope at
 * the first point is the three-point estimate that SciPy's PCHIP uses, and that at the last point is 0. Beyond either
 * end the curve is constant. Hipparchus has no such interpolator.
 */
final class MonotoneCubic {
    private final double[] x;
    private final double[] y;
    private final double[] slopes;

    MonotoneCubic(double[] x, double[] y) {
        this.x = x;
        this.y = y;
        int last = x.length - 1;
        this.slopes = Inversion.each(
                x.length, i -> i == last ? 0 : i > 0 ? interiorSlope(i) : last == 1 ? secant(0) : firstSlope());
    }

    double at(double day) {
        int found = Arrays.binarySearch(x, day);
        int i = -found - 2;
        if (found >= 0 || i < 0 || i == x.length - 1) {
            return y[found >= 0 ? found : Math.max(0, i)];
        }
        double u = (day - x[i]) / width(i);
        return y[i]
                + (y[i + 1] - y[i]) * u * u * (3 - 2 * u)
                + width(i) * u * (1 - u) * (slopes[i] * (1 - u) - slopes[i + 1] * u);
    }

    private double interiorSlope(int i) {
        double before = 2 * width(i) + width(i - 1);
        double after = width(i) + 2 * width(i - 1);
        return secant(i - 1) * secant(i) <= 0 ? 0 : (before + after) / (before / secant(i - 1) + after / secant(i));
    }

    private double firstSlope() {
        double slope = ((2 * width(0) + width(1)) * secant(0) - width(0) * secant(1)) / (width(0) + width(1));
        return slope * secant(0) <= 0 ? 0 : Math.abs(slope) > 3 * Math.abs(secant(0)) ? 3 * secant(0) : slope;
    }

    private double width(int i) {
        return x[i + 1] - x[i];
    }

    private double secant(int i) {
        return (y[i + 1] - y[i]) / width(i);
    }
}
