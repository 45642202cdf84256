package io.epiloop.analysis.internal.chart;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.Results;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the chart scripts know of a run's variants, as JSON: their names, which decide their colours, their levels, and any sweep. */
public final class VariantsView {
    /** Of one variant. Beyond it, the lines of single strata are left out. */
    private static final int MOST_LINES = 2000;

    private VariantsView() {}

    /** For the web page, which asks again when its reader chooses other variants. */
    public static String json(Results results, List<OutcomeTable.Row> outcomes, VariantChoice charted) {
        return json(results.scenario(), outcomes, charted, null);
    }

    /** For the report, which carries the curves that its reader may choose. */
    public static String jsonWithSpares(Results results, List<OutcomeTable.Row> outcomes) {
        Scenario scenario = results.scenario();
        SpareVariants spares = scenario.variants().size() > RunCharts.MOST_VARIANTS ? new SpareVariants(results) : null;
        return json(scenario, outcomes, VariantChoice.standard(scenario), spares);
    }

    private static String json(
            Scenario scenario, List<OutcomeTable.Row> outcomes, VariantChoice charted, @Nullable SpareVariants spares) {
        return AsciiJson.of(json -> {
            json.writeStartObject();
            AsciiJson.writeTexts(
                    json,
                    "names",
                    scenario.variants().stream().map(Variant::name).toList());
            int[] standard = VariantChoice.standard(scenario).positions().stream()
                    .mapToInt(Integer::intValue)
                    .toArray();
            json.writeFieldName("standard");
            json.writeArray(standard, 0, standard.length);
            json.writeNumberField("most_chosen", VariantChoice.MOST_CHOSEN);
            json.writeArrayFieldStart("lines");
            writeLines(json, scenario, charted, MOST_LINES);
            if (spares != null) {
                writeLines(json, scenario, spares.choice(), 0);
            }
            json.writeEndArray();
            SweepView sweep = new SweepView(scenario, outcomes);
            if (!sweep.isEmpty()) {
                json.writeFieldName("sweep");
                sweep.writeTo(json);
            }
            if (spares != null) {
                json.writeFieldName("spares");
                spares.writeTo(json);
            }
            json.writeEndObject();
        });
    }

    /** Each is the variant's position, the series, the kind and the value. */
    private static void writeLines(JsonGenerator json, Scenario scenario, VariantChoice choice, int mostWithStrata)
            throws IOException {
        for (int position : choice.positions()) {
            List<ReferenceLines.Line> lines = ReferenceLines.of(scenario, position);
            for (ReferenceLines.Line line : lines) {
                if (lines.size() <= mostWithStrata || !line.series().contains(".")) {
                    json.writeStartArray();
                    json.writeNumber(position);
                    json.writeString(line.series());
                    json.writeString(line.kind());
                    AsciiJson.writeRounded(json, line.value());
                    json.writeEndArray();
                }
            }
        }
    }
}
