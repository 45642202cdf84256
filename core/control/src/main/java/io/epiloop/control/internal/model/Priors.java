package io.epiloop.control.internal.model;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.internal.RandomProcess;
import io.epiloop.scenario.internal.control.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * Gives each unknown parameter as a function of its normal score, so that every prior is a standard normal one. Scores of
 * parameters from one file are correlated as they are in its rows.
 */
public final class Priors {
    /** A normal law of a parameter or of its logarithm, with the scores at which the prior's range ends. */
    private record Matched(boolean isLogScale, double mean, double sd, double lowest, double highest) {}

    /** Scores are tabulated within this distance of 0. */
    private static final double FARTHEST = 4.5;

    private static final int INTERVALS = 144;
    private static final NormalDistribution NORMAL = new NormalDistribution();

    private final Belief belief;
    private final double[][] values;
    private final double[] sds;

    /** Empty unless the parameters are learned. */
    private final List<Matched> matched;

    private final List<CompartmentModel.Compartment> started = new ArrayList<>();
    private final Evaluator starts;

    /**
     * With {@code areLearned}, each prior gives way to the normal or lognormal law with its mean and variance, cut off at its
     * range. A filter that linearises would take the curvature of the exact function for knowledge.
     */
    public Priors(Belief belief, boolean areLearned) {
        this.belief = belief;
        values = belief.unknowns().stream()
                .map(unknown -> IntStream.rangeClosed(0, INTERVALS)
                        .mapToDouble(Priors::scoreAt)
                        .map(byScore(unknown.law()))
                        .toArray())
                .toArray(double[][]::new);
        sds = IntStream.range(0, values.length)
                .mapToDouble(i ->
                        match(belief.unknowns().get(i).law(), values[i], false).sd())
                .toArray();
        matched = IntStream.range(0, areLearned ? values.length : 0)
                .mapToObj(i -> match(belief.unknowns().get(i).law(), values[i], true))
                .toList();
        started.addAll(belief.model().compartments());
        started.addAll(belief.model().variables());
        for (RandomProcess process : belief.model().processes()) {
            Expr start = process.kind() == RandomProcess.Kind.RANDOM_WALK ? process.start() : Expr.one();
            started.add(new CompartmentModel.Compartment(process.name(), start, process.slot(), 1));
        }
        starts = new Evaluator(
                started.stream().map(CompartmentModel.Compartment::initial).toList());
    }

    private static double scoreAt(int point) {
        return FARTHEST * (2.0 * point / INTERVALS - 1);
    }

    private static Matched match(Draw.Law law, double[] table, boolean mayTakeLogs) {
        boolean isSkewed = law instanceof Draw.Lognormal || law instanceof Draw.Gamma;
        boolean isLogScale = mayTakeLogs
                && table[0] > 0
                && (isSkewed || (law instanceof Draw.Uniform uniform && uniform.isLogScale()));
        double[] points = isLogScale ? Arrays.stream(table).map(StrictMath::log).toArray() : table;
        double centre = points[INTERVALS / 2];
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (int i = 0; i <= INTERVALS; i++) {
            double weight = StrictMath.exp(-scoreAt(i) * scoreAt(i) / 2);
            total += weight;
            sum += weight * (points[i] - centre);
            squares += weight * (points[i] - centre) * (points[i] - centre);
        }
        double mean = centre + sum / total;
        double sd = Math.max(Double.MIN_NORMAL, Math.sqrt(Math.max(0, squares / total - sum * sum / (total * total))));
        double low = law instanceof Draw.Normal normal ? normal.min() : points[0];
        double high = law instanceof Draw.Normal normal ? normal.max() : points[INTERVALS];
        return new Matched(isLogScale, mean, sd, (low - mean) / sd, (high - mean) / sd);
    }

    private static DoubleUnaryOperator byScore(Draw.Law law) {
        if (law instanceof Draw.Lognormal lognormal) {
            double relative = lognormal.sd() / law.typical();
            double variance = StrictMath.log1p(relative * relative);
            return score -> law.typical() * StrictMath.exp(Math.sqrt(variance) * score - variance / 2);
        }
        return quantiles(law).compose(NORMAL::cumulativeProbability);
    }

