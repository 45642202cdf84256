package io.epiloop.analysis.internal.study;

import static io.epiloop.analysis.internal.study.Vectors.boxed;
import static io.epiloop.analysis.internal.study.Vectors.sum;

import io.epiloop.protocol.internal.CmaEsState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.util.FastMath;

/**
 * The covariance matrix adaptation evolution strategy on the unit cube, one generation at a time (Hansen, "The CMA evolution
 * strategy: a tutorial", 2016), with the active update of Hansen and Ros (2010).
 *
 * <p>Published results depend on every bit of the points, so the order of the floating-point operations must not change. The
 * points equal those of Hipparchus's {@code CMAESOptimizer}, which cannot pause between generations.
 */
final class CmaEs {
    private static final double FIRST_STEP_SIZE = 0.3;

    /** The search stops when its spread leaves this range, or when one axis is this many times longer than another. */
    private static final double LEAST_SPREAD = 1e-11 * FIRST_STEP_SIZE;

    private static final double MOST_SPREAD = 1e3 * FIRST_STEP_SIZE;
    private static final double MOST_AXIS_RATIO = 1e7;

    /** The active update leaves at least this share of the variance in every direction. */
    private static final double VARIANCE_KEPT = 0.66;

    /** A standard normal vector z, and the point x = m + σBDz that it gives, which may lie outside the cube. */
    private record Offspring(double[] z, double[] x) {}

    private final int dimension;
    private final CmaEsParameters constants;
    private CmaEsState state;

    CmaEs(CmaEsState state) {
        this.dimension = state.getMeanCount();
        this.constants = new CmaEsParameters(dimension);
        this.state = state;
    }

    /** Starts in the middle of the cube. */
    static CmaEs start(int dimension, long seed) {
        List<Double> zeros = boxed(new double[dimension]);
        List<Double> identity = boxed(Vectors.of(dimension * dimension, i -> i % (dimension + 1) == 0 ? 1 : 0));
        return new CmaEs(CmaEsState.newBuilder()
                .addAllMean(boxed(Vectors.of(dimension, i -> 0.5)))
                .setStepSize(FIRST_STEP_SIZE)
                .addAllStepSizePath(zeros)
                .addAllCovariancePath(zeros)
                .addAllCovariance(identity)
                .addAllAxes(identity)
                .addAllAxisLengths(boxed(Vectors.of(dimension, i -> 1)))
                .addAllRandom(new MersenneTwister(seed).state())
                .build());
    }

    CmaEsState state() {
        return state;
    }

    int populationSize() {
        return constants.populationSize;
    }

    /** The next generation, with each point moved to the nearest place in the cube. Empty once the search has stopped. */
    List<double[]> ask() {
        return state.getStopped()
                ? List.of()
                : sample(new MersenneTwister(state.getRandomList())).stream()
                        .map(child -> Vectors.of(dimension, i -> clamp(child.x()[i])))
                        .toList();
    }

    /** Takes, for each point of {@link #ask}, the number of points that did better. */
    void tell(int[] ranks) {
        MersenneTwister random = new MersenneTwister(state.getRandomList());
        List<Offspring> generation = sample(random);
        double[] fitness = fitness(generation, ranks);
        int[] order = Vectors.ascendingOrder(fitness);
        List<Offspring> bestFirst =
                Arrays.stream(order).mapToObj(generation::get).toList();
        CmaEsState.Builder next = CmaEsState.newBuilder()
                .setGenerations(state.getGenerations() + 1)
                .setBestFitness(Math.min(state.getBestFitness(), fitness[order[0]]))
                .addAllRandom(random.state());
        for (int i = 0; i < dimension; i++) {
            int coordinate = i;
            next.addMean(sum(parents(), k -> bestFirst.get(k).x()[coordinate] * constants.weights[k]));
        }

        double[] stepSizePath = stepSizePath(bestFirst);
        double pathLength = Vectors.norm(stepSizePath);
        boolean stalls = stallsCovariancePath(pathLength, next.getGenerations());
        double[] covariancePath = covariancePath(Vectors.of(next.getMeanList()), stalls);
        next.addAllStepSizePath(boxed(stepSizePath)).addAllCovariancePath(boxed(covariancePath));
        decompose(covariance(bestFirst, covariancePath, stalls), next);

        // The step grows if successive steps point the same way, and shrinks if they cancel.
        double change =
                (pathLength / constants.expectedNorm - 1) * constants.stepSizePathRate / constants.stepSizeDamping;
        next.setStepSize(state.getStepSize() * FastMath.exp(Math.min(1, change)));
        next.setStopped(hasDegenerated(next));
        if (next.getBestFitness() == fitness[order[populationSize() / 4]]) {
            // A quarter of the generation ties for first place, so a longer step is needed to leave the plateau.
            next.setStepSize(
                    next.getStepSize() * FastMath.exp(0.2 + constants.stepSizePathRate / constants.stepSizeDamping));
        }
        state = next.build();
    }

