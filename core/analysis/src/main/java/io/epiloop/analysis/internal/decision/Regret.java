package io.epiloop.analysis.internal.decision;

import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.TailEstimates;
import io.epiloop.scenario.internal.Statistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * By how much one variant falls short of the best variant in each draw.
 *
 * @param worstRegret the mean of its highest tenth of regrets
 * @param worstOutcome the mean of its worst tenth of outcomes
 * @param chanceBest the share of the draws in which no variant does better
 */
record Regret(int option, Estimate mean, Estimate worstRegret, Estimate worstOutcome, double chanceBest) {
    private static final Statistic WORST_TENTH = new Statistic(Statistic.Kind.UPPER_TAIL, 0.1);

    /** Least mean regret first, which is also best mean first. Empty if the outcome is not always a finite number. */
    static List<Regret> of(Choice choice) {
        double[] best = new double[choice.draws()];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (int option : choice.options()) {
            double[] losses = choice.losses(option, best.length);
            if (!Arrays.stream(losses).allMatch(Double::isFinite)) {
                return List.of();
            }
            Arrays.setAll(best, i -> Math.min(best[i], losses[i]));
        }
        List<Regret> regrets = new ArrayList<>();
        for (int option : choice.options()) {
            double[] losses = choice.losses(option, best.length);
            double[] shortfalls = IntStream.range(0, best.length)
                    .mapToDouble(i -> losses[i] - best[i])
                    .toArray();
            regrets.add(new Regret(
                    option,
                    TailEstimates.of(Statistic.MEAN, shortfalls),
                    TailEstimates.of(WORST_TENTH, shortfalls),
                    TailEstimates.of(
                            choice.sign() > 0
                                    ? WORST_TENTH
                                    : new Statistic(Statistic.Kind.LOWER_TAIL, WORST_TENTH.level()),
                            Arrays.stream(losses)
                                    .map(loss -> choice.sign() * loss)
                                    .toArray()),
                    (double) Arrays.stream(shortfalls).filter(each -> each == 0).count() / best.length));
        }
        regrets.sort(Comparator.comparingDouble(regret -> regret.mean().mean()));
        return regrets;
    }
}
