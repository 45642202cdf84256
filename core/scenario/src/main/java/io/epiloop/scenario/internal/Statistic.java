package io.epiloop.scenario.internal;

import io.epiloop.scenario.Numbers;

/**
 * What a search makes of an outcome's replicates.
 *
 * @param level of a quantile, the share of replicates below it; of a tail mean, the share of replicates in the tail
 */
public record Statistic(Kind kind, double level) {
    public static final Statistic MEAN = new Statistic(Kind.MEAN, 1);

    public enum Kind {
        MEAN,
        QUANTILE,
        UPPER_TAIL,
        LOWER_TAIL
    }

    public boolean isMean() {
        return kind == Kind.MEAN;
    }

    /** The share of the replicates on which the value rests. */
    public double tailShare() {
        return kind == Kind.QUANTILE ? Math.min(level, 1 - level) : level;
    }

    /** For a table or a message: "the 90% quantile of deaths". A mean goes by the outcome's name alone. */
    public String of(String outcome) {
        String percent = Numbers.text(Numbers.rounded(100 * level, 10)) + "%";
        return switch (kind) {
            case MEAN -> outcome;
            case QUANTILE -> "the " + percent + " quantile of " + outcome;
            case UPPER_TAIL -> "the mean of the highest " + percent + " of " + outcome;
            case LOWER_TAIL -> "the mean of the lowest " + percent + " of " + outcome;
        };
    }
}
