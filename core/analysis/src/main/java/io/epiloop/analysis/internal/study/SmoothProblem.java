package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.internal.report.SearchWarnings;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.TailEstimates;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.Statistic;
import io.epiloop.scenario.internal.resolve.PeakRows;
import io.epiloop.scenario.internal.resolve.SharedDraws;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * The question of {@code optimise} as smooth functions on the unit cube, each of which is measured by a trial. An outcome with a peak
 * is the largest of several functions, one for each {@linkplain PeakRows row}. If the variant is random, all trials share one seed, so
 * that the functions are averages over one fixed sample.
 */
final class SmoothProblem {
    /** The search aims this far inside each bound, as a share of it, so that rounding the answer does not break the bound. */
    private static final double MARGIN = 1e-5;

    /** A peak counts by its logarithm, in which an epidemic is nearly linear. This share of the bound is added first. */
    private static final double LOG_OFFSET = 0.01;

    /** The step of a difference: above the error of {@code ode}, or wide enough to see past the jumps that chance makes. */
    private static final double FINE_STEP = 1e-5;

    private static final double WIDE_STEP = 0.04;

    /**
     * What one trial has measured.
     *
     * @param objective the cost is the largest of these
     * @param constraints each is kept if it is 0 or less
     * @param violation by how much the bounds themselves are broken, which is less than the constraints say
     */
    record Values(double[] objective, double[] constraints, double violation) {
        double cost() {
            return Vectors.max(objective);
        }

        double excess() {
            return Vectors.sum(constraints.length, i -> Math.max(0, constraints[i]));
        }

        boolean isFinite() {
            return DoubleStream.concat(Arrays.stream(objective), Arrays.stream(constraints))
                    .allMatch(Double::isFinite);
        }
    }

    final Question.Optimise question;
    private final Variant variant;
    private final List<String> outcomes;
    private final Trials trials;
    private final long seed;
    private final int valuesEach;
    private final int rows;
    private final int[] peaks;
    private final boolean isRough;

    SmoothProblem(Scenario scenario, Question.Optimise question) {
        Variant searched = scenario.variants().get(question.variant());
        this.question = question;
        this.outcomes = SearchWarnings.outcomes(question);
        this.variant = searched.isRandom() ? searched : PeakRows.asked(searched, outcomes);
        this.trials = new Trials(
                variant,
                question.parameters().stream().map(Question.Range::name).toList(),
                outcomes);
        this.seed = Trials.seed(scenario, 1);
        this.valuesEach = PeakRows.valuesEach(variant);
        this.rows = variant.simulation().reportDays().length;
        this.peaks = outcomes.stream()
                .mapToInt(outcome -> PeakRows.peaks(variant, outcome).size())
                .toArray();
        this.isRough = SharedDraws.leavesChance(variant)
                || outcomes.stream().anyMatch(variant.outcomes().conditions()::contains);
    }

    int dimension() {
        return question.parameters().size();
    }

    /** Whether the functions jump on a small scale, so that slopes need wide differences on both sides. */
    boolean isRough() {
        return isRough;
    }

    double differenceStep() {
        return isRough ? WIDE_STEP : FINE_STEP;
    }

    TrialRound round(List<double[]> points, String stage, long trialsAfter) {
        return new TrialRound(
                points.stream()
                        .map(point -> trials.at(parameters(point, false), seed, question.replicates()))
                        .toList(),
                question.replicates(),
                valuesEach,
                stage,
                trialsAfter * question.replicates());
    }

    /** An answer is rounded to seven digits, but a trial cannot be, because its differences are smaller than that. */
    Map<String, Double> parameters(double[] point, boolean isAnswer) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int i = 0; i < point.length; i++) {
            Question.Range range = question.parameters().get(i);
            double exact = range.logarithmic()
                    ? range.min() * StrictMath.pow(range.max() / range.min(), point[i])
                    : range.min() + point[i] * (range.max() - range.min());
            values.put(range.name(), isAnswer ? range.at(point[i]) : Math.min(range.max(), exact));
        }
        return values;
    }

    /** Takes a trial's results, by watched outcome. */
    Values values(double[][] measured) {
        int sign = question.maximise() ? -1 : 1;
        double[] objective = variant.isRandom()
                ? new double[] {
                    sign
                            * estimate(question.outcome(), question.settings().objective(), measured)
                                    .mean()
                }
                : byRow(0, sign, measured);
        DoubleStream.Builder constraints = DoubleStream.builder();
        double violation = 0;
        for (Question.Constraint constraint : question.constraints()) {
            int side = constraint.isUpper() ? 1 : -1;
            int position = outcomes.indexOf(constraint.outcome());
            if (variant.isRandom()) {
                // The search aims the whole interval at the bound, so that fresh seeds keep it. Half of that margin is
                // enough.
                Estimate estimate = estimate(constraint.outcome(), constraint.statistic(), measured);
                double worst = side * (constraint.isUpper() ? estimate.high() : estimate.low());
                constraints.add(excess(constraint, worst));
                violation += Math.max(0, excess(constraint, (worst + side * estimate.mean()) / 2));
            } else {
                Arrays.stream(byRow(position, side, measured))
                        .forEach(value -> constraints.add(excess(constraint, value) + MARGIN));
                violation += Math.max(0, excess(constraint, side * measured[position][0]) + MARGIN / 2);
            }
        }
        return new Values(objective, constraints.build().toArray(), violation);
    }

    private Estimate estimate(String outcome, Statistic statistic, double[][] measured) {
        return TailEstimates.forSearch(variant, outcome, statistic, measured[outcomes.indexOf(outcome)]);
    }

    /** Functions whose largest is the outcome times the sign. Where a higher peak would be better, each is the outcome itself. */
    private double[] byRow(int position, int sign, double[][] measured) {
        double[] values = measured[position];
        return valuesEach == 1 || peaks[position] == 0
                ? new double[] {sign * values[0]}
                : Vectors.of(peaks[position] * rows, i -> Math.min(sign * values[0], sign * values[1 + i]));
    }

    /** By how much a value breaks a bound, as a share of it. The value of a lower bound's outcome comes negated. */
    private double excess(Question.Constraint constraint, double value) {
        double bound = constraint.isUpper() ? constraint.bound() : -constraint.bound();
        if (!constraint.isUpper() || bound <= 0 || peaks[outcomes.indexOf(constraint.outcome())] == 0) {
            return (value - bound) / (bound == 0 ? 1 : Math.abs(bound));
        }
        double ratio = value / bound;
        return StrictMath.log((Math.max(0, ratio) + LOG_OFFSET) / (1 + LOG_OFFSET)) + Math.min(0, ratio) / LOG_OFFSET;
    }
}
