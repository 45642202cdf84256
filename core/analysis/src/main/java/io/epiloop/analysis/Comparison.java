package io.epiloop.analysis;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * One outcome of a variant against the baseline's, replicate by replicate.
 *
 * @param pairs the replicates that both have
 * @param difference the mean of the variant's value less the baseline's, with {@code low} and {@code high} as its 95% interval
 * @param better the share of the pairs in which the variant does strictly better
 */
public record Comparison(
        String variant,
        String outcome,
        int pairs,
        double difference,
        double low,
        double high,
        double better,
        double equal) {
    /** By outcome, then variant. Empty if the scenario names no baseline. */
    public static List<Comparison> of(Results results) {
        int base = results.scenario().question().comparison().baseline();
        List<Variant> variants = results.scenario().variants();
        List<Comparison> rows = new ArrayList<>();
        for (String outcome :
                base < 0 ? List.<String>of() : variants.get(base).outcomes().proper()) {
            double[] theirs =
                    results.outcome(base, variants.get(base).outcomes().names().indexOf(outcome));
            int sign =
                    results.scenario().question().comparison().higherIsBetter().contains(outcome) ? 1 : -1;
            for (int v = 0; v < variants.size(); v++) {
                Variant variant = variants.get(v);
                if (v != base && variant.outcomes().proper().contains(outcome)) {
                    double[] own = results.outcome(v, variant.outcomes().names().indexOf(outcome));
                    // A variant with nothing random in it stands for any replicate.
                    int pairs = !variant.isRandom()
                            ? theirs.length
                            : !variants.get(base).isRandom() ? own.length : Math.min(own.length, theirs.length);
                    double[] gaps = IntStream.range(0, pairs)
                            .mapToDouble(i -> own[i % own.length] - theirs[i % theirs.length])
                            .toArray();
                    Estimate mean = Estimate.student(
                            gaps, variant.isRandom() || variants.get(base).isRandom());
                    rows.add(new Comparison(
                            variant.name(),
                            outcome,
                            pairs,
                            mean.mean(),
                            mean.low(),
                            mean.high(),
                            share(gaps, gap -> sign * gap > 0),
                            share(gaps, gap -> gap == 0)));
                }
            }
        }
        return rows;
    }

    static Optional<Exhibit> exhibit(Results results) {
        Question.Comparison asked = results.scenario().question().comparison();
        if (asked.baseline() < 0) {
            return Optional.empty();
        }
        return Optional.of(new Exhibit(
                "Against " + results.scenario().variants().get(asked.baseline()).name(),
                "Replicate by replicate, on the same random numbers. Better is lower"
                        + (asked.higherIsBetter().isEmpty()
                                ? "."
                                : ", but higher for " + String.join(", ", asked.higherIsBetter()) + "."),
                List.of("variant", "outcome", "mean difference", "95% interval", "chance better", "equal"),
                of(results).stream().map(Comparison::cells).toList()));
    }

    private List<String> cells() {
        Estimate mean = new Estimate(difference, low, high);
        Estimate chance = Estimate.wilson(better, pairs);
        return List.of(
                variant,
                outcome,
                mean.show(difference),
                mean.interval(),
                percent(better)
                        + (pairs > 1 ? " (" + percent(chance.low()) + " to " + percent(chance.high()) + ")" : ""),
                percent(equal));
    }

    private static double share(double[] gaps, DoublePredicate test) {
        return (double) Arrays.stream(gaps).filter(test).count() / gaps.length;
    }

    static String percent(double share) {
        return Numbers.text(Math.rint(1000 * share) / 10) + "%";
    }
}
