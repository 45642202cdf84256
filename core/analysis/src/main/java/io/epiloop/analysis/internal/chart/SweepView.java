package io.epiloop.analysis.internal.chart;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The outcomes of a sweep beside its swept values, as the JSON that sweep.js draws. Each array has an item for each variant. */
final class SweepView {
    /** Each is about 50 characters of the page. */
    private static final int MOST_CELLS = 60_000;

    private final List<Variant> variants;
    private final Map<String, Map<String, OutcomeTable.Row>> byOutcome = new LinkedHashMap<>();

    /** Outcomes of the whole population come first, so that those of single strata are the ones left out. */
    SweepView(Scenario scenario, List<OutcomeTable.Row> outcomes) {
        variants = scenario.variants();
        if (variants.stream().allMatch(variant -> sweptIn(variant).isEmpty())) {
            return;
        }
        StratumLabels labels = new StratumLabels(scenario);
        outcomes.stream()
                .map(OutcomeTable.Row::outcome)
                .distinct()
                .sorted(Comparator.comparing(name -> labels.parse(name).isPresent()))
                .limit(Math.max(1, MOST_CELLS / variants.size()))
                .forEach(name -> byOutcome.put(name, new HashMap<>()));
        for (OutcomeTable.Row row : outcomes) {
            Map<String, OutcomeTable.Row> rows = byOutcome.get(row.outcome());
            if (rows != null) {
                rows.put(row.variant(), row);
            }
        }
    }

    /** The parameters in the variant's name, in its order. What a search has found is not among them. */
    private static List<String> sweptIn(Variant variant) {
        return variant.swept().keySet().stream()
                .filter(name -> place(variant, name) >= 0)
                .sorted(Comparator.comparingInt(name -> place(variant, name)))
                .toList();
    }

    private static int place(Variant variant, String parameter) {
        return variant.name().replace('[', ' ').indexOf(" " + parameter + "=");
    }

    boolean isEmpty() {
        return byOutcome.isEmpty();
    }

    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeArrayFieldStart("swept");
        for (Variant variant : variants) {
            json.writeStartObject();
            for (String name : sweptIn(variant)) {
                json.writeFieldName(name);
                json.writeRawValue(
                        Numbers.text(Objects.requireNonNull(variant.swept().get(name))));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("outcomes");
        for (Map.Entry<String, Map<String, OutcomeTable.Row>> outcome : byOutcome.entrySet()) {
            json.writeStartObject();
            json.writeStringField("name", outcome.getKey());
            json.writeArrayFieldStart("estimates");
            for (Variant variant : variants) {
                writeEstimate(json, outcome.getValue().get(variant.name()));
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    /** The mean and the ends of its interval, and then the same as rounded text. */
    private static void writeEstimate(JsonGenerator json, OutcomeTable.@Nullable Row row) throws IOException {
        if (row == null) {
            json.writeNull();
            return;
        }
        json.writeStartArray();
        for (double value : new double[] {row.mean(), row.meanLow(), row.meanHigh()}) {
            AsciiJson.writeRounded(json, value);
        }
        List<String> cells = IntervalRounding.row(OutcomeTable.HEADINGS, row.cells());
        json.writeString(cells.get(2));
        json.writeString(row.meanLow() < row.meanHigh() ? cells.get(3) : "");
        json.writeEndArray();
    }
}
