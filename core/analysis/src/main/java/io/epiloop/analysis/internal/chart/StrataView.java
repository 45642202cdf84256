package io.epiloop.analysis.internal.chart;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Results;
import io.epiloop.scenario.Numbers;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** All that a page shows of single strata, as the JSON that strata.js draws. */
public final class StrataView {
    /** The characters that all series together may take. */
    private static final long BUDGET = 4_500_000;

    private final List<ChartedVariant> variants;
    private final List<String> totals;
    private final List<PackedBreakdown> breakdowns = new ArrayList<>();
    private final List<FoldedTables.Folded> tables;

    public StrataView(Results results, FoldedTables tables) {
        this(results, tables, BUDGET);
    }

    public StrataView(Results results, FoldedTables tables, VariantChoice choice) {
        this(results, tables, choice, BUDGET);
    }

    StrataView(Results results, FoldedTables tables, long budget) {
        this(results, tables, VariantChoice.standard(results.scenario()), budget);
    }

    /** Each breakdown gets an even share of what the smaller ones left, so three age groups lose nothing to 3,000 regions. */
    private StrataView(Results results, FoldedTables tables, VariantChoice choice, long budget) {
        this.tables = tables.folded();
        variants = ChartedVariant.of(results, choice);
        Breakdown.Layout layout = Breakdown.layOut(results.scenario(), variants);
        totals = layout.totals();
        List<Breakdown> bySize = layout.breakdowns().stream()
                .sorted(Comparator.comparingLong(Breakdown::seriesCount)
                        .thenComparingInt(each -> each.strata().size()))
                .toList();
        long left = budget;
        for (Breakdown breakdown : bySize) {
            PackedBreakdown packed =
                    new PackedBreakdown(breakdown, variants, left / (bySize.size() - breakdowns.size()));
            breakdowns.add(packed);
            left -= packed.size();
        }
    }

    public boolean isEmpty() {
        return breakdowns.isEmpty() && tables.isEmpty();
    }

    /**
     * A chart that stands in for the total of each quantity that has none, such as a lever. It is a mean, because the sum of
     * rates or shares means nothing, and it has no bands, because quantiles do not add up.
     */
    List<Chart> averages() {
        List<String> covered = new ArrayList<>(totals);
        List<Chart> charts = new ArrayList<>();
        for (PackedBreakdown breakdown : breakdowns) {
            for (PackedBreakdown.PackedFamily each : breakdown.families()) {
                String name = each.family().name();
                int dot = name.indexOf('.');
                if (dot > 0 && !covered.contains(name.substring(0, dot))) {
                    String quantity = name.substring(0, dot);
                    covered.add(quantity);
                    charts.add(RunCharts.chart(
                            name + ", unweighted mean of the strata",
                            quantity,
                            each.isLever(),
                            variants,
                            each.averages()));
                }
            }
        }
        return charts;
    }

    /** In ASCII. */
    public String json() {
        return AsciiJson.of(json -> {
            json.writeStartObject();
            LocalDate start = RunCharts.startDate(variants);
            json.writeStringField("start_date", start == null ? null : start.toString());
            json.writeFieldName("averages");
            json.writeRawValue(Chart.json(averages()));
            writeVariants(json);
            json.writeArrayFieldStart("breakdowns");
            for (PackedBreakdown breakdown : breakdowns) {
                if (!breakdown.families().isEmpty()) {
                    breakdown.writeTo(json);
                }
            }
            json.writeEndArray();
            json.writeFieldName("omissions");
            AsciiJson.writeTexts(
                    json,
                    breakdowns.stream()
                            .map(PackedBreakdown::omission)
                            .filter(omission -> !omission.isEmpty())
                            .toList());
            writeTables(json);
            json.writeEndObject();
        });
    }

    private void writeVariants(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("variants");
        for (ChartedVariant variant : breakdowns.isEmpty() ? List.<ChartedVariant>of() : variants) {
            json.writeStartObject();
            json.writeStringField("name", variant.variant().name());
            json.writeArrayFieldStart("days");
            for (double day : variant.days()) {
                json.writeRawValue(Numbers.text(day));
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void writeTables(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("tables");
        for (FoldedTables.Folded folded : tables) {
            json.writeStartObject();
            json.writeStringField("title", folded.table().title());
            json.writeStringField("note", folded.table().note());
            json.writeFieldName("headings");
            AsciiJson.writeTexts(json, folded.table().headings());
            json.writeFieldName("strata");
            AsciiJson.writeTexts(json, folded.strata());
            json.writeArrayFieldStart("rows");
            for (List<String> row : folded.table().rows()) {
                AsciiJson.writeTexts(json, row);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
