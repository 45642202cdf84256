package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.internal.study.SmoothProblem.Values;
import io.epiloop.control.internal.solver.DampedBfgs;
import io.epiloop.control.internal.solver.Linearisation;
import io.epiloop.control.internal.solver.QuadraticStep;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.GradientState;
import io.epiloop.protocol.internal.GradientState.Phase;
import io.epiloop.protocol.internal.OptimiserState.Point;
import io.epiloop.protocol.internal.OptimiserState.Score;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sequential quadratic programming from one start, in rounds of trials. A round measures the slopes at the end of the proposed step,
 * which is usually taken. If it does not lower the merit, which is the cost plus a weight times the constraints' excess, the next round
 * tries shorter steps. When no step helps, the search forgets its estimate of the curvature, and ends if that brings nothing more.
 */
final class GradientSearch implements Search {
    private static final double[] SHORTER_LENGTHS = {0.5, 0.25, 0.1, 0.03, 0.01, 0.001};

    /** A step must gain this share of what it promised. */
    private static final double SUFFICIENT_GAIN = 1e-3;

    /** The least gain that is worth a step, as a share of the cost. */
    private static final double TOLERANCE = 1e-6;

    private static final double ROUGH_TOLERANCE = 1e-3;

    /** Along any axis of the unit cube. */
    private static final double FIRST_STEP = 0.3;

    private static final double LONGEST_STEP = 0.5;
    private static final double PENALTY = 1e4;

    /** The quadratic step needs some curvature along the cost's own axis, and any at all along the others. */
    private static final double LEAST_CURVATURE = 1e-4;

    private static final int USUAL_STEPS = 15;

    private final SmoothProblem problem;
    private final GradientState.Builder state;
    private final int dimension;

    /** An empty state starts the search at that share of every range. */
    GradientSearch(SmoothProblem problem, double start, GradientState state) {
        this.problem = problem;
        this.dimension = problem.dimension();
        this.state = state.toBuilder();
        if (state.getPhase() == Phase.PHASE_UNSPECIFIED) {
            this.state
                    .setPhase(Phase.SLOPES)
                    .addAllPoint(Vectors.boxed(Vectors.of(dimension, i -> start)))
                    .setCostAtRestart(Double.POSITIVE_INFINITY)
                    .setBest(score(point(), Double.NaN, 0));
        }
    }

    @Override
    public Optional<TrialRound> ask() {
        if (state.getPhase() == Phase.CONVERGED || state.getPhase() == Phase.OUT_OF_STEPS) {
            return Optional.empty();
        }
        int stepsLeft = Math.min(problem.question.generations(), Math.max(USUAL_STEPS, state.getSteps() + 5))
                - state.getSteps();
        return Optional.of(problem.round(
                points(), "optimising, step " + (state.getSteps() + 1), (long) stepsLeft * (dimension + 1)));
    }

    private List<double[]> points() {
        return switch (state.getPhase()) {
            case SLOPES -> Slopes.points(problem, point());
            case WHOLE_STEP -> Slopes.points(problem, after(1));
            default -> Arrays.stream(SHORTER_LENGTHS).mapToObj(this::after).toList();
        };
    }

    @Override
    public void tell(List<double[][]> results) {
        List<double[]> points = points();
        List<Values> measured = results.stream().map(problem::values).toList();
        if (state.getPhase() == Phase.SHORTER_STEPS) {
            IntStream.range(0, points.size()).forEach(i -> remember(points.get(i), measured.get(i)));
            takeTheBestOf(measured);
            return;
        }
        remember(points.get(0), measured.get(0));
        if (state.getPhase() == Phase.WHOLE_STEP) {
            if (!gains(measured.get(0), 1)) {
                state.setPhase(Phase.SHORTER_STEPS);
                return;
            }
            move(1);
        }
        if (measured.get(0).isFinite()) {
            goOnFrom(Slopes.of(points, measured));
        } else {
            state.setPhase(Phase.CONVERGED);
        }
    }

