package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Results;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An SIS chain of 12 people, which the forward algorithm solves exactly. */
class SmallChainTest {
    private static final int N = 12;
    private static final double RECOVERY = 1 - Math.exp(-0.3);
    private static final int[] CASES = {3, 2, 6, -1, 5, 8, 4, 7};
    private static final String DATA = "day,cases\n1,3\n2,2\n3,6\n4,\n5,5\n6,8\n7,4\n8,7\n";
    private static final String SCENARIO = """
            parameters: {beta: {type: uniform, min: 0.1, max: 2}}
            model:
              compartments: {S: 10, I: 2}
              levers: {cut: 0}
              transitions: {infection: S -> I @ beta * (1 - cut) * S * I / 12, recovery: I -> S @ 0.3 * I}
            policies: [{type: schedule, lever: cut, points: [[3, 0.4], [5, 0]]}]
            fit:
              data: {path: data.csv}
              observations: {cases: {of: I, likelihood: {type: poisson, mean: 0.8 * x + 0.2}}}
            variants:
              base: {}
              lockdown: {policies: [{type: schedule, lever: cut, points: [[0, 0.9]]}]}
              milder: {parameters: {beta: 0.2}}
            outcomes: {today: 'at(I, 8)', later: final(I)}
            simulation: {method: binomial, step: 1, days: 12, replicates: 1000, seed: 1}
            """;

    private static double[] step(double[] before, double beta) {
        double[] after = new double[N + 1];
        for (int i = 0; i <= N; i++) {
            BinomialDistribution infected = new BinomialDistribution(N - i, 1 - Math.exp(-beta * i / N));
            BinomialDistribution recovered = new BinomialDistribution(i, RECOVERY);
            for (int up = 0; up <= N - i; up++) {
                for (int down = 0; down <= i; down++) {
                    after[i + up - down] += before[i] * infected.probability(up) * recovered.probability(down);
                }
            }
        }
        return after;
    }

    /** The chance of the data together with each state on day 8. */
    private static double[] forward(double beta) {
        double[] joint = new double[N + 1];
        joint[2] = 1;
        for (int day = 0; day < CASES.length; day++) {
            joint = step(joint, beta * (day == 3 || day == 4 ? 0.6 : 1));
            for (int i = 0; CASES[day] >= 0 && i <= N; i++) {
                joint[i] *= new PoissonDistribution(0.8 * i + 0.2).probability(CASES[day]);
            }
        }
        return joint;
    }

    /** The integral over the prior of the data's chance times a moment of the count, some days on under another transmission rate. */
    private static double integral(int powerOfBeta, int powerOfCount, int days, DoubleUnaryOperator rate) {
        double sum = 0;
        for (int point = 0; point < 100; point++) {
            double beta = 0.1 + 1.9 * (point + 0.5) / 100;
            double[] joint = forward(beta);
            for (int day = 0; day < days; day++) {
                joint = step(joint, rate.applyAsDouble(beta));
            }
            for (int i = 0; i <= N; i++) {
                sum += Math.pow(beta, powerOfBeta) * Math.pow(i, powerOfCount) * joint[i] / 100;
            }
        }
        return sum;
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "model: {events: [{when: I > 100, set: {I: 0}}]}"})
    void theLikelihoodIsThatOfTheForwardAlgorithm(String thatKeepsParticlesAsObjects) throws Exception {
        Scenario scenario =
                Fits.read(SCENARIO, DATA).patched("parameters: {beta: 0.9}").patched(thatKeepsParticlesAsObjects);

        // With so few particles, only an unbiased estimate has the right mean.
        LikelihoodEstimate estimate = Fits.likelihood(scenario, 8, 20_000);

        assertThat(estimate.se()).isLessThan(0.02);
        assertThat(estimate.logLikelihood())
                .isCloseTo(Math.log(Arrays.stream(forward(0.9)).sum()), within(4 * estimate.se()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "fit: {particles: 4}", "fit: {method: abc}"})
    void thePosteriorTheEvidenceAndCounterfactualForecastsAreExact(String patch) throws Exception {
        double evidence = integral(0, 0, 0, beta -> beta);
        double mean = integral(1, 0, 0, beta -> beta) / evidence;
        try (SpooledResults results = Runs.of(Fits.read(SCENARIO, DATA).patched(patch), 2)) {
            Conclusion.Fit fit = results.conclusion().getFit();

            assertThat(fit.getLikelihoodPower()).isEqualTo(1);
            Fits.assertPosterior(
                    fit, "beta", mean, Math.sqrt(integral(2, 0, 0, beta -> beta) / evidence - mean * mean));
            // Each of at most three temperatures keeps half of the draws effective, and so adds a variance of 1 / draws
            // at most.
            assertThat(fit.getLogEvidence())
                    .isCloseTo(Math.log(evidence), within(4 * Math.sqrt(3 / fit.getEffectiveDraws())));
            assertCount(results, 0, "today", 0, beta -> beta);
            assertCount(results, 0, "later", 4, beta -> beta);
            assertCount(results, 1, "later", 4, beta -> 0.1 * beta);
            assertCount(results, 2, "later", 4, beta -> 0.2);
            assertThat(outcome(results, 1, "today"))
                    .as("the variants share their past")
                    .isEqualTo(outcome(results, 0, "today"))
                    .isEqualTo(outcome(results, 2, "today"));
        }
    }

    private static double[] outcome(Results results, int variant, String name) {
        return results.outcome(
                variant,
                results.scenario().variants().get(variant).outcomes().names().indexOf(name));
    }

    private static void assertCount(Results results, int variant, String outcome, int days, DoubleUnaryOperator rate) {
        double evidence = integral(0, 0, 0, rate);
        double mean = integral(0, 1, days, rate) / evidence;
        double variance = integral(0, 2, days, rate) / evidence - mean * mean;
        assertThat(Arrays.stream(outcome(results, variant, outcome)).average().orElseThrow())
                .as("%s in variant %d", outcome, variant)
                .isCloseTo(
                        mean,
                        within(4
                                * Math.sqrt(
                                        variance / results.conclusion().getFit().getEffectiveDraws())));
    }
}