    private List<Offspring> sample(MersenneTwister random) {
        double[] normals = random.normals(dimension * populationSize());
        return IntStream.range(0, populationSize())
                .mapToObj(k -> {
                    double[] z = Vectors.of(dimension, i -> normals[i * populationSize() + k]);
                    double[] step = shaped(z);
                    return new Offspring(
                            z, Vectors.of(dimension, i -> state.getMean(i) + step[i] * state.getStepSize()));
                })
                .toList();
    }

    /** BDz, which has the covariance C if z is standard normal. */
    private double[] shaped(double[] z) {
        return Vectors.of(dimension, i -> sum(dimension, j -> axis(i, j) * state.getAxisLengths(j) * z[j]));
    }

    /**
     * A point's rank, plus a penalty for its distance from the cube. Each generation is put below the one before, because ranks
     * say nothing about how two generations compare.
     */
    private double[] fitness(List<Offspring> generation, int[] ranks) {
        double level = -1 - (state.getGenerations() + 1.0) * populationSize();
        double[] values = Vectors.of(ranks.length, k -> level + ranks[k]);
        double range = Vectors.max(values) - Vectors.min(values);
        return Vectors.of(ranks.length, k -> {
            double[] x = generation.get(k).x();
            return values[k] + sum(dimension, i -> Math.abs(x[i] - clamp(x[i]))) * range;
        });
    }

    private double[] stepSizePath(List<Offspring> bestFirst) {
        double rate = constants.stepSizePathRate;
        double gain = Math.sqrt(rate * (2 - rate) * constants.effectiveParents);
        double[] meanZ =
                Vectors.of(dimension, i -> sum(parents(), k -> bestFirst.get(k).z()[i] * constants.weights[k]));
        return Vectors.of(
                dimension,
                i -> state.getStepSizePath(i) * (1 - rate) + sum(dimension, j -> axis(i, j) * meanZ[j]) * gain);
    }

    /** Hansen's h_σ = 0. While the step size is far too small, the covariance must not grow in its place. */
    private boolean stallsCovariancePath(double pathLength, int generations) {
        double warmUp = Math.sqrt(1 - FastMath.pow(1 - constants.stepSizePathRate, 2 * generations));
        return pathLength / warmUp / constants.expectedNorm >= 1.4 + 2 / (dimension + 1.0);
    }

    private double[] covariancePath(double[] newMean, boolean stalls) {
        double rate = constants.covariancePathRate;
        double gain = stalls ? 0 : Math.sqrt(rate * (2 - rate) * constants.effectiveParents) / state.getStepSize();
        return Vectors.of(
                dimension, i -> state.getCovariancePath(i) * (1 - rate) + (newMean[i] - state.getMean(i)) * gain);
    }