    private void takeTheBestOf(List<Values> shorter) {
        Optional<Integer> best = IntStream.range(0, shorter.size())
                .filter(i -> gains(shorter.get(i), SHORTER_LENGTHS[i]))
                .boxed()
                .min(Comparator.comparingDouble(i -> merit(shorter.get(i))));
        best.ifPresent(i -> move(SHORTER_LENGTHS[i]));
        state.setPhase(best.isPresent() || restart(state.getCost()) ? Phase.SLOPES : Phase.CONVERGED);
    }

    /** Forgets the curvature, unless the cost has hardly changed since that was last done. */
    private boolean restart(double cost) {
        boolean isWorthIt = !state.getIsFresh() && !(Math.abs(state.getCostAtRestart() - cost) <= 10 * tolerance(cost));
        state.setCostAtRestart(cost).clearHessian().clearStep();
        return isWorthIt;
    }

    private double tolerance(double cost) {
        return (problem.isRough() ? ROUGH_TOLERANCE : TOLERANCE) * Math.max(Math.abs(cost), 1e-6 * state.getScale());
    }

    /** Learns the curvature from the step that led here, and proposes the next. */
    private void goOnFrom(Slopes slopes) {
        double cost = slopes.values().cost();
        state.setIsFresh(state.getHessianCount() == 0);
        if (state.getIsFresh()) {
            double scale = Math.max(state.getScale(), slopes.steepest());
            state.setScale(scale > 0 ? scale : Math.max(1, Math.abs(cost))).setWeight(0);
        }
        Linearisation here = slopes.withCostAsAVariable(state.getScale());
        double[][] hessian = hessian(here, slopes.steepest() / state.getScale());
        Optional<QuadraticStep.Solution> solution = quadraticStep(hessian, here);
        solution.ifPresent(step -> propose(slopes, here, step, hessian));
        // A bound may be broken by too little to count in the merit, and the answer still has to keep it.
        double least = tolerance(cost) * (slopes.values().violation() > 0 ? 1e-3 : 1);
        if (solution.isPresent() && state.getPromised() * state.getScale() > least) {
            state.setPhase(state.getSteps() < problem.question.generations() ? Phase.WHOLE_STEP : Phase.OUT_OF_STEPS);
        } else if (restart(cost)) {
            goOnFrom(slopes);
        } else {
            state.setPhase(Phase.CONVERGED);
        }
    }

    private double[][] hessian(Linearisation here, double steepest) {
        if (state.getIsFresh()) {
            return DampedBfgs.initial(dimension, Math.max(LEAST_CURVATURE, steepest / FIRST_STEP));
        }
        double[][] hessian = new double[dimension][];
        Arrays.setAll(hessian, i -> Vectors.of(dimension, j -> state.getHessian(i * dimension + j)));
        double[] gradient = here.lagrangianGradient(Vectors.of(state.getMultipliersList()));
        DampedBfgs.update(
                hessian,
                Vectors.of(state.getStepList()),
                Vectors.of(dimension, i -> gradient[i] - state.getLagrangianGradient(i)));
        return hessian;
    }

    private Optional<QuadraticStep.Solution> quadraticStep(double[][] hessian, Linearisation here) {
        double[][] withCost = DampedBfgs.initial(dimension + 1, LEAST_CURVATURE);
        IntStream.range(0, dimension).forEach(i -> System.arraycopy(hessian[i], 0, withCost[i], 0, dimension));
        double[] point = point();
        return QuadraticStep.solve(
                withCost,
                here,
                Vectors.of(
                        dimension + 1,
                        i -> i < dimension ? Math.max(-LONGEST_STEP, -point[i]) : Double.NEGATIVE_INFINITY),
                Vectors.of(
                        dimension + 1,
                        i -> i < dimension ? Math.min(LONGEST_STEP, 1 - point[i]) : Double.POSITIVE_INFINITY),
                Vectors.of(here.constraints().length, i -> PENALTY));
    }

