package io.epiloop.analysis.internal.decision;

import static io.epiloop.analysis.internal.decision.RankBasis.dot;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Predicts each draw's outcome from its parameters, by least squares on the other nine tenths of the draws. Terms that do not pass
 * the Bayesian information criterion on those draws are dropped. So a prediction owes nothing to the draw's own luck.
 */
final class CrossFittedRegression {
    private static final int FOLDS = 10;

    /** Keeps the equations solvable if a column is 0 outside one fold, as for a value that was drawn only once. */
    private static final double RIDGE = 1e-8;

    /** The draws [from, to), and the Cholesky factors of the normal equations of all other draws. */
    private record Fold(int from, int to, RealMatrix lower, RealMatrix upper) {}

    private final List<double[]> columns;
    private final int draws;
    private final List<Fold> folds = new ArrayList<>();

    /** The values are by parameter, then draw. */
    CrossFittedRegression(List<double[]> parameters) {
        columns = RankBasis.of(parameters);
        draws = parameters.get(0).length;
        for (int fold = 0; fold < FOLDS; fold++) {
            folds.add(fold(fold * draws / FOLDS, (fold + 1) * draws / FOLDS));
        }
    }

    /** The columns are orthonormal, so the other draws' normal equations are the identity less the fold's own. */
    private Fold fold(int from, int to) {
        double[][] gram = new double[columns.size()][columns.size()];
        for (int a = 0; a < gram.length; a++) {
            for (int b = 0; b <= a; b++) {
                gram[a][b] = (a == b ? 1 + RIDGE : 0) - dot(columns.get(a), columns.get(b), from, to);
                gram[b][a] = gram[a][b];
            }
        }
        CholeskyDecomposition factors = new CholeskyDecomposition(new Array2DRowRealMatrix(gram, false));
        return new Fold(from, to, factors.getL(), factors.getLT());
    }

    double[] predict(double[] values) {
        double[] overAll = columns.stream()
                .mapToDouble(column -> dot(column, values, 0, draws))
                .toArray();
        double squares = dot(values, values, 0, draws);
        double[] predictions = new double[draws];
        for (Fold fold : folds) {
            RealVector terms = new ArrayRealVector(overAll);
            for (int j = 0; j < overAll.length; j++) {
                terms.addToEntry(j, -dot(columns.get(j), values, fold.from(), fold.to()));
            }
            // Each term is now what its column explains beyond the earlier ones.
            MatrixUtils.solveLowerTriangularSystem(fold.lower(), terms);
            int trained = draws - (fold.to() - fold.from());
            double residual = squares - dot(values, values, fold.from(), fold.to()) - terms.dotProduct(terms);
            double least = StrictMath.log(trained) * residual / (trained - overAll.length);
            for (int j = 1; j < overAll.length; j++) {
                if (terms.getEntry(j) * terms.getEntry(j) < least) {
                    terms.setEntry(j, 0);
                }
            }
            MatrixUtils.solveUpperTriangularSystem(fold.upper(), terms);
            for (int j = 0; j < overAll.length; j++) {
                double[] column = columns.get(j);
                double weight = terms.getEntry(j);
                for (int i = fold.from(); i < fold.to(); i++) {
                    predictions[i] += weight * column[i];
                }
            }
        }
        return predictions;
    }
}
