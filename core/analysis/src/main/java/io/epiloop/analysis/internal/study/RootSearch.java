package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.internal.statistics.Difference;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/**
 * Finds where an outcome's mean meets its target, by Brent's method on common random numbers. The interval holds the values at
 * which the 95% interval of the gap includes zero, so its ends are two more roots, and no slope has to be guessed.
 */
public final class RootSearch {
    private static final int USUAL_TRIALS = 20;
    private static final int MOST_TRIALS = 10_000;

    /** A gap this small, beside its own interval, counts as none. */
    private static final double NEGLIGIBLE = 0.02;

    /** The share of its target by which an outcome may miss it. */
    private static final double CLOSE_ENOUGH = 1e-4;

    private static final int MOST_HALVINGS = 40;

    /** Two shares of the way from min to max. */
    private record Bracket(double from, double to) {}

    private final Question.Solve question;
    private final Trials trials;

    /** By the share of the way from min to max. */
    private final NavigableMap<Double, Estimate> gaps = new TreeMap<>();

    private double @Nullable [] reference;

    /** As the scenario gives it, or the mean of the reference. */
    private double target;

    public RootSearch(Question.Solve question, Trials trials) {
        this.question = question;
        this.trials = trials;
    }

    public Conclusion solve() {
        Question.Range range = question.parameter();
        target = question.target();
        if (question.reference() >= 0) {
            reference = run(new Trials.Candidate(question.reference(), Map.of()));
            target = QuantileSummary.of(reference.clone()).mean();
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
        if (!meets(root)) {
            Bracket bracket = narrowed(root);
            root = Math.abs(gap(bracket.from()).mean())
                            <= Math.abs(gap(bracket.to()).mean())
                    ? bracket.from()
                    : bracket.to();
            if (!meets(root) && jumps(bracket)) {
                return jump(root, bracket);
            }
        }
        double low = end(root, 0);
        double high = end(root, 1);
        Conclusion.Builder conclusion = trials.conclusion(Map.of(range.name(), range.at(root)));
        if (isRandom() && gap(root).low() == gap(root).high()) {
            return conclusion
                    .setLow(Double.NaN)
                    .setHigh(Double.NaN)
                    .addWarnings("All " + question.replicates() + " replicates of the trial at " + at(root)
                            + " agree, so the solution has no interval, and other values may do as well.")
                    .build();
        }
        return conclusion.setLow(range.at(low)).setHigh(range.at(high)).build();
    }

    private boolean isRandom() {
        return trials.variant(question.variant()).isRandom(question.outcome())
                || (question.reference() >= 0
                        && trials.variant(question.reference()).isRandom(question.outcome()));
    }

    /** Whether the gap's interval holds zero, or all but does so beside both the target and the gaps at the bounds. */
    private boolean meets(double share) {
        double scale = Math.min(Math.abs(gap(0).mean()), Math.abs(gap(1).mean()));
        double allowance = CLOSE_ENOUGH * (target == 0 ? scale : Math.min(scale, Math.abs(target)));
        return gap(share).low() <= allowance && gap(share).high() >= -allowance;
    }

    /**
     * Brent's method ends on a short bracket whether or not the outcome meets its target there. This halves that bracket until
     * one end does, or no value of the parameter is left between the ends.
     */
    private Bracket narrowed(double root) {
        double side = Math.signum(gap(root).mean());
        double near = root;
        double far = gaps.entrySet().stream()
                .filter(known -> Math.signum(known.getValue().mean()) != side)
                .map(Map.Entry::getKey)
                .min(Comparator.comparingDouble(share -> Math.abs(share - root)))
                .orElseThrow();
        Question.Range range = question.parameter();
        for (int halvings = 0; halvings < MOST_HALVINGS && !meets(near) && !meets(far); halvings++) {
            double middle = (near + far) / 2;
            if (range.at(middle) == range.at(near) || range.at(middle) == range.at(far)) {
                break;
            }
            if (Math.signum(gap(middle).mean()) == side) {
                near = middle;
            } else {
                far = middle;
            }
        }
        Bracket bracket = new Bracket(Math.min(near, far), Math.max(near, far));
        return meets(near) ? new Bracket(near, near) : meets(far) ? new Bracket(far, far) : bracket;
    }

    /** Over 200 times the width, a steep slope rises 200 times as much, and a jump hardly more. */
    private boolean jumps(Bracket bracket) {
        double margin = 100 * (bracket.to() - bracket.from());
        Bracket wide = new Bracket(Math.max(0, bracket.from() - margin), Math.min(1, bracket.to() + margin));
        return 10 * rise(bracket) > rise(wide);
    }

    private double rise(Bracket bracket) {
        return Math.abs(gap(bracket.to()).mean() - gap(bracket.from()).mean());
    }

    private Conclusion jump(double nearer, Bracket bracket) {
        Question.Range range = question.parameter();
        return trials.conclusion(Map.of(range.name(), range.at(nearer)))
                .setLow(range.at(bracket.from()))
                .setHigh(range.at(bracket.to()))
                .setJumps(true)
                .addWarnings((isRandom() ? "The mean of " : "") + question.outcome() + " jumps past its target of "
                        + Numbers.text(Numbers.rounded(target, 6)) + ": it is " + side(bracket.from()) + ", and "
                        + side(bracket.to()) + ". No value there meets the target; the run uses the nearer side.")
                .build();
    }

    private String side(double share) {
        Estimate outcome = gap(share).minus(-target);
        return outcome.show(outcome.mean()) + " at " + at(share);
    }

    private String at(double share) {
        return Trials.describe(
                Map.of(question.parameter().name(), question.parameter().at(share)));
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
        Variant variant = trials.variant(question.variant());
        Estimate gap = other == null
                ? Estimate.forSearch(variant, question.outcome(), values).minus(target)
                : new Difference(
                                new OutcomeSample(variant, question.outcome(), values),
                                new OutcomeSample(trials.variant(question.reference()), question.outcome(), other),
                                true)
                        .forSearch();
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