    private void propose(Slopes slopes, Linearisation here, QuadraticStep.Solution solution, double[][] hessian) {
        double[] step = Arrays.copyOf(solution.step(), dimension);
        double[] multipliers = solution.multipliers();
        int first = slopes.objective().length;
        double highest =
                Arrays.stream(multipliers, first, multipliers.length).max().orElse(0);
        // Powell's rule: the weight is at least the highest multiplier, and falls back to that slowly.
        state.setWeight(Math.max(1.1 * highest, (state.getWeight() + highest) / 2))
                .setCost(slopes.values().cost())
                .setMerit(merit(slopes.values()))
                .setPromised(merit(slopes.values()) - merit(slopes.after(step)))
                .clearStep()
                .addAllStep(Vectors.boxed(step))
                .clearMultipliers()
                .addAllMultipliers(Vectors.boxed(multipliers))
                .clearLagrangianGradient()
                .addAllLagrangianGradient(Vectors.boxed(here.lagrangianGradient(multipliers)))
                .clearHessian();
        Arrays.stream(hessian).forEach(row -> state.addAllHessian(Vectors.boxed(row)));
    }

    private double merit(Values values) {
        return values.cost() / state.getScale() + state.getWeight() * values.excess();
    }

    private boolean gains(Values values, double length) {
        return values.isFinite() && state.getMerit() - merit(values) >= SUFFICIENT_GAIN * length * state.getPromised();
    }

    private void move(double length) {
        double[] point = after(length);
        double[] step = Vectors.of(dimension, i -> point[i] - state.getPoint(i));
        state.clearPoint()
                .addAllPoint(Vectors.boxed(point))
                .clearStep()
                .addAllStep(Vectors.boxed(step))
                .setIsFresh(false)
                .setSteps(state.getSteps() + 1);
    }

    private double[] point() {
        return Vectors.of(state.getPointList());
    }

    /** What rounding leaves beside a face of the cube is put on it. */
    private double[] after(double length) {
        return Vectors.of(dimension, i -> {
            double share = state.getPoint(i) + length * state.getStep(i);
            return share < 1e-9 ? 0 : share > 1 - 1e-9 ? 1 : share;
        });
    }

    private void remember(double[] point, Values values) {
        Score score = score(point, values.isFinite() ? values.cost() : Double.NaN, values.violation());
        if (Optimiser.BEST_FIRST.compare(score, state.getBest()) < 0) {
            state.setBest(score);
        }
    }

    private static Score score(double[] point, double cost, double violation) {
        return Score.newBuilder()
                .setPoint(Point.newBuilder().addAllValues(Vectors.boxed(point)))
                .setCost(cost)
                .setViolation(violation)
                .build();
    }

    Score best() {
        return state.getBest();
    }

    @Override
    public Conclusion conclusion() {
        Map<String, Double> found =
                problem.parameters(Vectors.of(best().getPoint().getValuesList()), true);
        if (Double.isNaN(best().getCost())) {
            throw new SimulationException("optimise: an outcome of the search was not finite at any start, such as "
                    + Trials.describe(found));
        }
        Conclusion.Builder conclusion = Trials.conclusion(found);
        if (state.getPhase() == Phase.OUT_OF_STEPS) {
            conclusion.addWarnings("The gradient method was still gaining after " + state.getSteps()
                    + " steps, so a better point lies nearby. Raise optimise.generations, or search fewer values.");
        } else if (state.getSteps() == 0) {
            conclusion.addWarnings(
                    "The gradient method took no step from its start, where the outcomes have no slope that it can"
                            + " follow. Unless that is the best point, write 'method: evolution' under optimise.");
        }
        return conclusion.build();
    }

    @Override
    public ByteString save() {
        return state.build().toByteString();
    }
}
