package io.epiloop.analysis.internal.decision;

import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;

/**
 * A choice among variants by one outcome. It reads one variant at a time, so that a large sweep needs little memory.
 *
 * @param options the positions of the variants
 * @param draws how many replicates they all have
 */
record Choice(Results results, String outcome, List<Integer> options, int draws) {
    static Choice among(List<Integer> group, Results results, String outcome) {
        List<Variant> variants = results.scenario().variants();
        List<Integer> options = group.stream()
                .filter(v -> variants.get(v).outcomes().proper().contains(outcome))
                .toList();
        int draws = options.stream()
                .mapToInt(v -> variants.get(v).simulation().replicates())
                .min()
                .orElse(0);
        return new Choice(results, outcome, options, draws);
    }

    /** −1 if higher is better, and else 1. */
    int sign() {
        return results.scenario().question().comparison().higherIsBetter().contains(outcome) ? -1 : 1;
    }

    Variant variant(int option) {
        return results.scenario().variants().get(option);
    }

    /** The outcome in the first draws, with the sign that makes lower better. */
    double[] losses(int option, int count) {
        int sign = sign();
        return Arrays.stream(results.outcome(
                        option, variant(option).outcomes().names().indexOf(outcome), new Span(0, count)))
                .map(value -> sign * value)
                .toArray();
    }
}
