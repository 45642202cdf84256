package io.epiloop.analysis;

import io.epiloop.analysis.internal.statistics.Difference;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * The result of comparing one outcome of a variant with the baseline's. The scenario asks for it in a {@link Question.Comparison}.
 *
 * @param pairs the number of replicates of the random variant; the smaller number if both are random
 * @param difference the variant's mean less the baseline's, with {@code low} and {@code high} as its 95% interval
 * @param better the share of the pairs in which the variant does strictly better
 * @param paired whether the two share their random numbers, replicate by replicate; if not, every pairing counts as a pair
 */
public record Comparison(
        String variant,
        String outcome,
        int pairs,
        double difference,
        double low,
        double high,
        double better,
        double equal,
        boolean paired) {

    private static final String UNPAIRED = " (unpaired)";

    public Comparison(
            String variant,
            String outcome,
            int pairs,
            double difference,
            double low,
            double high,
            double better,
            double equal) {
        this(variant, outcome, pairs, difference, low, high, better, equal, true);
    }

    /** The comparisons, ordered by outcome and then by variant. Empty if the scenario names no baseline. */
    public static List<Comparison> of(Results results) {
        return each(results, (comparison, isRandom) -> comparison);
    }

    private static <T> List<T> each(Results results, BiFunction<Comparison, Boolean, T> toRow) {
        Question.Comparison asked = results.scenario().question().comparison();
        int base = asked.baseline();
        List<Variant> variants = results.scenario().variants();
        List<T> rows = new ArrayList<>();
        for (String outcome :
                base < 0 ? List.<String>of() : variants.get(base).outcomes().proper()) {
            OutcomeSample ofBaseline = OutcomeSample.of(results, base, outcome);
            for (int v = 0; v < variants.size(); v++) {
                if (v != base && variants.get(v).outcomes().proper().contains(outcome)) {
                    Difference difference = Difference.ofVariants(OutcomeSample.of(results, v, outcome), ofBaseline);
                    Estimate mean = difference.estimate();
                    rows.add(toRow.apply(
                            new Comparison(
                                    variants.get(v).name(),
                                    outcome,
                                    difference.pairs(),
                                    mean.mean(),
                                    mean.low(),
                                    mean.high(),
                                    difference.chance(asked.higherIsBetter().contains(outcome) ? 1 : -1),
                                    difference.chance(0),
                                    difference.shareRandomNumbers()),
                            difference.isRandom()));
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
        List<List<String>> rows = each(results, Comparison::cells);
        return Optional.of(new Exhibit(
                "Against " + results.scenario().variants().get(asked.baseline()).name(),
                "Replicate by replicate, on the same random numbers"
                        + (rows.stream().anyMatch(row -> row.get(3).endsWith(UNPAIRED))
                                ? ", except where marked: those have another seed, or nothing random"
                                : "")
                        + ". Better is lower"
                        + (asked.higherIsBetter().isEmpty()
                                ? "."
                                : ", but higher for " + String.join(", ", asked.higherIsBetter()) + "."),
                List.of("variant", "outcome", "mean difference", "95% interval", "chance better", "equal"),
                rows));
    }

    private List<String> cells(boolean isRandom) {
        Estimate mean = new Estimate(difference, low, high);
        Estimate chance = Estimate.wilson(better, pairs);
        return List.of(
                variant,
                outcome,
                mean.show(difference),
                mean.interval() + (isRandom && !paired ? UNPAIRED : ""),
                percent(better)
                        + (isRandom ? " (" + percent(chance.low()) + " to " + percent(chance.high()) + ")" : ""),
                percent(equal));
    }

    /** Rounds to a tenth of a percent, but keeps more digits where that would give 0% or 100%: 0.00004 is 0.004%. */
    public static String percent(double share) {
        double rest = Math.min(share, 1 - share);
        double rounded = rest > 0 && rest <= 0.0005
                ? Numbers.rounded(Math.abs(100 * Math.rint(share) - Numbers.rounded(100 * rest, 1)), 12)
                : Math.rint(1000 * share) / 10;
        return Numbers.text(rounded) + "%";
    }
}
