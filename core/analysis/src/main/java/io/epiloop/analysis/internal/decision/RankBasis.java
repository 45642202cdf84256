package io.epiloop.analysis.internal.decision;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.ranking.NaturalRanking;

/**
 * Functions of some parameters on which an outcome can be regressed, simplest first: a constant, the values themselves, and then
 * Legendre polynomials of their ranks with the products of pairs. Ranks suit every distribution alike.
 */
final class RankBasis {
    private static final int HIGHEST_DEGREE = 12;
    private static final int HIGHEST_DEGREE_OF_A_PAIR = 6;
    private static final int MOST_COLUMNS = 120;
    private static final int DRAWS_FOR_EACH_COLUMN = 5;

    /** A column that keeps less of its length adds nothing to the earlier ones. */
    private static final double INDEPENDENT = 1e-6;

    private final List<double[]> columns = new ArrayList<>();
    private final int draws;

    private RankBasis(int draws) {
        this.draws = draws;
    }

    /** Orthonormal columns, each with a value for each draw. The parameters' values are by parameter, then draw. */
    static List<double[]> of(List<double[]> parameters) {
        RankBasis basis = new RankBasis(parameters.get(0).length);
        basis.add(IntStream.range(0, basis.draws).mapToDouble(i -> 1).toArray());
        parameters.forEach(values -> basis.add(values.clone()));
        List<double[][]> polynomials = basis.isFull()
                ? List.of()
                : parameters.stream().map(RankBasis::legendre).toList();
        for (int degree = 1; degree <= HIGHEST_DEGREE; degree++) {
            for (double[][] own : polynomials) {
                basis.add(own[degree].clone());
            }
            if (degree <= HIGHEST_DEGREE_OF_A_PAIR) {
                basis.addProducts(polynomials, degree);
            }
        }
        return basis.columns;
    }

    private void addProducts(List<double[][]> polynomials, int degree) {
        for (int a = 0; a < polynomials.size(); a++) {
            for (int b = a + 1; b < polynomials.size(); b++) {
                for (int part = 1; part < degree && !isFull(); part++) {
                    double[] product = polynomials.get(a)[part].clone();
                    double[] factor = polynomials.get(b)[degree - part];
                    Arrays.setAll(product, i -> product[i] * factor[i]);
                    add(product);
                }
            }
        }
    }

    /** By degree, then draw. */
    private static double[][] legendre(double[] values) {
        double[] ranks = new NaturalRanking().rank(values);
        double[][] table = new double[HIGHEST_DEGREE + 1][values.length];
        for (int i = 0; i < values.length; i++) {
            double x = (2 * ranks[i] - 1) / values.length - 1;
            table[0][i] = 1;
            table[1][i] = x;
            for (int k = 2; k <= HIGHEST_DEGREE; k++) {
                table[k][i] = ((2 * k - 1) * x * table[k - 1][i] - (k - 1) * table[k - 2][i]) / k;
            }
        }
        return table;
    }

    private boolean isFull() {
        return columns.size() >= Math.min(MOST_COLUMNS, draws / DRAWS_FOR_EACH_COLUMN);
    }

    /** One step of the modified Gram–Schmidt process. It takes over the array. */
    private void add(double[] column) {
        if (isFull()) {
            return;
        }
        double before = Math.sqrt(dot(column, column, 0, draws));
        for (double[] earlier : columns) {
            double overlap = dot(column, earlier, 0, draws);
            for (int i = 0; i < draws; i++) {
                column[i] -= overlap * earlier[i];
            }
        }
        double after = Math.sqrt(dot(column, column, 0, draws));
        if (after > INDEPENDENT * before) {
            Arrays.setAll(column, i -> column[i] / after);
            columns.add(column);
        }
    }

    /** Over the draws [from, to). */
    static double dot(double[] one, double[] other, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += one[i] * other[i];
        }
        return sum;
    }
}
