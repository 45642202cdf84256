package io.epiloop.analysis.internal.chart;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Takes the rows about single strata out of long tables, so that the totals can be seen. {@link StrataView} shows those rows. */
public final class FoldedTables {
    /** A table keeps up to so many rows about single strata. */
    private static final int MOST_KEPT = 40;

    /** Each row is about 70 characters of the page. */
    private static final int MOST_FOLDED = 15_000;

    /** The rows that were taken from one table, and the stratum of each. */
    record Folded(Exhibit table, List<String> strata) {}

    private final StratumLabels labels;
    private final List<Folded> folded = new ArrayList<>();

    public FoldedTables(Scenario scenario) {
        labels = new StratumLabels(scenario);
    }

    public boolean hasStrata() {
        return !labels.isEmpty();
    }

    /** The table of outcomes, in the form of every other table. */
    public static Exhibit outcomes(List<OutcomeTable.Row> outcomes) {
        return new Exhibit(
                "Outcomes",
                "The interval says how well the mean is known. The range says how much one epidemic differs from the next.",
                OutcomeTable.HEADINGS,
                outcomes.stream().map(OutcomeTable.Row::cells).toList());
    }

    /** Returns what stays of the table. All its estimates are rounded to their intervals. */
    public Exhibit fold(Exhibit exact) {
        Exhibit table = IntervalRounding.of(exact);
        int column = table.headings().indexOf("outcome");
        List<List<String>> kept = new ArrayList<>();
        List<List<String>> taken = new ArrayList<>();
        List<String> strata = new ArrayList<>();
        for (List<String> row : table.rows()) {
            Optional<StratumLabels.Parts> parts = column < 0 ? Optional.empty() : labels.parse(row.get(column));
            (parts.isPresent() ? taken : kept).add(row);
            parts.ifPresent(each -> strata.add(each.stratum()));
        }
        if (taken.size() <= MOST_KEPT) {
            return table;
        }
        int shown = Math.min(taken.size(), MOST_FOLDED);
        String note = shown == taken.size()
                ? ""
                : String.format(
                        Locale.ROOT,
                        "This page has room for the first %,d of %,d rows. outcomes.csv has every outcome.",
                        shown,
                        taken.size());
        folded.add(new Folded(
                new Exhibit(table.title(), note, table.headings(), taken.subList(0, shown)), strata.subList(0, shown)));
        return new Exhibit(
                table.title(),
                table.note() + " The rows for single strata follow the charts.",
                table.headings(),
                kept,
                table.sketch());
    }

    List<Folded> folded() {
        return folded;
    }
}
