package io.epiloop.inference.internal.sampler;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.protocol.internal.SamplerState.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.special.Gamma;

/** A multivariate t distribution that has the shape of some positions. Its tails are heavier than theirs, as those of a proposal must be. */
final class MultivariateT {
    private static final double DEGREES = 7;

    /** Each variance is raised by this share, so that positions on a line still give a distribution. */
    private static final double RIDGE = 1e-9;

    private final double[] mean;
    private final double[] factor;
    private final int size;
    private final double logConstant;

    MultivariateT(Shape shape) {
        mean = shape.getMeanList().stream().mapToDouble(each -> each).toArray();
        factor = shape.getFactorList().stream().mapToDouble(each -> each).toArray();
        size = mean.length;
        logConstant = Gamma.logGamma((DEGREES + size) / 2)
                - Gamma.logGamma(DEGREES / 2)
                - size / 2.0 * StrictMath.log(DEGREES * Math.PI)
                - IntStream.range(0, size)
                        .mapToDouble(i -> StrictMath.log(factor[i * size + i]))
                        .sum();
    }

    /** Their mean, and the Cholesky factor of their covariance. */
    static Shape shapeOf(List<double[]> positions) {
        int size = positions.get(0).length;
        double[] mean = meanOf(positions);
        Shape.Builder shape = Shape.newBuilder();
        if (size > 0) {
            double[][] covariance = new double[size][size];
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    for (double[] position : positions) {
                        covariance[i][j] += (position[i] - mean[i]) * (position[j] - mean[j]) / positions.size();
                    }
                }
                covariance[i][i] += RIDGE * covariance[i][i] + 1e-200;
            }
            RealMatrix factor = new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-9, 0).getL();
            Arrays.stream(factor.getData()).flatMapToDouble(Arrays::stream).forEach(shape::addFactor);
        }
        Arrays.stream(mean).forEach(shape::addMean);
        return shape.build();
    }

    /** For positions that are too few to have a shape: an earlier one, half as wide, round their mean. */
    static Shape narrowed(Shape earlier, List<double[]> positions) {
        Shape.Builder shape = Shape.newBuilder();
        Arrays.stream(meanOf(positions)).forEach(shape::addMean);
        earlier.getFactorList().forEach(entry -> shape.addFactor(entry / 2));
        return shape.build();
    }

    private static double[] meanOf(List<double[]> positions) {
        double[] mean = new double[positions.get(0).length];
        for (double[] position : positions) {
            Arrays.setAll(mean, i -> mean[i] + position[i] / positions.size());
        }
        return mean;
    }

    double[] sample(SplitMix random) {
        return step(mean, Math.sqrt(DEGREES / (2 * random.gamma(DEGREES / 2))), random);
    }

    /** A normal step of this shape, times a scale. */
    double[] step(double[] from, double scale, SplitMix random) {
        double[] to = from.clone();
        for (int j = 0; j < size; j++) {
            double normal = scale * random.normal();
            for (int i = j; i < size; i++) {
                to[i] += factor[i * size + j] * normal;
            }
        }
        return to;
    }

    double logDensity(double[] position) {
        return logConstant - (DEGREES + size) / 2 * StrictMath.log1p(squaredDistance(position, mean) / DEGREES);
    }

    /** Mahalanobis's. */
    double squaredDistance(double[] one, double[] other) {
        double[] white = new double[size];
        double sum = 0;
        for (int i = 0; i < size; i++) {
            double rest = one[i] - other[i];
            for (int j = 0; j < i; j++) {
                rest -= factor[i * size + j] * white[j];
            }
            white[i] = rest / factor[i * size + i];
            sum += white[i] * white[i];
        }
        return sum;
    }
}
