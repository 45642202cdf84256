package io.epiloop.control.internal.plan;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The random courses of one plan, and the margins that follow from them. Each condition must hold, on each day, at the
 * rollouts' mean plus some number of their standard deviations. So the margin is small for tomorrow and grows with the
 * time ahead. One number of deviations serves all days, and is set by how many rollouts break any condition on any day.
 */
final class Rollouts {
    /** A row whose sd is a smaller share of its scale than this is certain. */
    private static final double CERTAIN = 1e-9;

    /** Within this share of its scale, a condition binds. */
    private static final double BINDING = 1e-3;

    private final Scores scores;
    private final double[][] values;
    private final double[] expected;
    private final double[] means;
    private final double[] sds;
    private final int count;

    /** The values go by row and then by rollout. They must stay as they are while this object is used. */
    Rollouts(Scores scores, double[][] values, int count, Assessed plan) {
        this.scores = scores;
        this.values = values;
        this.count = count;
        this.expected = plan.values();
        means = new double[scores.rows];
        sds = new double[scores.rows];
        for (int row = scores.firstCondition; row < scores.rows; row++) {
            describe(row);
        }
    }

    /** Odd and even rollouts are summed apart, because each addition must wait for the one before. */
    private void describe(int row) {
        double[] all = values[row];
        double centre = all[0];
        double evenSum = 0;
        double oddSum = 0;
        double evenSquares = 0;
        double oddSquares = 0;
        // The first rollout is the centre, so it adds nothing and may be left out of an odd number.
        for (int i = count % 2; i < count; i += 2) {
            double even = all[i] - centre;
            double odd = all[i + 1] - centre;
            evenSum += even;
            oddSum += odd;
            evenSquares += even * even;
            oddSquares += odd * odd;
        }
        double shift = (evenSum + oddSum) / count;
        double sd = Math.sqrt(Math.max(0, (evenSquares + oddSquares) / count - shift * shift));
        if (!Double.isFinite(sd)) {
            throw new IllegalArgumentException("a condition has no finite value in some random courses of the belief;"
                    + " check its rates, and the ranges of its priors");
        }
        means[row] = centre + shift;
        sds[row] = sd;
    }

    private boolean isCertain(int row) {
        return sds[row] < CERTAIN * scores.scales[row];
    }

    void setMargins(double deviations) {
        for (int row = scores.firstCondition; row < scores.rows; row++) {
            scores.setMargin(row, expected[row], means[row] + deviations * sds[row]);
        }
    }

    /** Whether the margin of some uncertain row holds the plan back. */
    boolean binds(Assessed plan) {
        return IntStream.range(scores.firstCondition, scores.rows)
                .anyMatch(row -> !isCertain(row) && scores.excess(row, plan.values()[row]) > -BINDING);
    }

    /** How many rollouts break a condition. */
    int breaks() {
        return scores.isAnyBroken(values, count) ? broken(worstExcesses(expected, row -> true)) : 0;
    }

    /** How many would break one of the rows in which a plan cannot keep its margin. */
    int unavoidableBreaks(Assessed plan) {
        return plan.keepsConditions() ? 0 : broken(worstExcesses(plan.values(), row -> isLost(plan, row)));
    }

    private boolean isLost(Assessed plan, int row) {
        return scores.excess(row, plan.values()[row]) > (isCertain(row) ? 0 : BINDING);
    }

    private static int broken(double[] excesses) {
        return (int) Arrays.stream(excesses).filter(excess -> excess > 0).count();
    }

    /**
     * By how many deviations the margins must grow, so that this share of the rollouts of a plan would break a condition. The plan
     * may be a little different from the one that was rolled out. With {@code givesUp}, the rows in which it cannot keep its
     * margin do not count.
     */
    double shortfall(Assessed plan, double wantedShare, boolean givesUp) {
        int wantedBreaks = (int) (wantedShare * count);
        double[] excesses = worstExcesses(plan.values(), row -> !(givesUp && isLost(plan, row)));
        Arrays.sort(excesses);
        return (excesses[count - wantedBreaks - 1] + excesses[count - Math.max(1, wantedBreaks)]) / 2;
    }

    /** For each rollout, in deviations. */
    private double[] worstExcesses(double[] planValues, IntPredicate counts) {
        double[] worst = new double[count];
        Arrays.fill(worst, -Double.MAX_VALUE / 2);
        for (int row = scores.firstCondition; row < scores.rows; row++) {
            if (counts.test(row)) {
                double threshold = scores.threshold(row, expected[row], planValues[row]);
                raise(worst, values[row], threshold, 1 / Math.max(sds[row], CERTAIN * scores.scales[row]));
            }
        }
        return worst;
    }

    private static void raise(double[] worst, double[] values, double threshold, double perUnit) {
        for (int i = 0; i < worst.length; i++) {
            worst[i] = Math.max(worst[i], (values[i] - threshold) * perUnit);
        }
    }
}
