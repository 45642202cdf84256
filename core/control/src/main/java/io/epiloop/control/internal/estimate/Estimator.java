package io.epiloop.control.internal.estimate;

import io.epiloop.control.internal.model.ColumnProgram;
import io.epiloop.control.internal.model.CourseProcesses;
import io.epiloop.control.internal.model.Courses;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.internal.RandomProcess;
import io.epiloop.scenario.internal.control.Belief;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.ReportModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Carries an estimate from one day to the next. With {@code observations} it is an extended Kalman filter, in which the
 * model's own chance adds the variance of the linear noise approximation. With {@code sees}, the signals replace what they
 * give, and the model fills in the rest, such as the stages of a compartment.
 */
public final class Estimator {
    private final ControlProblem problem;
    private final StateEstimate estimate;
    private final Courses courses;
    private final List<ReportStream> streams = new ArrayList<>();
    private final List<RandomProcess> processes;
    private final double[][] correlations;

    /** The rates of a stochastic belief, then the sd of each process. */
    private final Evaluator chances;

    private final List<Map<Integer, Integer>> changes;

    public Estimator(ControlProblem problem) {
        this.problem = problem;
        Belief belief = problem.belief();
        estimate = new StateEstimate(problem);
        correlations = estimate.priors.correlations();
        courses = new Courses(
                belief,
                Courses.Kind.EXACT,
                IntStream.range(0, belief.model().slotCount())
                        .<Expr>mapToObj(Expr.Slot::new)
                        .toList());
        int first = estimate.modelSize;
        for (ReportModel report : problem.reports()) {
            streams.add(new ReportStream(report, estimate, first));
            first += report.historyDays();
        }
        processes = belief.model().processes();
        List<CompartmentModel.Transition> random =
                belief.method().isStochastic() ? belief.model().transitions() : List.of();
        changes = random.stream().map(Courses::netChange).toList();
        chances = new Evaluator(Stream.concat(
                        random.stream().map(CompartmentModel.Transition::rate),
                        processes.stream().map(RandomProcess::sd))
                .toList());
    }

    public StateEstimate estimate() {
        return estimate;
    }

    /**
     * Takes in a day's signals. Unless it is the policy's first day, the estimate must be that of the day before.
     *
     * @param daysWatched 0 on the first day
     */
    public void observe(int day, int daysWatched, double[] signals) {
        double[] slots = estimate.slots();
        for (ControlProblem.Input input : problem.inputs()) {
            if (estimate.coordinateOf(input.slot()) < 0) {
                slots[input.slot()] = signals[input.signal()];
            }
        }
        if (daysWatched == 0) {
            begin(day);
        } else {
            advance(day);
        }
        for (ReportStream stream : streams) {
            // A policy that takes over during a run knows nothing of the days that its first reports are about.
            if (daysWatched == day || daysWatched >= stream.model().historyDays()) {
                stream.correct(day, signals[stream.model().signal()]);
            }
        }
        if (streams.isEmpty()) {
            see(day, signals);
        }
    }

    private void begin(int day) {
        Arrays.fill(estimate.mean, 0);
        resetCovariance(0);
        double[] slots = estimate.slots();
        slots[Expr.TIME] = day;
        int unknowns = correlations.length;
        apply(day == 0 ? courses::fireEvents : () -> {}, (lane, nudged) -> {
            double[] scores = new double[unknowns];
            if (nudged >= 0 && nudged < unknowns) {
                scores[nudged] = estimate.nudge(nudged);
            }
            double[] start = estimate.priors.startingSlots(scores);
            for (int i = 0; i < estimate.modelSize; i++) {
                courses.column(estimate.slotOf(i))[lane] = start[estimate.slotOf(i)];
            }
        });
        addProcessVariance(process ->
                process.kind() == RandomProcess.Kind.GAMMA_NOISE ? CourseProcesses.unitVariance(process, 0) : 0);
        streams.forEach(ReportStream::begin);
    }

