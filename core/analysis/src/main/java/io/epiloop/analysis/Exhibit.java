package io.epiloop.analysis;

import io.epiloop.analysis.internal.report.RareValues;
import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.analysis.internal.report.SearchReport;
import io.epiloop.analysis.internal.report.SobolIndices;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A table of findings as text, for the terminal, the report and the web page alike.
 *
 * @param note how to read it
 * @param sketch lines for where there are no charts
 */
public record Exhibit(String title, String note, List<String> headings, List<List<String>> rows, List<String> sketch) {
    public Exhibit(String title, String note, List<String> headings, List<List<String>> rows) {
        this(title, note, headings, rows, List.of());
    }

    /** All that a completed run has to show beyond its outcome table. */
    public static List<Exhibit> of(Results results, List<OutcomeTable.Row> outcomes) {
        return Stream.of(
                        SearchReport.search(results, outcomes),
                        RunWarnings.exhibit(results),
                        SearchReport.precision(results, outcomes),
                        Comparison.exhibit(results),
                        CostMap.asked(results.scenario(), outcomes).map(CostMap::exhibit),
                        SobolIndices.exhibit(results),
                        RareValues.exhibit(results))
                .flatMap(Optional::stream)
                .filter(exhibit -> !exhibit.rows().isEmpty())
                .toList();
    }
}
