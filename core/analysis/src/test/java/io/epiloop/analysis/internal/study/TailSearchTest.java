package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The loss is (1 − x)·harm + 2x², with a normal harm of mean 1 and sd 1. If the harm's statistic is m, the best x is m/4. Its 90%
 * quantile is 2.2816 and its highest tenth has the mean 2.7550; from n draws, their estimates have an sd of at most 1.93/√n.
 */
class TailSearchTest {
    private static final double FOUR_ERRORS = 4 * 1.93 / Math.sqrt(2000);

    private static final String HARM = """
            parameters: {x: 0, harm: {type: normal, mean: 1, sd: 1}}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ 1}}
            outcomes: {loss: (1 - x) * harm + 2 * x^2, gain: -loss, exposure: x * harm, size: x}
            optimise: {parameters: {x: {min: 0, max: 1}}, minimise: loss, replicates: 2000, generations: 20}
            simulation: {method: euler, step: 1, days: 1, replicates: 2000}
            """;

    private static double found(SpooledResults results) {
        return results.conclusion().getParameters(0).getValue();
    }

    @ParameterizedTest
    @Tag("long")
    @CsvSource(delimiter = '|', textBlock = """
            quantile: 0.9                                                    | 2.2816
            minimise: null, maximise: gain, tail_mean: 0.1                   | 2.7550
            minimise: null, maximise: gain, quantile: 0.1, method: gradient  | 2.2816
            """)
    void theSearchFindsTheBestOfItsStatistic(String keys, double harm) throws Exception {
        try (SpooledResults results = Runs.of(HARM, "optimise: {" + keys + "}")) {
            assertThat(found(results)).isCloseTo(harm / 4, within(FOUR_ERRORS / 4));
        }
    }

    @Test
    void theReportGivesTheTailMeanThatWasMinimised() throws Exception {
        try (SpooledResults results = Runs.of(HARM, "optimise: {tail_mean: 0.1, method: gradient}")) {
            assertThat(found(results)).isCloseTo(2.755 / 4, within(FOUR_ERRORS / 4));
            assertThat(Runs.exhibit(results, "Best found").get(1)).satisfies(row -> {
                assertThat(row.get(0)).isEqualTo("the mean of the highest 10% of loss");
                assertThat(Double.parseDouble(row.get(1)))
                        .isCloseTo(2.755 - 2.755 * 2.755 / 8, within(FOUR_ERRORS * (1 - 2.755 / 4)));
            });
        }
    }

    /** The search stays up to two standard errors inside its bound. */
    @ParameterizedTest
    @Tag("long")
    @CsvSource({"gradient", "evolution"})
    void aBoundMayBeOnAQuantile(String method) throws Exception {
        try (SpooledResults results = Runs.of(
                HARM,
                "optimise: {minimise: null, maximise: size, subject_to: {exposure: {max: 1, quantile: 0.9}}, method: "
                        + method + "}")) {
            assertThat(1 / found(results)).isBetween(2.2816 - FOUR_ERRORS, 2.2816 + 1.5 * FOUR_ERRORS);
        }
    }
}
