package io.epiloop.analysis.internal.fit;

import io.epiloop.analysis.Exhibit;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Numbers;
import java.util.List;
import java.util.Locale;

/** The tables of a fit. They have no rows for a run without one. */
public final class FitExhibits {
    private FitExhibits() {}

    public static Exhibit posterior(Conclusion.Fit fit) {
        return new Exhibit(
                "Fitted parameters",
                String.format(
                                Locale.ROOT,
                                "From %,d draws, worth about %,d independent ones.",
                                fit.getKeysCount(),
                                Math.round(fit.getEffectiveDraws()))
                        + (fit.getLikelihoodPower() < 1
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        " The log-evidence is %.1f; of two models of the same data, the higher is better.",
                                        fit.getLogEvidence())),
                List.of("parameter", "mean", "sd", "median", "5-95% range", "that of the prior"),
                fit.getParametersList().stream().map(FitExhibits::row).toList());
    }

    private static List<String> row(Conclusion.Fit.Parameter parameter) {
        Sample draws = Sample.of(parameter.getDrawsList());
        return List.of(
                parameter.getName(),
                text(draws.mean(), 4),
                text(draws.sd(), 2),
                text(draws.quantile(0.5), 4),
                text(draws.quantile(0.05), 4) + " to " + text(draws.quantile(0.95), 4),
                text(parameter.getPriorQuantiles(0), 2) + " to " + text(parameter.getPriorQuantiles(2), 2));
    }

    public static Exhibit backtest(Conclusion.Fit fit) {
        return new Exhibit(
                "Backtest",
                "The forecast of the values after day " + Numbers.text(fit.getLastDay())
                        + ", which were not fitted. The score is the mean weighted"
                        + " interval score, and lower is better. The baseline expects the last fitted value to last.",
                List.of("observation", "values", "score", "baseline's", "in the 50% band", "in the 90% band"),
                fit.getScoresList().stream()
                        .map(score -> List.of(
                                score.getName(),
                                Integer.toString(score.getValues()),
                                text(score.getWis(), 3),
                                text(score.getBaselineWis(), 3),
                                Math.round(100 * score.getCoverage50()) + "%",
                                Math.round(100 * score.getCoverage90()) + "%"))
                        .toList());
    }

    private static String text(double value, int digits) {
        return Numbers.text(Numbers.rounded(value, digits));
    }
}
