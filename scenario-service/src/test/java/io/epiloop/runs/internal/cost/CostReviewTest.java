package io.epiloop.runs.internal.cost;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.internal.forecast.Cost;
import io.epiloop.analysis.internal.forecast.Cost.Basis;
import io.epiloop.analysis.internal.forecast.Forecast;
import io.epiloop.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class CostReviewTest {
    private static final Scenario BIRTHS = Scenario.read("""
            version: 1
            model: {compartments: {X: 10}, levers: {cut: 0}, transitions: {birth: X -> 2 X @ (1 - cut) * X}}
            simulation: {days: 300, replicates: 10, seed: 1}
            """);

    private static CostReview review(Scenario scenario, double seconds, double events, Basis basis) {
        return new CostReview(
                scenario, new Forecast(new Cost(seconds, events, basis), 0, null, events > 1e13, true, List.of()));
    }

    @Test
    void onlyACostlyRunGetsAWarning() {
        assertThat(review(BIRTHS, 59, 1e9, Basis.TIMED).warning()).isEmpty();
        assertThat(review(BIRTHS, 7200, 1e9, Basis.TIMED).warning())
                .contains("Rough cost: 1,000,000,000 events, 2 hours of one core.");
    }

    @Test
    void aRunFailsEarlyOnlyIfThePilotLeavesNoDoubt() {
        Scenario controlled = BIRTHS.patched(
                "policies: [{type: external, controller: c, signals: {x: X}, levers: {cut: {min: 0, max: 1}}}]");

        assertThat(review(BIRTHS, 1e9, 1e17, Basis.TIMED).certainFailure()).isPresent();
        assertThat(review(BIRTHS, 1e9, 1e17, Basis.COUNTED).certainFailure()).isPresent();
        assertThat(review(BIRTHS, 1e9, 1e15, Basis.TIMED).certainFailure()).isEmpty();
        assertThat(review(BIRTHS, 1e9, 1e17, Basis.UNCHECKED_EPIDEMIC).certainFailure())
                .isEmpty();
        assertThat(review(controlled, 1e9, 1e17, Basis.TIMED).certainFailure()).isEmpty();
    }

    @Test
    void aLargeNetworkIsJudgedByItsSize() throws InterruptedException {
        Scenario large = Scenario.read("""
                version: 1
                model:
                  type: network
                  population: 5000000
                  graph: {type: regular, degree: 20}
                  contacts_per_day: 5
                  transmission: 0.1
                  latent: {type: fixed, mean: 3}
                  infectious: {type: fixed, mean: 6}
                  initial_infectious: 2
                simulation: {days: 300, replicates: 1000, seed: 1}
                """);

        assertThat(CostReview.of(large).warning().orElseThrow()).contains("not timed");
    }
}
