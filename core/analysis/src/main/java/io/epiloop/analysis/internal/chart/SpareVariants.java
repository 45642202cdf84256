package io.epiloop.analysis.internal.chart;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Results;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The curves of variants that a report charts only when its reader asks. They are packed, and have no single replicates and no strata.
 * Where all would take too much room, evenly spaced ones are kept.
 */
final class SpareVariants {
    /** Each takes one or two characters. */
    private static final long MOST_VALUES = 1_500_000;

    private static final int MOST_VARIANTS = 400;
    private static final int MOST_DAYS = 1200;
    private static final int DIGITS = 4;
    private static final int DIGITS_OF_DAYS = 9;
    private static final List<String> FAN = List.of("q50", "q025", "q975", "q25", "q75");

    private final VariantChoice choice;
    private final List<ChartedVariant> variants;
    private final List<String> totals;

    SpareVariants(Results results) {
        Scenario scenario = results.scenario();
        VariantChoice standard = VariantChoice.standard(scenario);
        List<ChartedVariant> charted = ChartedVariant.of(results, standard);
        totals = Breakdown.layOut(scenario, charted).totals();
        long values = (long) FAN.size()
                * Math.max(1, totals.size())
                * Math.min(MOST_DAYS, scenario.variants().get(0).outputRows().length);
        choice = new VariantChoice(
                VariantChoice.evenlySpaced(scenario, (int) Math.min(MOST_VARIANTS, MOST_VALUES / values))
                        .positions()
                        .stream()
                        .filter(position -> !standard.positions().contains(position))
                        .toList());
        variants = ChartedVariant.of(results, choice);
    }

    VariantChoice choice() {
        return choice;
    }

    /** Each series is its median and the edges of its bands, or a lever's mean, with spaces between them. */
    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartArray();
        for (ChartedVariant variant : variants) {
            json.writeStartObject();
            json.writeStringField("name", variant.variant().name());
            json.writeStringField("days", packed(variant.days(), DIGITS_OF_DAYS));
            json.writeObjectFieldStart("series");
            for (String title : totals) {
                Optional<Bands> bands = variant.bands(title);
                if (bands.isPresent()) {
                    json.writeStringField(
                            title,
                            (variant.isLever(title) ? List.of("mean") : FAN)
                                    .stream()
                                            .map(statistic -> packed(bands.get().get(statistic), DIGITS))
                                            .collect(Collectors.joining(" ")));
                }
            }
            json.writeEndObject();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static String packed(double[] values, int digits) {
        int stride = (values.length - 1) / MOST_DAYS + 1;
        StringBuilder text = new StringBuilder();
        PackedNumbers.append(
                text,
                IntStream.range(0, values.length)
                        .filter(i -> i % stride == 0 || i == values.length - 1)
                        .mapToDouble(i -> values[i])
                        .toArray(),
                digits);
        return text.toString();
    }
}
