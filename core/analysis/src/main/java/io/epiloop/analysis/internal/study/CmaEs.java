package io.epiloop.analysis.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.MersenneTwister;

/**
 * Hipparchus's CMA-ES on the unit cube, a generation at a time. The library calls its objective point by point, so it is run
 * again from its seed with the ranks known so far, and stopped once it has shown the whole next generation.
 */
final class CmaEs {
    private static final double FIRST_SPREAD = 0.3;

    private static final class Shown extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Shown() {
            super(null, null, false, false);
        }
    }

    private final int dimension;
    private final long seed;
    private final List<Double> answers = new ArrayList<>();

    CmaEs(int dimension, long seed) {
        this.dimension = dimension;
        this.seed = seed;
        // The library starts by trying the middle, which steers nothing.
        answers.add(0.0);
    }

    /** Twice the usual size, which noise calls for. */
    int size() {
        return 2 * (4 + (int) (3 * StrictMath.log(dimension + 1)));
    }

    /** Empty once the search has shrunk to a point. */
    List<double[]> ask() {
        List<double[]> points = new ArrayList<>();
        Iterator<Double> known = answers.iterator();
        try {
            var unused = new CMAESOptimizer(Integer.MAX_VALUE, 0, true, 0, 0, new MersenneTwister(seed), false, null)
                    .optimize(
                            MaxEval.unlimited(),
                            GoalType.MINIMIZE,
                            new InitialGuess(all(0.5)),
                            new SimpleBounds(all(0), all(1)),
                            new CMAESOptimizer.Sigma(all(FIRST_SPREAD)),
                            new CMAESOptimizer.PopulationSize(size()),
                            new ObjectiveFunction(point -> {
                                if (known.hasNext()) {
                                    return known.next();
                                }
                                points.add(point.clone());
                                if (points.size() == size()) {
                                    throw new Shown();
                                }
                                return 0;
                            }));
            return List.of();
        } catch (Shown e) {
            return points;
        }
    }

    /** For each point, how many did better. Every generation is put below the last, or the library would think itself stuck. */
    void tell(int[] ranks) {
        double level = -answers.size() - (double) size();
        Arrays.stream(ranks).forEach(rank -> answers.add(level + rank));
    }

    private double[] all(double value) {
        return DoubleStream.generate(() -> value).limit(dimension).toArray();
    }
}
