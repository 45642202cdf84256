package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.reproduce.KolumbusCases.Response;
import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("soak")
class KolumbusTest {
    private static final Map<String, String> TIMINGS = Map.of(
            "fixed", "{}",
            "exponential", "model: {latent: {type: exponential}, infectious: {type: exponential}}",
            "exponential-hold",
                    "model: {latent: {type: exponential}, infectious: {type: exponential}, quarantine: {until_recovered: true}}",
            "gamma4", "model: {latent: {type: gamma, shape: 4}, infectious: {type: gamma, shape: 4}}");

    /**
     * The values come from an independent C++ simulation of the same conventions: its replicates, then the mean and sd of
     * the infected and of labour lost. Two means may differ by four standard errors, and by the rounding to four digits.
     * Each side has one graph, but regular graphs of 100,000 people differ far less than epidemics on one of them do.
     */
    @ParameterizedTest
    @CsvSource(textBlock = """
            fixed, NONE closed 0, 20, 96.68, 0.0472, 0, 0
            fixed, NONE closed 0.3, 20, 87.73, 0.143, 11.87, 0.484
            fixed, QUARANTINE open 0, 20, 89.49, 0.145, 1.159, 0.00397
            fixed, RANDOM_TESTS open 0, 10, 86.83, 0.221, 1.26, 0.00427
            fixed, TRACK_AND_QUARANTINE open 0, 10, 42.36, 0.992, 4.19, 0.0903
            fixed, TRACK_AND_TEST closed 0, 400, 0.7955, 0.293, 0.01845, 0.00656
            fixed, TRACK_AND_TEST open 0, 400, 1.746, 0.412, 0.03988, 0.00919
            fixed, BOUNDED_TRACK_AND_TEST open 0.3, 100, 0.911, 0.138, 30.01, 0.00188
            fixed, A, 400, 0.6566, 0.0557, 22.04, 3.53
            fixed, G, 100, 0.4212, 0.0413, 52.26, 0.78
            fixed, M, 100, 1.533, 0.0892, 45.56, 1.77
            fixed, S, 100, 0.8973, 0.0789, 57.4, 1.3
            exponential, NONE closed 0, 20, 93.82, 0.102, 0, 0
            exponential, NONE closed 0.3, 20, 82.25, 0.345, 18.26, 1.59
            exponential, QUARANTINE open 0, 20, 74.34, 0.425, 0.9643, 0.00638
            exponential, RANDOM_TESTS open 0, 10, 71.52, 0.461, 1.019, 0.00676
            exponential, TRACK_AND_QUARANTINE open 0, 10, 24.42, 2.18, 2.576, 0.232
            exponential, TRACK_AND_TEST closed 0, 10, 26.67, 3.42, 0.5935, 0.081
            exponential, TRACK_AND_TEST open 0, 10, 25.77, 3.69, 0.5709, 0.0873
            exponential, BOUNDED_TRACK_AND_TEST open 0.3, 100, 1.27, 0.302, 30.02, 0.00454
            exponential, A, 400, 0.8329, 0.0626, 34.33, 4.37
            exponential, G, 100, 0.4048, 0.0475, 51.98, 0.726
            exponential, M, 100, 1.272, 0.0765, 41.91, 2.96
            exponential, S, 100, 0.6352, 0.116, 52.78, 1.12
            exponential-hold, TRACK_AND_TEST open 0, 400, 0.5465, 0.0555, 0.0137, 0.00143
            exponential-hold, A, 400, 0.4254, 0.0386, 7.572, 2.55
            gamma4, TRACK_AND_TEST open 0, 30, 10.15, 2.23, 0.232, 0.0505
            gamma4, A, 400, 0.7522, 0.0565, 29.08, 3.52
            """)
    void meansAgreeWithAnIndependentImplementation(
            String timing,
            String name,
            int theirs,
            double infected,
            double infectedSd,
            double labour,
            double labourSd) {
        Scenario base = KolumbusCases.base().patched(TIMINGS.get(timing));
        List<String> words = List.of(name.split(" "));
        Scenario scenario = words.size() == 1
                ? KolumbusCases.policies(base, name)
                : KolumbusCases.fixed(
                                base,
                                Response.valueOf(words.get(0)),
                                words.get(1).equals("open"))
                        .patched("parameters: {high: " + words.get(2) + "}");
        int ours = Math.min(theirs, 200);
        VariantCosts costs = VariantCosts.of(scenario.patched("simulation: {replicates: " + ours + "}"));
        String label = words.size() == 1 ? name : "base";
        double errors = 4 * Math.sqrt(1.0 / theirs + 1.0 / ours);
        assertThat(costs.mean(label, "infected_pct"))
                .isCloseTo(infected, within(errors * infectedSd + 1e-4 * infected));
        assertThat(costs.mean(label, "labour_lost_pct")).isCloseTo(labour, within(errors * labourSd + 1e-4 * labour));
    }

    @Test
    void everyClaimHoldsOrHasItsReason() {
        Transcript transcript = new Transcript();
        assertThat(Paper.KOLUMBUS.reproduce(transcript).unexplained()).isZero();
        assertThat(transcript.rows.stream()
                        .filter(row -> row.get(3).startsWith("differs"))
                        .map(row -> row.get(0)))
                .contains("policy A: labour lost, about 35", "it needs that much: infected at capacity 0.5");
    }
}