    /** Adds variance along the path and the steps of the better half, and removes some along the steps of the worse half. */
    private double[][] covariance(List<Offspring> bestFirst, double[] path, boolean stalls) {
        double[] weights = constants.weights;
        double[][] worstZ = new double[parents()][];
        Arrays.setAll(worstZ, k -> bestFirst.get(populationSize() - 1 - k).z());
        double[] stretch = lengthReversal(worstZ);
        double negativeRate = Math.min(
                constants.negativeRate,
                (1 - VARIANCE_KEPT) / sum(parents(), k -> stretch[k] * stretch[k] * weights[k]));
        double[][] good = new double[parents()][];
        double[][] bad = new double[parents()][];
        Arrays.setAll(
                good,
                k -> Vectors.of(
                        dimension, i -> (bestFirst.get(k).x()[i] - state.getMean(i)) * (1 / state.getStepSize())));
        Arrays.setAll(bad, k -> shaped(Vectors.of(dimension, i -> worstZ[k][i] * stretch[k])));

        // Half of the variance that is removed goes back to the old matrix, and half to the better steps.
        double pathRate = constants.covariancePathRate;
        double stallCorrection = stalls ? constants.rankOneRate * pathRate * (2 - pathRate) : 0;
        double oldShare = stallCorrection + (1 - constants.rankOneRate - constants.rankMuRate) + 0.5 * negativeRate;
        double goodShare = constants.rankMuRate + 0.5 * negativeRate;
        double[][] covariance = new double[dimension][dimension];
        for (int row = 0; row < dimension; row++) {
            for (int column = row; column < dimension; column++) {
                int i = row;
                int j = column;
                covariance[i][j] = state.getCovariance(i * dimension + j) * oldShare
                        + path[i] * path[j] * constants.rankOneRate
                        + sum(parents(), k -> good[k][i] * goodShare * (weights[k] * good[k][j]))
                        - sum(parents(), k -> bad[k][i] * weights[k] * bad[k][j]) * negativeRate;
                covariance[j][i] = covariance[i][j];
            }
        }
        return covariance;
    }

    /** The factors that give the shortest vector the length of the longest, the second shortest that of the second longest, and so on. */
    private static double[] lengthReversal(double[][] vectors) {
        double[] lengths = Vectors.of(vectors.length, k -> Vectors.norm(vectors[k]));
        int[] order = Vectors.ascendingOrder(lengths);
        double[] factors = new double[order.length];
        for (int place = 0; place < order.length; place++) {
            factors[order[place]] = lengths[order[order.length - 1 - place]] / lengths[order[place]];
        }
        return factors;
    }

    /** Stores C with its axes B and their lengths D. A ridge on the diagonal keeps the condition number at about 10¹⁴ or less. */
    private void decompose(double[][] covariance, CmaEsState.Builder next) {
        EigenDecompositionSymmetric eigen = new EigenDecompositionSymmetric(new Array2DRowRealMatrix(covariance));
        double[] variances = Vectors.of(dimension, i -> Math.max(0, eigen.getEigenvalue(i)));
        if (Vectors.min(variances) == 0) {
            addRidge(Vectors.max(variances) / 1e14, covariance, variances);
        }
        if (Vectors.max(variances) > 1e14 * Vectors.min(variances)) {
            addRidge(Vectors.max(variances) / 1e14 - Vectors.min(variances), covariance, variances);
        }
        for (int i = 0; i < dimension; i++) {
            next.addAllCovariance(boxed(covariance[i]))
                    .addAllAxes(boxed(eigen.getV().getRow(i)))
                    .addAxisLengths(Math.sqrt(variances[i]));
        }
    }

    private static void addRidge(double ridge, double[][] covariance, double[] variances) {
        for (int i = 0; i < variances.length; i++) {
            covariance[i][i] += ridge;
            variances[i] += ridge;
        }
    }

    private boolean hasDegenerated(CmaEsState.Builder next) {
        double spread = Vectors.max(Vectors.of(dimension, i -> Math.sqrt(next.getCovariance(i * dimension + i))));
        double drift = Vectors.max(Vectors.of(dimension, i -> Math.abs(next.getCovariancePath(i))));
        double[] lengths = Vectors.of(next.getAxisLengthsList());
        return next.getStepSize() * Math.max(spread, drift) <= LEAST_SPREAD
                || next.getStepSize() * spread > MOST_SPREAD
                || Vectors.max(lengths) / Vectors.min(lengths) > MOST_AXIS_RATIO;
    }

    private int parents() {
        return constants.weights.length;
    }

    private double axis(int row, int column) {
        return state.getAxes(row * dimension + column);
    }

    private static double clamp(double coordinate) {
        return Math.max(0, Math.min(1, coordinate));
    }
}
