package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values come from an independent calculation of the paper's formulas, to ten digits. */
class PetrieTest {
    private static final Percentage DIGITS = withinPercentage(1e-7);

    @Test
    void theCostOfAStateGivesTheThresholdOfThePolicy() {
        double distancing = QuarantineValue.distancing(4, 0.4);
        assertThat(distancing).isCloseTo(0.5833333333, DIGITS);
        Map<String, DoubleUnaryOperator> costs =
                Map.of(QuarantineValue.LINEAR, x -> x, QuarantineValue.CUBIC, x -> (x + 3 * x * x * x) / 4);
        Map.of(
                        QuarantineValue.LINEAR,
                        List.of(587916.6667, 0.003335695992, 0.003336703741),
                        QuarantineValue.CUBIC,
                        List.of(302463.1076, 0.00556040082, 0.005561172902))
                .forEach((cost, expected) -> {
                    DoubleUnaryOperator f = costs.get(cost);
                    DoubleBinaryOperator total = (infectious, others) -> f.applyAsDouble(1) * (infectious + others)
                            + f.applyAsDouble(QuarantineValue.distancing(4, infectious / 5500))
                                    * (1e6 - infectious - others);
                    double sixth = (total.applyAsDouble(2200, 8800) - total.applyAsDouble(2200, 8801))
                            / (total.applyAsDouble(2201, 8800) - total.applyAsDouble(2200, 8801));
                    assertThat(total.applyAsDouble(2200, 8800)).isCloseTo(expected.get(0), DIGITS);
                    assertThat(new QuarantineValue(cost).threshold(3300, 1e6, 11_000, distancing))
                            .isCloseTo(expected.get(1), DIGITS)
                            .isCloseTo(sixth, withinPercentage(1e-6));
                    assertThat(new QuarantineValue(cost).threshold(3300e4, 1e10, 11_000e4, distancing))
                            .as("equation 8 is the limit of many people")
                            .isCloseTo(expected.get(2), withinPercentage(1e-5));
                });
    }

    @Test
    void theWorkedExamplesComeOut() {
        QuarantineValue linear = new QuarantineValue(QuarantineValue.LINEAR);
        assertThat(linear.threshold(600, 5e6, 0, 0.5)).isCloseTo(0.000119800024, DIGITS);
        assertThat(linear.threshold(5600, 8e5, 0, 0.5)).isCloseTo(0.007, within(2e-6));
        assertThat(linear.threshold(5000, 8e5, 0, 0.5)).isCloseTo(0.00625, within(2e-6));
        assertThat(QuarantineValue.ofTest(0.5, 0)).isEqualTo(225);
        assertThat(QuarantineValue.daysAvertedByApp(true, 0.02)).isCloseTo(2.324666251, DIGITS);
        assertThat(QuarantineValue.daysAvertedByApp(false, 0.02)).isCloseTo(2.053668476, DIGITS);
        assertThat((QuarantineValue.shareAbove(0.1125, 2, 0.02) + QuarantineValue.shareAbove(0.0075, 2, 0.02)) / 2)
                .isCloseTo(0.4902643377, DIGITS);
        assertThat(QuarantineValue.shareAbove(0.06, 2, 0.02)).isCloseTo(0.8556951984, DIGITS);
        assertThat(Petrie.APP_MILLIONS * QuarantineValue.daysAvertedByApp(true, 0.02))
                .isCloseTo(116.2333125, DIGITS);
        assertThat(Petrie.APP_MILLIONS * QuarantineValue.daysAvertedByApp(false, 0.02))
                .isCloseTo(102.6834238, DIGITS);
        assertThat(Petrie.APP_MILLIONS * 0.06 * 16.7 * QuarantineValue.daysAvertedByApp(true, 0.02))
                .isCloseTo(116.4657792, DIGITS);
        assertThat(Petrie.APP_MILLIONS * 0.06 * 16.7 * QuarantineValue.daysAvertedByApp(false, 0.02))
                .isCloseTo(102.8887907, DIGITS);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            0.5, 24.99800618, 24.98019545, 24.80618286, 23.97989419, 23.19622439, 21.55723058, 17.22917743
            1, 24.99800004, 24.9800045, 24.80045, 23.91361208, 23.04499543, 21.17992566, 16.12195449
            2, 24.998, 24.98, 24.80000359, 23.90059232, 23.00352715, 21.02762114, 15.40251357
            5, 24.998, 24.98, 24.8, 23.90000013, 23.00000451, 21.00025557, 15.04228036
            """)
    void theValueOfTracingFallsWithPrevalence(ArgumentsAccessor row) {
        double[] prevalences = {1e-5, 1e-4, 0.001, 0.0055, 0.01, 0.02, 0.05};
        for (int i = 0; i < prevalences.length; i++) {
            assertThat(QuarantineValue.ofTracing(prevalences[i], row.getDouble(0), 1))
                    .isCloseTo(row.getDouble(i + 1), DIGITS);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.9, 0.8954058567", "0.8, 0.7908139947", "0.7, 0.6862257948", "0.6, 0.581643866", "0.5, 0.477073633"})
    void itFollowsTheSusceptibleShareIfTheImmuneAreExempt(double share, double relative) {
        assertThat(QuarantineValue.ofTracing(0.0055, 2, share) / QuarantineValue.ofTracing(0.0055, 2, 1))
                .isCloseTo(relative, DIGITS);
        assertThat(QuarantineValue.distancing(4 * 0.4166666667, 0.4)).isCloseTo(0, within(1e-9));
    }

    /** The maximum is searched on a grid, which costs some digits. */
    @ParameterizedTest
    @CsvSource({"x + 3 * x^3, 4.066958991", "x + 4.5 * x^2, 5.5", "10^x - 1, 3.908650337", "x + x^9, 3.019234862"})
    void aConvexCostRaisesTheThresholdByFarLessThanItsTenfoldBound(String cost, double ratio) {
        assertThat(Petrie.largestRatio(cost)).isCloseTo(ratio, withinPercentage(0.001));
    }

    /** To first order in the prevalence x, the threshold is (1 − protection)·x. */
    @ParameterizedTest
    @Tag("long")
    @CsvSource({"0", "0.5", "1"})
    void inASteadyStateTheFormulaFindsTheBestFixedThreshold(double protection) {
        VariantCosts costs = PetrieClosedLoop.steadyState(protection);
        String best = PetrieClosedLoop.bestFixed(costs, PetrieClosedLoop.ISOLATION);

        assertThat(Double.parseDouble(best))
                .isCloseTo((1 - protection) * costs.mean(best, "free_prevalence"), within(PetrieClosedLoop.STEP));
        assertThat(costs.mean("adaptive", PetrieClosedLoop.ISOLATION))
                .isLessThanOrEqualTo(costs.mean(best, PetrieClosedLoop.ISOLATION) + 1e-6);
    }

    @Test
    @Tag("soak")
    void everyWorkedExampleMatchesOrHasItsReasonAndTheClosedLoopIsReported() {
        Transcript transcript = new Transcript();
        assertThat(Paper.PETRIE.reproduce(transcript).unexplained()).isZero();
        assertThat(transcript.rows.stream().filter(row -> row.get(0).equals("the paper's formula")))
                .hasSize(4);
    }
}
