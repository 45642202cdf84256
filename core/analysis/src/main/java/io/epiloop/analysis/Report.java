package io.epiloop.analysis;

import io.epiloop.analysis.internal.chart.FoldedTables;
import io.epiloop.analysis.internal.chart.RunCharts;
import io.epiloop.analysis.internal.chart.StrataView;
import io.epiloop.analysis.internal.chart.VariantsView;
import io.epiloop.analysis.internal.fit.FitCharts;
import io.epiloop.analysis.internal.outline.FlowDiagram;
import io.epiloop.analysis.internal.outline.ParameterTable;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import io.epiloop.scenario.internal.document.YamlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Lays out report.html, and the charts that the web page shares with it. */
public final class Report {
    /** How many single replicates a chart shows. */
    static final int REPLICATES_CHARTED = RunCharts.REPLICATES;

    private Report() {}

    static String of(Results results) {
        Scenario scenario = results.scenario();
        int variants = scenario.variants().size();
        Page page = new Page(scenario.name())
                .paragraph(String.format(
                        Locale.ROOT,
                        "Variants: %2$,d. Replicates in all: %1$,d. Seed: %3$d. Made by epiloop %4$s.",
                        scenario.replicates(),
                        variants,
                        scenario.seed(),
                        Release.version()));
        List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
        FoldedTables tables = new FoldedTables(scenario);
        if (!outcomes.isEmpty()) {
            add(page, tables.fold(FoldedTables.outcomes(outcomes)));
        }
        Optional<String> costMaps = CostMaps.json(scenario, outcomes);
        List<Exhibit> exhibits = Exhibit.of(results, outcomes);
        for (Exhibit exhibit : exhibits) {
            add(page, tables.fold(exhibit));
            if (!exhibit.sketch().isEmpty()) {
                costMaps.ifPresent(json -> page.data("cost-maps", json));
            }
        }
        if (costMaps.isPresent()
                && exhibits.stream().allMatch(exhibit -> exhibit.sketch().isEmpty())) {
            page.heading("Cost map").data("cost-maps", costMaps.get());
        }
        page.data("variants", VariantsView.jsonWithSpares(results, outcomes));
        if (results.conclusion().hasFit()) {
            page.heading("The fit").paragraph(FitCharts.CAPTION).charts(FitCharts.of(results));
        }
        page.heading("Over time").paragraph(caption(scenario)).data("over-time", Chart.json(RunCharts.totals(results)));
        StrataView strata = new StrataView(results, tables);
        if (!strata.isEmpty()) {
            page.data("strata", strata.json());
        }
        addScenario(page, scenario);
        return page.html();
    }

    private static void addScenario(Page page, Scenario scenario) {
        Node document = YamlReader.read(scenario.json(), new ArrayList<>());
        Exhibit parameters = ParameterTable.of(scenario, document);
        if (!parameters.rows().isEmpty()) {
            add(page, parameters);
        }
        page.heading("The model")
                .data("diagram", FlowDiagram.of(document).json())
                .heading("The scenario")
                .paragraph("As it was run, with its defaults and its seed written in.")
                // Some clients add an empty stream to each path, which says nothing and must change no byte here.
                .listing(YamlText.of(scenario.json().replace("&stream=\"", "\"")));
    }

    private static void add(Page page, Exhibit table) {
        page.heading(table.title());
        if (!table.note().isEmpty()) {
            page.paragraph(table.note());
        }
        if (!table.rows().isEmpty()) {
            page.table(table.headings(), table.rows());
        }
    }

    /** How to read the charts. */
    public static String caption(Scenario scenario) {
        return "A lever shows its mean over the replicates. Every other chart shows the median, with bands for the middle 50% and 95% of replicates."
                + " Thin lines are the first replicates, whose swings an average hides."
                + (scenario.variants().stream()
                                .anyMatch(variant -> !variant.signals().isEmpty())
                        ? " Beside a signal, a dashed line is the truth."
                        : "")
                + (scenario.variants().size() > RunCharts.MOST_VARIANTS
                        ? " The charts start with " + RunCharts.MOST_VARIANTS
                                + " evenly spaced variants; series.csv has all."
                        : "");
    }

    /** One chart for each series, with the levers first. */
    public static List<Chart> charts(Results results) {
        return RunCharts.all(results);
    }
}
