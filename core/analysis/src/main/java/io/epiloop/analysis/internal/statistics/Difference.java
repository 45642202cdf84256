package io.epiloop.analysis.internal.statistics;

import io.epiloop.analysis.internal.summary.QuantileSummary;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * The mean of one sample less that of another, with a 95% interval. For means, that is Student's if the samples are paired, and
 * Welch's if not. For probabilities, it comes from {@link ScoreIntervals}.
 *
 * @param shareRandomNumbers whether replicate i of one belongs with replicate i of the other
 */
public record Difference(OutcomeSample own, OutcomeSample other, boolean shareRandomNumbers) {
    /** Two variants are paired if they have the same seed, and both or neither are random. Surplus replicates of one are then left out. */
    public static Difference ofVariants(OutcomeSample own, OutcomeSample other) {
        return new Difference(
                own,
                other,
                own.variant().isRandom() == other.variant().isRandom()
                        && own.variant().simulation().seed()
                                == other.variant().simulation().seed());
    }

    public boolean isRandom() {
        return own.isRandom() || other.isRandom();
    }

    /** The sample size behind {@link #chance}: the smaller of the two, but a deterministic sample does not limit it. */
    public int pairs() {
        return own.isRandom() == other.isRandom()
                ? Math.min(own.size(), other.size())
                : own.isRandom() ? own.size() : other.size();
    }

    public Estimate estimate() {
        if (tookOnlyZeroAndOne()) {
            return scoreInterval();
        }
        Estimate estimate = forSearch();
        boolean agree = inPairs()
                ? Estimate.allEqual(gaps())
                : Estimate.allEqual(own.values()) && Estimate.allEqual(other.values());
        return isRandom() && !isOfProbabilities() && agree ? Estimate.unknown(estimate.mean()) : estimate;
    }

    /** See {@link Estimate#forSearch}. */
    public Estimate forSearch() {
        if (!isOfProbabilities()) {
            return inPairs() ? Estimate.student(gaps(), isRandom()) : welch();
        }
        return scoreInterval();
    }

    /** If each sample has only one value, nothing shows that the outcome is a probability. */
    private boolean tookOnlyZeroAndOne() {
        return Estimate.allZeroOrOne(own.values())
                && Estimate.allZeroOrOne(other.values())
                && !(Estimate.allEqual(own.values()) && Estimate.allEqual(other.values()));
    }

    private Estimate scoreInterval() {
        return inPairs() && own.isRandom() && other.isRandom()
                ? ScoreIntervals.paired(count(gap -> gap > 0), count(gap -> gap < 0), pairs())
                : ScoreIntervals.unpaired(own.asProbability(), other.asProbability());
    }

    /** The share of pairs in which {@code own} is larger (sign 1), smaller (−1) or equal (0). Unpaired samples are paired in every way. */
    public double chance(int sign) {
        if (inPairs()) {
            return (double) count(gap -> Math.signum(gap) == sign) / pairs();
        }
        double[] theirs = Arrays.stream(other.values())
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        long found = 0;
        int below = 0;
        int notAbove = 0;
        for (double value : Arrays.stream(own.values())
                .filter(each -> !Double.isNaN(each))
                .sorted()
                .toArray()) {
            while (below < theirs.length && theirs[below] < value) {
                below++;
            }
            while (notAbove < theirs.length && theirs[notAbove] <= value) {
                notAbove++;
            }
            found += sign > 0 ? below : sign < 0 ? theirs.length - notAbove : notAbove - below;
        }
        return (double) found / own.size() / other.size();
    }

    private boolean isOfProbabilities() {
        return own.isProbability() && other.isProbability();
    }

    /** A deterministic value is paired with every replicate of the other sample, which just shifts that sample's interval. */
    private boolean inPairs() {
        return shareRandomNumbers || !own.isRandom() || !other.isRandom();
    }

    private double[] gaps() {
        return IntStream.range(0, pairs())
                .mapToDouble(i -> own.values()[i % own.size()] - other.values()[i % other.size()])
                .toArray();
    }

    private int count(DoublePredicate test) {
        return (int) Arrays.stream(gaps()).filter(test).count();
    }

    /** Welch's interval, with Satterthwaite's degrees of freedom. */
    private Estimate welch() {
        QuantileSummary first = QuantileSummary.of(own.values().clone());
        QuantileSummary second = QuantileSummary.of(other.values().clone());
        double difference = first.mean() - second.mean();
        double ownVariance = first.sd() * first.sd() / own.size();
        double variance = ownVariance + second.sd() * second.sd() / other.size();
        if (pairs() == 1 || !(variance > 0 && Double.isFinite(variance))) {
            return Estimate.unknown(difference);
        }
        double share = ownVariance / variance;
        double degreesOfFreedom =
                1 / (share * share / (own.size() - 1) + (1 - share) * (1 - share) / (other.size() - 1));
        double margin = new TDistribution(degreesOfFreedom).inverseCumulativeProbability(0.975) * Math.sqrt(variance);
        return new Estimate(difference, difference - margin, difference + margin);
    }
}
