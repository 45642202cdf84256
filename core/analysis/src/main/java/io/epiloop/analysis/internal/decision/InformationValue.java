package io.epiloop.analysis.internal.decision;

import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.TailEstimates;
import io.epiloop.scenario.internal.Statistic;
import java.util.Arrays;

/**
 * The expected value of partial perfect information: by how much the mean outcome improves if some parameters are known before a
 * variant is chosen.
 *
 * <p>Each variant's loss against the usual choice is regressed on those parameters (Strong, Oakley and Brennan, "Estimating
 * multiparameter partial expected value of perfect information from a probabilistic sensitivity analysis sample", 2014). They
 * average the best fitted value, which noise in the fit inflates. Here a draw takes the variant that the other draws predict to be
 * best, and is credited with what that variant really gave. That is the value of a rule that could be followed, so it errs low.
 *
 * @param chanceOfChange the share of the draws in which the rule takes another variant than the usual one; NaN unless it
 *     clearly gains, because it may also swap variants that are equally good
 */
record InformationValue(Estimate gain, double chanceOfChange) {
    /** {@code usual} is the option with the best mean. The regression is on the first {@code draws}. */
    static InformationValue of(Choice choice, int usual, CrossFittedRegression regression, int draws) {
        double[] usualLosses = choice.losses(usual, draws);
        double[] expected = new double[draws];
        double[] gains = new double[draws];
        for (int option : choice.options()) {
            if (option == usual) {
                continue;
            }
            double[] gain = choice.losses(option, draws);
            Arrays.setAll(gain, i -> usualLosses[i] - gain[i]);
            double[] predicted = regression.predict(gain);
            for (int i = 0; i < draws; i++) {
                if (predicted[i] > expected[i]) {
                    expected[i] = predicted[i];
                    gains[i] = gain[i];
                }
            }
        }
        Estimate mean = TailEstimates.of(Statistic.MEAN, gains);
        // Knowledge can be ignored, so its value is never below 0.
        return new InformationValue(
                new Estimate(Math.max(0, mean.mean()), Math.max(0, mean.low()), Math.max(0, mean.high())),
                mean.low() > 0
                        ? (double) Arrays.stream(expected)
                                        .filter(each -> each > 0)
                                        .count()
                                / draws
                        : Double.NaN);
    }
}
