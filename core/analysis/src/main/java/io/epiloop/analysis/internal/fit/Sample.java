package io.epiloop.analysis.internal.fit;

import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.stat.StatUtils;

/** Some values in order, with their quantiles as R and NumPy give them by default. */
record Sample(double[] sorted) {
    static Sample of(DoubleStream values) {
        return new Sample(values.sorted().toArray());
    }

    static Sample of(List<Double> values) {
        return of(values.stream().mapToDouble(value -> value));
    }

    double quantile(double level) {
        double place = level * (sorted.length - 1);
        int below = (int) place;
        return sorted[below] + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
    }

    double mean() {
        return StatUtils.mean(sorted);
    }

    double sd() {
        return Math.sqrt(StatUtils.variance(sorted));
    }

    /** Whether the value lies in the central interval that holds this share. */
    boolean covers(double value, double share) {
        return quantile((1 - share) / 2) <= value && value <= quantile((1 + share) / 2);
    }
}
