package io.epiloop.analysis;

import io.epiloop.analysis.internal.decision.RobustnessReport;
import io.epiloop.analysis.internal.fit.FitExhibits;
import io.epiloop.analysis.internal.report.PlanReport;
import io.epiloop.analysis.internal.report.RareValues;
import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.analysis.internal.report.SearchReport;
import io.epiloop.analysis.internal.report.SobolIndices;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A titled table of findings, already formatted as text. The terminal, the report and the web page show the same ones.
 *
 * @param note how to read the table
 * @param sketch a plot in characters, for the terminal; usually empty
 */
public record Exhibit(String title, String note, List<String> headings, List<List<String>> rows, List<String> sketch) {
    public Exhibit(String title, String note, List<String> headings, List<List<String>> rows) {
        this(title, note, headings, rows, List.of());
    }

    /** The tables that a completed run shows after its table of outcomes. */
    public static List<Exhibit> of(Results results, List<OutcomeTable.Row> outcomes) {
        List<Exhibit> robustness = RobustnessReport.exhibits(results);
        return Stream.of(
                        Optional.of(FitExhibits.posterior(results.conclusion().getFit())),
                        Optional.of(FitExhibits.backtest(results.conclusion().getFit())),
                        SearchReport.search(results, outcomes),
                        RunWarnings.exhibit(results),
                        PlanReport.exhibit(results, outcomes),
                        SearchReport.precision(results),
                        Comparison.exhibit(results),
                        CostMap.asked(results.scenario(), outcomes).map(CostMap::exhibit),
                        robustness.stream().findFirst(),
                        robustness.stream().skip(1).findFirst(),
                        SobolIndices.exhibit(results),
                        RareValues.exhibit(results))
                .flatMap(Optional::stream)
                .filter(exhibit -> !exhibit.rows().isEmpty())
                .toList();
    }
}
