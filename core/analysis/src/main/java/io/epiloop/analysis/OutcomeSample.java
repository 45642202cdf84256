package io.epiloop.analysis;

import io.epiloop.scenario.Variant;

/** The values of one outcome of one variant, by replicate. */
record OutcomeSample(Variant variant, String outcome, double[] values) {
    static OutcomeSample of(Results results, int v, String outcome) {
        Variant variant = results.scenario().variants().get(v);
        return new OutcomeSample(
                variant, outcome, results.outcome(v, variant.outcomes().names().indexOf(outcome)));
    }

    int size() {
        return values.length;
    }

    boolean isRandom() {
        return Estimate.isRandom(variant, outcome, values);
    }

    boolean isProbability() {
        return variant.outcomes().conditions().contains(outcome);
    }

    Estimate estimate() {
        return Estimate.of(variant, outcome, values);
    }
}
