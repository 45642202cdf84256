package io.epiloop.analysis.internal.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small helpers that let the formulas of the searches be written index by index. */
final class Vectors {
    private Vectors() {}

    static double[] of(int length, IntToDoubleFunction element) {
        double[] vector = new double[length];
        Arrays.setAll(vector, element);
        return vector;
    }

    static double[] of(List<Double> values) {
        return of(values.size(), values::get);
    }

    static List<Double> boxed(double[] vector) {
        return Arrays.stream(vector).boxed().toList();
    }

    /** Adds from left to right. {@code DoubleStream.sum} compensates for rounding, and would give other bits. */
    static double sum(int terms, IntToDoubleFunction term) {
        double sum = 0;
        for (int i = 0; i < terms; i++) {
            sum += term.applyAsDouble(i);
        }
        return sum;
    }

    static double norm(double[] vector) {
        return Math.sqrt(sum(vector.length, i -> vector[i] * vector[i]));
    }

    static double min(double[] vector) {
        return Arrays.stream(vector).min().orElseThrow();
    }

    static double max(double[] vector) {
        return Arrays.stream(vector).max().orElseThrow();
    }

    /** The positions of the elements, smallest first. Equal elements keep their order. */
    static int[] ascendingOrder(double[] vector) {
        return IntStream.range(0, vector.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> vector[i]))
                .mapToInt(i -> i)
                .toArray();
    }
}
