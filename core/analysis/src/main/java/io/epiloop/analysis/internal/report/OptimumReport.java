package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.analysis.internal.statistics.TailEstimates;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.internal.SearchSettings.Piece;
import io.epiloop.scenario.internal.Statistic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The table of what {@code optimise} has found: one point, or a frontier. */
final class OptimumReport {
    private static final int MOST_SCHEDULE_ROWS = 60;

    private OptimumReport() {}

    static Exhibit of(Results results, Question.Optimise optimise, String effort) {
        List<Question.Optimise> frontier = results.scenario().question().frontier();
        if (frontier.isEmpty()) {
            return new Exhibit(
                    "Best found for " + name(results, optimise),
                    effort,
                    SearchReport.HEADINGS,
                    Stream.of(parameters(results, optimise), schedule(results, optimise), outcomes(results, optimise))
                            .flatMap(List::stream)
                            .toList());
        }
        return new Exhibit(
                "The frontier",
                effort + " outcomes.csv has the values that were found.",
                Stream.concat(Stream.of("variant"), SearchReport.HEADINGS.stream())
                        .toList(),
                frontier.stream()
                        .flatMap(point -> outcomes(results, point).stream()
                                .map(row -> Stream.concat(Stream.of(name(results, point)), row.stream())
                                        .toList()))
                        .toList());
    }

    /** From the replicates of the run itself, whose seed no trial has used. */
    static Estimate fresh(Results results, Question.Optimise optimise, String outcome, Statistic statistic) {
        OutcomeSample sample = OutcomeSample.of(results, optimise.variant(), outcome);
        if (statistic.isMean()) {
            return sample.estimate();
        }
        Estimate estimate = TailEstimates.of(statistic, sample.values());
        return estimate.low() < estimate.high() && Double.isFinite(estimate.high() - estimate.low())
                ? estimate
                : new Estimate(estimate.mean(), Double.NaN, Double.NaN);
    }

    private static String name(Results results, Question.Optimise optimise) {
        return results.scenario().variants().get(optimise.variant()).name();
    }

    private static List<List<String>> parameters(Results results, Question.Optimise optimise) {
        Map<String, Double> found = Study.parameters(results.conclusion());
        return optimise.parameters().stream()
                .filter(range ->
                        found.containsKey(range.name()) && !optimise.settings().isPiece(range.name()))
                .map(range -> {
                    double value = Objects.requireNonNull(found.get(range.name()));
                    return List.of(
                            range.name(),
                            Numbers.text(value),
                            "",
                            SearchWarnings.isAtAnEdge(range, value) ? "at a bound" : "");
                })
                .toList();
    }

    /** Neighbouring pieces with one value share a row. */
    private static List<List<String>> schedule(Results results, Question.Optimise optimise) {
        Map<String, Double> found = Study.parameters(results.conclusion());
        List<Piece> pieces = optimise.settings().pieces();
        List<String> values = pieces.stream()
                .map(piece -> Numbers.text(Numbers.rounded(found.getOrDefault(piece.parameter(), Double.NaN), 4)))
                .toList();
        List<List<String>> rows = new ArrayList<>();
        for (int first = 0, next = 1; first < pieces.size(); next++) {
            Piece piece = pieces.get(first);
            if (next == pieces.size()
                    || !pieces.get(next).lever().equals(piece.lever())
                    || !values.get(next).equals(values.get(first))) {
                rows.add(List.of(
                        piece.lever() + ", days " + piece.fromDay() + " to "
                                + pieces.get(next - 1).untilDay(),
                        values.get(first),
                        "",
                        ""));
                first = next;
            }
        }
        return rows.size() <= MOST_SCHEDULE_ROWS
                ? rows
                : List.of(List.of("a schedule of " + pieces.size() + " pieces", "", "", "see outcomes.csv"));
    }

    private static List<List<String>> outcomes(Results results, Question.Optimise optimise) {
        Statistic objective = optimise.settings().objective();
        List<List<String>> rows = new ArrayList<>();
        rows.add(SearchReport.row(
                objective.of(optimise.outcome()),
                fresh(results, optimise, optimise.outcome(), objective),
                optimise.maximise() ? "maximised" : "minimised"));
        for (Question.Constraint constraint : optimise.constraints()) {
            Estimate estimate = fresh(results, optimise, constraint.outcome(), constraint.statistic());
            rows.add(SearchReport.row(
                    constraint.statistic().of(constraint.outcome()),
                    estimate,
                    (constraint.isUpper() ? "max " : "min ") + Numbers.text(constraint.bound()) + ": "
                            + verdict(constraint, estimate)));
        }
        return rows;
    }

    private static String verdict(Question.Constraint constraint, Estimate estimate) {
        if (Double.isNaN(estimate.low())) {
            return !constraint.allows(estimate.mean())
                    ? "NOT KEPT"
                    : constraint.statistic().isMean()
                            ? "kept by every replicate"
                            : "kept, with too few values for an interval";
        }
        boolean low = constraint.allows(estimate.low());
        return low != constraint.allows(estimate.high()) ? "too close to tell" : low ? "kept" : "NOT KEPT";
    }
}
