package io.epiloop.control.internal.solver;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds a local minimum of a smooth function under smooth constraints and bounds, by sequential quadratic programming
 * with an exact penalty and a line search. If the constraints cannot be kept, it finds a point that makes the sum of
 * their excesses least. The variables, the objective's slopes and the constraints should all be of order 1.
 */
public final class Sqp {
    /** The problem. A point at which it has no finite value is avoided. */
    public interface Problem {
        /** May also give derivatives that were not asked for. */
        Linearisation at(double[] point, boolean withDerivatives);
    }

    /**
     * When to stop, and how to start.
     *
     * @param tolerance it stops when a step promises to lower the merit by less than this
     * @param penalty the price of a unit of excess, which must lie above every multiplier
     * @param curvature of the first Hessian; a smaller one gives a longer first step
     */
    public record Settings(int mostIterations, double tolerance, double penalty, double curvature) {
        public static final Settings DEFAULT = new Settings(200, 1e-9, 1e4, 1);
    }

    /** The last point, with the problem's values there. */
    public record Result(double[] point, Linearisation at, int iterations) {}

    /** A step must gain this share of what it promised. */
    private static final double SUFFICIENT_GAIN = 1e-3;

    private static final int MOST_BACKTRACKS = 10;

    /** A Hessian that has grown by this factor is not trusted to say that a point is the least. */
    private static final double STIFF = 300;

    private static final int MOST_RESTARTS = 2;

    private final Problem problem;
    private final double[] lower;
    private final double[] upper;
    private final Settings settings;
    private final double[] curvatures;
    private double[][] hessian;

    /** Whether no step has updated the Hessian. */
    private boolean isFresh = true;

    /** A solver keeps its estimate of the Hessian, which speeds up the next solution of a problem that has changed little. */
    public Sqp(Problem problem, double[] lower, double[] upper, Settings settings) {
        this(
                problem,
                lower,
                upper,
                settings,
                DoubleStream.generate(settings::curvature).limit(lower.length).toArray());
    }

    /** With a first guess of the curvature along each variable, in place of that in the settings. */
    public Sqp(Problem problem, double[] lower, double[] upper, Settings settings, double[] curvatures) {
        this.problem = problem;
        this.lower = lower.clone();
        this.upper = upper.clone();
        this.settings = settings;
        this.curvatures = curvatures.clone();
        this.hessian = diagonal(curvatures);
    }

    private static double[][] diagonal(double[] entries) {
        double[][] matrix = new double[entries.length][entries.length];
        for (int v = 0; v < entries.length; v++) {
            matrix[v][v] = entries[v];
        }
        return matrix;
    }

    public Result minimise(double[] start) {
        double[] point = moved(start, new double[start.length], 0);
        Linearisation at = problem.at(point, true);
        double[] penalties = new double[at.constraints().length];
        Arrays.fill(penalties, settings.penalty());
        double[] weights = new double[penalties.length];
        int iteration = 0;
        int restarts = 0;
        while (iteration < settings.mostIterations()) {
            iteration++;
            QuadraticStep.Solution solution = step(point, at, penalties);
            renewWeights(weights, solution.multipliers());
            double promised = at.merit(weights) - at.meritAfter(solution.step(), weights);
            if (!(promised > settings.tolerance())) {
                if (restarts++ < MOST_RESTARTS && isStiff()) {
                    forget();
                    continue;
                }
                return finish(point, at, solution.step(), weights, iteration);
            }
            Optional<Result> next = lineSearch(point, at, solution.step(), weights, promised);
            if (next.isPresent()) {
                learn(point, at, next.get(), solution.multipliers());
                point = next.get().point();
                at = next.get().at();
            } else if (isFresh) {
                break;
            } else {
                forget();
            }
        }
        return new Result(point, at, iteration);
    }

    /** While constraints are given up, their penalties inflate the Hessian, and steps stay tiny long afterwards. */
    private boolean isStiff() {
        return IntStream.range(0, hessian.length)
                .anyMatch(v -> hessian[v][v] > STIFF * Math.max(curvatures[v], settings.curvature()));
    }

    /** The last step gains little, but it removes most of what violation is left. */
    private Result finish(double[] point, Linearisation at, double[] step, double[] weights, int iterations) {
        if (at.violation() > 0) {
            double[] last = moved(point, step, 1);
            Linearisation there = problem.at(last, false);
            if (there.violation() <= at.violation()
                    && there.merit(weights) <= at.merit(weights) + settings.tolerance()) {
                return new Result(last, there, iterations);
            }
        }
        return new Result(point, at, iterations);
    }

    /** Powell's rule: a constraint's weight in the merit is at least its multiplier, and falls back to that slowly. */
    public static void renewWeights(double[] weights, double[] multipliers) {
        for (int i = 0; i < weights.length; i++) {
            weights[i] = Math.max(multipliers[i], (weights[i] + multipliers[i]) / 2);
        }
    }

    private QuadraticStep.Solution step(double[] point, Linearisation at, double[] penalties) {
        double[] down = difference(lower, point);
        double[] up = difference(upper, point);
        return QuadraticStep.solve(hessian, at, down, up, penalties).orElseGet(() -> {
            forget();
            return QuadraticStep.solve(hessian, at, down, up, penalties).orElseThrow();
        });
    }

    private void forget() {
        hessian = diagonal(curvatures);
        isFresh = true;
    }

    private Optional<Result> lineSearch(
            double[] point, Linearisation at, double[] step, double[] weights, double promised) {
        double merit = at.merit(weights);
        double length = 1;
        for (int tries = 0; tries <= MOST_BACKTRACKS; tries++) {
            double[] trial = moved(point, step, length);
            // The whole step is usually taken, so its derivatives are asked for at once.
            Linearisation there = problem.at(trial, tries == 0);
            double gain = merit - there.merit(weights);
            if (gain >= SUFFICIENT_GAIN * length * promised) {
                return Optional.of(new Result(trial, there.hasDerivatives() ? there : problem.at(trial, true), 0));
            }
            double leastOfParabola = promised * length / (2 * (promised * length - gain));
            length *= leastOfParabola > 0.1 ? Math.min(0.5, leastOfParabola) : 0.1;
        }
        return Optional.empty();
    }

    private void learn(double[] point, Linearisation at, Result next, double[] multipliers) {
        DampedBfgs.update(
                hessian,
                difference(next.point(), point),
                difference(next.at().lagrangianGradient(multipliers), at.lagrangianGradient(multipliers)));
        isFresh = false;
    }

    private double[] moved(double[] point, double[] step, double length) {
        double[] moved = new double[point.length];
        Arrays.setAll(moved, v -> Math.max(lower[v], Math.min(upper[v], point[v] + length * step[v])));
        return moved;
    }

    private static double[] difference(double[] a, double[] b) {
        double[] difference = a.clone();
        Linearisation.addScaled(difference, -1, b);
        return difference;
    }
}
