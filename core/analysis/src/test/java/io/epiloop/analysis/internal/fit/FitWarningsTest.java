package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits of a steady arrival rate, whose posterior is known in closed form. The eight counts add up to 80. */
class FitWarningsTest {
    private static final String DATA = "day,cases\n1,9\n2,12\n3,10\n4,7\n5,11\n6,13\n7,8\n8,10\n";

    private static Scenario read(String parameters, String data) {
        return Fits.read("""
                parameters: {%s}
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ a * b}}
                fit: {data: {path: data.csv}, observations: {cases: {of: X, new: true, likelihood: {type: poisson}}}}
                simulation: {method: euler, step: 1, days: 12, seed: 1}
                """.formatted(parameters), data);
    }

    @Test
    void aConjugatePriorGivesItsPosteriorAndItsEvidenceWithNoWarning() throws Exception {
        Conclusion.Fit fit = Fits.fit(read("a: {type: gamma, mean: 4, shape: 2}, b: 1", DATA));

        Fits.assertPosterior(fit, "a", 82 / 8.5, Math.sqrt(82) / 8.5);
        double factorials = IntStream.of(9, 12, 10, 7, 11, 13, 8, 10)
                .mapToDouble(count -> Gamma.logGamma(count + 1))
                .sum();
        assertThat(fit.getLogEvidence())
                .isCloseTo(
                        2 * Math.log(0.5) + Gamma.logGamma(82) - 82 * Math.log(8.5) - factorials,
                        within(4 / Math.sqrt(fit.getEffectiveDraws())));
        assertThat(fit.getWarningsList()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a: {type: uniform, min: 1, max: 9}, b: 1 | pressed against its prior's max of 9
            a: {type: log_uniform, min: 11, max: 100}, b: 1 | pressed against its prior's min of 11
            a: {type: normal, mean: 5, sd: 0.7}, b: 0.5 | all but rules out
            a: 10, b: 1, c: {type: beta, alpha: 2, beta: 2} | do not identify c
            a: {type: lognormal, mean: 3, sd: 3}, b: {type: lognormal, mean: 3, sd: 3} | a combination of a and b
            a: 30, b: 1 | 8 of the 8 fitted values
            """)
    void aFitThatCannotBeTrustedSaysWhy(String parameters, String warning) throws Exception {
        assertThat(Fits.fit(read(parameters, DATA)).getWarningsList()).anyMatch(each -> each.contains(warning));
    }

    @Test
    void tooFewParticlesLeaveTooFewEffectiveDraws() throws Exception {
        Scenario scenario =
                read("a: {type: uniform, min: 5, max: 15}, b: 1", DATA).patched("""
                simulation: {method: binomial}
                fit: {particles: 1, draws: 200, observations: {cases: {likelihood: {type: normal, sd: 0.5}}}}
                """);

        assertThat(Fits.fit(scenario).getWarningsList()).anyMatch(each -> each.contains("are worth only about"));
    }

    @Test
    void theObservationAtWhichAllParticlesDieIsNamed() {
        Scenario scenario = read("a: 1, b: 1", "day,cases\n1,1\n2,0\n3,500\n4,1\n")
                .patched(
                        "{simulation: {method: binomial}, fit: {particles: 50, observations: {cases: {likelihood: {type: exact}}}}}");

        assertThatThrownBy(() -> Fits.fit(scenario))
                .hasMessageContaining("all 50 particles had died by cases = 500 on day 3");
        assertThatThrownBy(() -> Fits.likelihood(scenario, 100, 2)).hasMessageContaining("cases = 500 on day 3");
    }

    @Test
    void aPriorThatBreaksTheModelIsNamedWithItsValue() {
        Scenario scenario =
                read("a: {type: normal, mean: 5, sd: 10}, b: 1", DATA).patched("simulation: {method: binomial}");

        assertThatThrownBy(() -> Fits.fit(scenario))
                .hasMessageContainingAll("the fit tried a = -", "the rate of 'arrival'", "Choose priors");
    }

    @Test
    void theIntervalScoreIsTheErrorOfAPointAndTwiceTheMeanQuantileLoss() {
        Sample normal = Sample.of(IntStream.range(0, 10_000)
                .mapToDouble(i -> new NormalDistribution().inverseCumulativeProbability((i + 0.5) / 10_000)));
        // At the centre, the loss of each of the 23 levels is min(p, 1 − p) · |z|.
        double expected = DoubleStream.of(0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45)
                        .map(p -> -2 * p * new NormalDistribution().inverseCumulativeProbability(p))
                        .sum()
                * 2
                / 23;

        assertThat(Backtest.weightedIntervalScore(Sample.of(DoubleStream.of(7, 7)), 10))
                .isCloseTo(3, within(1e-12));
        assertThat(Backtest.weightedIntervalScore(normal, 0)).isCloseTo(expected, within(1e-3));
    }

    @Test
    void aRowWithoutAValueNeedsNoLikelihood() throws Exception {
        Scenario scenario = read("a: 10, b: 1", "day,cases\n0,\n1,9\n")
                .patched("fit: {observations: {cases: {likelihood: {type: normal, sd: 0.2 * x}}}}");

        assertThat(Fits.fit(scenario).getLogEvidence())
                .isCloseTo(new NormalDistribution(10, 2).logDensity(9), within(1e-9));
    }

    @Test
    void aBacktestFitsOnlyTheEarlierRowsAndScoresTheRest() throws Exception {
        String steady = "day,cases\n1,10\n2,10\n3,10\n4,10\n5,40\n6,10\n7,\n8,\n";

        Conclusion.Fit fit = Fits.fit(
                read("a: {type: gamma, mean: 4, shape: 2}, b: 1", steady).patched("fit: {backtest: 2}"));

        Fits.assertPosterior(fit, "a", 42 / 4.5, Math.sqrt(42) / 4.5);
        assertThat(fit.getScores(0).getBaselineWis()).as("errors of 30 and 0").isCloseTo(15, within(1e-9));
        assertThat(fit.getScores(0).getCoverage90()).isEqualTo(0.5);
    }
}
