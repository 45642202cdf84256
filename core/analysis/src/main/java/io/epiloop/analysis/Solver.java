package io.epiloop.analysis;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/**
 * Finds where an outcome's mean meets its target, by Brent's method on common random numbers. The interval holds the values at
 * which the 95% interval of the gap includes zero, so its ends are two more roots, and no slope has to be guessed.
 */
final class Solver {
    private static final int USUAL_TRIALS = 20;
    private static final int MOST_TRIALS = 10_000;

    /** A gap this small, beside its own interval, counts as none. */
    private static final double NEGLIGIBLE = 0.02;

    private final Question.Solve question;
    private final Trials trials;

    /** By the share of the way from min to max. */
    private final NavigableMap<Double, Estimate> gaps = new TreeMap<>();

    private double @Nullable [] reference;

    Solver(Question.Solve question, Trials trials) {
        this.question = question;
        this.trials = trials;
    }

    Conclusion solve() {
        Question.Range range = question.parameter();
        if (question.reference() >= 0) {
            reference = run(new Trials.Candidate(question.reference(), Map.of()));
        }
        double atMin = gap(0).mean();
        double atMax = gap(1).mean();
        if (atMin * atMax > 0 || (atMin == 0 && atMax == 0)) {
            throw new SimulationException(
                    "solve: the mean of " + question.outcome() + " less its target is " + gap(0).show(atMin) + " at "
                            + range.name() + " = " + Numbers.text(range.min()) + " and " + gap(1).show(atMax) + " at "
                            + Numbers.text(range.max()) + "; choose a min and max between which it crosses");
        }
        double root = root(Estimate::mean, 0, 1);
        double low = end(root, 0);
        double high = end(root, 1);
        return trials.conclusion(Map.of(range.name(), range.at(root)))
                .setLow(range.at(low))
                .setHigh(range.at(high))
                .build();
    }

    /** Where, on the way from the root to a bound, the gap's interval leaves zero behind. */
    private double end(double root, double bound) {
        double side = gap(bound).mean();
        ToDoubleFunction<Estimate> nearerEdge = side > 0 ? Estimate::low : Estimate::high;
        Estimate atRoot = gap(root);
        return atRoot.low() == atRoot.high() || nearerEdge.applyAsDouble(atRoot) * side > 0
                ? root
                : root(nearerEdge, root, bound);
    }

    /** The first change of sign on the way from one share to another, among the trials so far; the latter share if there is none. */
    private double root(ToDoubleFunction<Estimate> edge, double from, double to) {
        DoubleUnaryOperator function = share -> {
            Estimate gap = gap(share);
            double value = edge.applyAsDouble(gap);
            return Math.abs(value) <= NEGLIGIBLE * (gap.high() - gap.low()) ? 0 : value;
        };

        double near = from;
        for (double far : List.copyOf((from <= to
                        ? gaps.tailMap(from, true)
                        : gaps.headMap(from, true).descendingMap())
                .keySet())) {
            if (function.applyAsDouble(far) == 0) {
                return far;
            }
            if (function.applyAsDouble(far) * function.applyAsDouble(near) < 0) {
                double accuracy = 1e-7 + (question.replicates() > 1 ? 1e-3 * Math.abs(far - near) : 0);
                return new BrentSolver(0, accuracy, 0)
                        .solve(MOST_TRIALS, function::applyAsDouble, Math.min(near, far), Math.max(near, far));
            }
            near = far;
        }
        return to;
    }

    private Estimate gap(double share) {
        Estimate known = gaps.get(share);
        if (known != null) {
            return known;
        }
        Map<String, Double> parameters =
                Map.of(question.parameter().name(), question.parameter().at(share));
        double[] values = run(new Trials.Candidate(question.variant(), parameters));
        double[] other = reference;
        Estimate gap;
        if (other == null) {
            Estimate own = Estimate.of(trials.variant(question.variant()), question.outcome(), values);
            gap = new Estimate(
                    own.mean() - question.target(), own.low() - question.target(), own.high() - question.target());
        } else {
            gap = Estimate.student(
                    IntStream.range(0, values.length)
                            .mapToDouble(i -> values[i] - other[i])
                            .toArray(),
                    values.length > 1);
        }
        if (!Double.isFinite(gap.mean())) {
            throw new SimulationException(
                    "solve: " + question.outcome() + " is not finite at " + Trials.describe(parameters));
        }
        gaps.put(share, gap);
        return gap;
    }

    private double[] run(Trials.Candidate candidate) {
        return trials.run(
                        List.of(candidate),
                        List.of(question.outcome()),
                        trials.seed(0),
                        question.replicates(),
                        "solving, trial " + (gaps.size() + 1),
                        (long) question.replicates() * Math.max(1, USUAL_TRIALS - gaps.size()))
                .get(0)[0];
    }
}
