package io.epiloop.analysis.internal.statistics;

import io.epiloop.analysis.Results;
import io.epiloop.scenario.Variant;

/** The values of one outcome of one variant, by replicate. */
public record OutcomeSample(Variant variant, String outcome, double[] values) {
    public static OutcomeSample of(Results results, int position, String outcome) {
        Variant variant = results.scenario().variants().get(position);
        return new OutcomeSample(
                variant,
                outcome,
                results.outcome(position, variant.outcomes().names().indexOf(outcome)));
    }

    public int size() {
        return values.length;
    }

    public boolean isRandom() {
        return Estimate.isRandom(variant, outcome, values);
    }

    boolean isProbability() {
        return variant.outcomes().conditions().contains(outcome);
    }

    public Estimate estimate() {
        return Estimate.forReport(variant, outcome, values);
    }

    /** The share of ones among values that are all 0 or 1. */
    Estimate asProbability() {
        return isRandom() ? Estimate.wilson(estimate().mean(), size()) : estimate();
    }
}