    private static DoubleUnaryOperator quantiles(Draw.Law law) {
        if (law instanceof Draw.Uniform uniform) {
            return uniform::quantile;
        }
        if (law instanceof Draw.Normal normal) {
            double low = NORMAL.cumulativeProbability((normal.min() - normal.mean()) / normal.sd());
            double high = NORMAL.cumulativeProbability((normal.max() - normal.mean()) / normal.sd());
            return share -> Math.max(
                    normal.min(),
                    Math.min(
                            normal.max(),
                            normal.mean()
                                    + normal.sd() * NORMAL.inverseCumulativeProbability(low + share * (high - low))));
        }
        if (law instanceof Draw.Gamma gamma) {
            GammaDistribution unit = new GammaDistribution(gamma.shape(), 1);
            return share -> law.typical() / gamma.shape() * unit.inverseCumulativeProbability(share);
        }
        if (law instanceof Draw.Beta beta) {
            return new BetaDistribution(beta.alpha(), beta.beta())::inverseCumulativeProbability;
        }
        double[] sorted = Arrays.stream(((Draw.Rows) law).values()).sorted().toArray();
        return share -> between(sorted, share * (sorted.length - 1));
    }

    private static double between(double[] table, double position) {
        int below = (int) Math.max(0, Math.min(table.length - 2, position));
        return table.length == 1 ? table[0] : table[below] + (position - below) * (table[below + 1] - table[below]);
    }

    /** The prior's standard deviation. */
    public double sd(int unknown) {
        return sds[unknown];
    }

    /** The nearest score that stands for a value within the prior's range. */
    public double limited(int unknown, double score) {
        return matched.isEmpty()
                ? Math.max(-FARTHEST, Math.min(FARTHEST, score))
                : Math.max(
                        matched.get(unknown).lowest(),
                        Math.min(matched.get(unknown).highest(), score));
    }

    public double value(int unknown, double score) {
        if (matched.isEmpty()) {
            return between(values[unknown], (limited(unknown, score) / FARTHEST + 1) * INTERVALS / 2);
        }
        Matched law = matched.get(unknown);
        double value = law.mean() + law.sd() * limited(unknown, score);
        return law.isLogScale() ? StrictMath.exp(value) : value;
    }

    /** The correlations of the scores. */
    public double[][] correlations() {
        List<Draw> unknowns = belief.unknowns();
        double[][] scores = unknowns.stream()
                .map(each -> each.law() instanceof Draw.Rows rows ? unitScores(rows.values()) : new double[0])
                .toArray(double[][]::new);
        double[][] correlations = new double[scores.length][scores.length];
        for (int i = 0; i < scores.length; i++) {
            for (int j = 0; j < scores.length; j++) {
                if (unknowns.get(i).law() instanceof Draw.Rows one
                        && unknowns.get(j).law() instanceof Draw.Rows other
                        && one.file().equals(other.file())) {
                    for (int row = 0; row < Math.min(scores[i].length, scores[j].length); row++) {
                        correlations[i][j] += scores[i][row] * scores[j][row];
                    }
                }
            }
            correlations[i][i] = 1;
        }
        return correlations;
    }

    /** The normal scores of the rows' ranks, as a vector of length 1. */
    private static double[] unitScores(double[] rows) {
        int[] order = IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> rows[row]))
                .mapToInt(row -> row)
                .toArray();
        double[] scores = new double[rows.length];
        double squares = Double.MIN_NORMAL;
        for (int rank = 0; rank < order.length; rank++) {
            scores[order[rank]] = NORMAL.inverseCumulativeProbability((rank + 0.5) / rows.length);
            squares += scores[order[rank]] * scores[order[rank]];
        }
        double length = Math.sqrt(squares);
        return Arrays.stream(scores).map(score -> score / length).toArray();
    }

    /** The slots before day 0, where the unknown parameters have these scores. */
    public double[] startingSlots(double[] scores) {
        double[] slots = new double[belief.model().slotCount()];
        for (int i = 0; i < values.length; i++) {
            slots[belief.unknowns().get(i).slot()] = value(i, scores[i]);
        }
        belief.levers().forEach(lever -> slots[lever.slot()] = lever.initial());
        starts.run(slots);
        for (int i = 0; i < started.size(); i++) {
            slots[started.get(i).slot()] = starts.get(i);
        }
        return slots;
    }
}