    private void advance(int day) {
        estimate.slots()[Expr.TIME] = day - 1;
        streams.forEach(stream -> stream.openDay(day));
        apply(() -> courses.advance(null), (lane, nudged) -> {
            if (nudged >= 0) {
                courses.column(estimate.slotOf(nudged))[lane] =
                        estimate.slotValue(nudged, estimate.mean[nudged] + estimate.nudge(nudged));
            }
        });
        estimate.slots()[Expr.TIME] = day;
        if (!streams.isEmpty()) {
            addProcessVariance(process -> CourseProcesses.unitVariance(process, day));
            addDemographicVariance();
            streams.forEach(stream -> stream.closeDay(day));
        }
    }

    /** Fills a lane with the estimate, in which one coordinate is nudged unless that is −1. */
    private interface LaneFiller {
        void fill(int lane, int nudged);
    }

    /** Takes the estimate through a change of the courses. Its derivatives come from one lane for each coordinate. */
    private void apply(Runnable change, LaneFiller filler) {
        int size = estimate.modelSize;
        int unknowns = correlations.length;
        int nudged = streams.isEmpty() ? 0 : size;
        double[][] after = new double[size][1 + nudged];
        for (int from = 0; from <= nudged; from += ColumnProgram.WIDTH) {
            int lanes = Math.min(ColumnProgram.WIDTH, 1 + nudged - from);
            courses.start(estimate.slots(), lanes);
            for (int lane = 0; lane < lanes; lane++) {
                filler.fill(lane, from + lane - 1);
            }
            change.run();
            for (int i = unknowns; i < size; i++) {
                System.arraycopy(courses.column(estimate.slotOf(i)), 0, after[i], from, lanes);
            }
        }
        if (nudged > 0) {
            double[][] jacobian = new double[size][size];
            for (int j = 0; j < size; j++) {
                double nudge = estimate.nudge(j);
                for (int i = 0; i < size; i++) {
                    jacobian[i][j] = i >= unknowns ? (after[i][1 + j] - after[i][0]) / nudge : i == j ? 1 : 0;
                }
            }
            estimate.transform(jacobian);
        }
        for (int i = unknowns; i < size; i++) {
            estimate.mean[i] = after[i][0];
        }
    }

    /** Leaves only the priors, and what the processes have added in so many days. */
    private void resetCovariance(int days) {
        for (int i = 0; i < estimate.covariance.length; i++) {
            Arrays.fill(estimate.covariance[i], 0);
            if (i < correlations.length) {
                System.arraycopy(correlations[i], 0, estimate.covariance[i], 0, correlations.length);
            }
        }
        if (days > 0) {
            addProcessVariance(process -> process.kind() == RandomProcess.Kind.RANDOM_WALK
                    ? process.everyDays() * Math.floor(days / process.everyDays())
                    : CourseProcesses.unitVariance(process, 0));
        }
    }

    private void addProcessVariance(ToDoubleFunction<RandomProcess> unitVariance) {
        if (!processes.isEmpty()) {
            chances.run(estimate.slots());
        }
        for (int p = 0; p < processes.size(); p++) {
            int i = estimate.coordinateOf(processes.get(p).slot());
            double sd = chances.get(changes.size() + p);
            estimate.covariance[i][i] += sd * sd * unitVariance.applyAsDouble(processes.get(p));
        }
    }

    private void addDemographicVariance() {
        chances.run(estimate.slots());
        for (int t = 0; t < changes.size(); t++) {
            double rate = Math.max(0, chances.get(t));
            Map<Integer, Integer> change = changes.get(t);
            change.forEach((slot, count) -> change.forEach((other, otherCount) ->
                    estimate.covariance[estimate.coordinateOf(slot)][estimate.coordinateOf(other)] +=
                            rate * (count * otherCount)));
        }
    }

    /** The stages of a compartment keep the shares that the model gave them. */
    private void see(int day, double[] signals) {
        resetCovariance(day);
        double[] mean = estimate.mean;
        for (ControlProblem.Input input : problem.inputs()) {
            int first = estimate.coordinateOf(input.slot());
            if (first >= 0) {
                double seen = estimate.isCount[first] ? Math.max(0, signals[input.signal()]) : signals[input.signal()];
                double total =
                        Arrays.stream(mean, first, first + input.stages()).reduce(0, Double::sum);
                for (int i = first; i < first + input.stages(); i++) {
                    mean[i] = seen * (total > 0 ? mean[i] / total : 1.0 / input.stages());
                }
                estimate.covariance[first][first] = 0;
            }
        }
    }
}
