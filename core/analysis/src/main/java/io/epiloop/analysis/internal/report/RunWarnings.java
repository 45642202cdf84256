package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.internal.export.HubSheet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Collects the warnings of a completed run. The terminal, the report and run.json show the same sentences. */
public final class RunWarnings {
    private static final int MOST_LISTED = 6;

    private RunWarnings() {}

    public static List<String> of(Results results) {
        return Stream.of(
                        results.conclusion().getFit().getWarningsList(),
                        ofSharedDraws(results),
                        results.conclusion().getWarningsList(),
                        SearchWarnings.of(results),
                        HubSheet.warnings(results))
                .flatMap(List::stream)
                .toList();
    }

    /** Intervals take replicates as independent, and those that share a draw of the posterior are not. */
    private static List<String> ofSharedDraws(Results results) {
        long draws = Math.round(results.conclusion().getFit().getEffectiveDraws());
        return results.conclusion().hasFit()
                        && results.scenario().variants().stream()
                                .anyMatch(variant -> variant.simulation().replicates() > 2 * draws)
                ? List.of(
                        "The replicates share a posterior that is worth about " + draws
                                + " independent draws. The intervals of means leave"
                                + " out its sampling error, and so may be too narrow. Raise fit.draws to the number of replicates.")
                : List.of();
    }

    public static Optional<Exhibit> exhibit(Results results) {
        return Optional.of(new Exhibit(
                "Warnings",
                "Read these before you use the figures.",
                List.of("what the checks found"),
                of(results).stream().map(List::of).toList()));
    }

    static String listed(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(MOST_LISTED, items.size())))
                + (items.size() > MOST_LISTED ? " and " + (items.size() - MOST_LISTED) + " more" : "");
    }
}
