package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.protocol.internal.CmaEsState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CmaEsTest {
    private enum Landscape {
        BOWL,
        /** The least value lies in a corner, so many points fall outside the cube. */
        SLOPE,
        /** Many points tie. */
        TERRACES,
        FLAT,
        /** Only the first coordinate matters, so its axis shrinks and the others do not. */
        TROUGH;

        double at(double[] x) {
            return switch (this) {
                case BOWL -> Vectors.sum(x.length, i -> (i + 1) * (x[i] - 0.3) * (x[i] - 0.3));
                case SLOPE -> Vectors.sum(x.length, i -> x[i]);
                case TERRACES -> Math.floor(8 * BOWL.at(x));
                case FLAT -> 0;
                case TROUGH -> Math.abs(x[0] - 0.3);
            };
        }
    }

    /** The points of a search in order, and the value that Hipparchus must be given for each so that it ranks them alike. */
    private record History(List<double[]> points, List<Double> values, CmaEsState last) {}

    /** The strategy is rebuilt from its state in every generation. */
    private static History search(int dimension, long seed, int generations, Landscape cost) {
        List<double[]> points = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        CmaEs strategy = CmaEs.start(dimension, seed);
        for (int number = 0; number < generations && !strategy.state().getStopped(); number++) {
            List<double[]> generation = strategy.ask();
            double[] costs = generation.stream().mapToDouble(cost::at).toArray();
            int[] ranks = Arrays.stream(costs)
                    .mapToInt(own -> (int)
                            Arrays.stream(costs).filter(other -> other < own).count())
                    .toArray();
            points.addAll(generation);
            Arrays.stream(ranks).forEach(rank -> values.add(-1.0 - points.size() + rank));
            strategy.tell(ranks);
            strategy = new CmaEs(strategy.state());
        }
        return new History(points, values, strategy.state());
    }

    /** Replays a history through Hipparchus, which must ask for the same points and stop after the same generation. */
    private static void assertSameAsHipparchus(History history, int dimension, long seed) {
        int size = new CmaEsParameters(dimension).populationSize;
        // Hipparchus first tries the middle of the cube. After the history it may try one more point, and then has to
        // give up.
        int[] calls = {-1};
        var unused = new CMAESOptimizer(
                        Integer.MAX_VALUE, 0, true, 0, 0, new org.hipparchus.random.MersenneTwister(seed), false, null)
                .optimize(
                        new MaxEval(history.points().size() + 2),
                        GoalType.MINIMIZE,
                        new InitialGuess(Vectors.of(dimension, i -> 0.5)),
                        new SimpleBounds(new double[dimension], Vectors.of(dimension, i -> 1)),
                        new CMAESOptimizer.Sigma(Vectors.of(dimension, i -> 0.3)),
                        new CMAESOptimizer.PopulationSize(size),
                        new ObjectiveFunction(point -> {
                            int index = calls[0]++;
                            if (index < 0 || index == history.points().size()) {
                                return 0;
                            }
                            assertThat(history.points().get(index)).isEqualTo(point);
                            return history.values().get(index);
                        }));
        assertThat(calls[0]).isEqualTo(history.points().size() + (history.last().getStopped() ? 0 : 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void givesThePointsOfHipparchusWithBoundsAndTies(int dimension) {
        for (Landscape cost : Landscape.values()) {
            assertSameAsHipparchus(search(dimension, dimension, 80, cost), dimension, dimension);
        }
    }

    @Test
    void givesThePointsOfHipparchusForTheMostParametersThatAScenarioMayHave() {
        assertSameAsHipparchus(search(50, -7, 10, Landscape.BOWL), 50, -7);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void stopsWhenHipparchusDoesWhetherItShrinksSpreadsOrFlattens(int dimension) {
        for (Landscape cost : List.of(Landscape.BOWL, Landscape.FLAT, Landscape.TROUGH)) {
            History history = search(dimension, 11, 1000, cost);
            assertThat(new CmaEs(history.last()).ask()).isEmpty();
            assertSameAsHipparchus(history, dimension, 11);
        }
    }

    @Test
    void findsTheBottomOfABowl() {
        assertThat(search(5, 1, 120, Landscape.BOWL).last().getMeanList())
                .allSatisfy(coordinate -> assertThat(coordinate).isCloseTo(0.3, within(1e-6)));
    }
}
