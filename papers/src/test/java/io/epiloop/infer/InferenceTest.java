package io.epiloop.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.DailyCounts;
import io.epiloop.scenario.Scenario;
import java.time.LocalDate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InferenceTest {
    @Test
    void theScenarioOfAGrowingEpidemicGoesOnGrowingAtItsRate() throws Exception {
        double[] deaths = Inversion.each(120, day -> 10 * Math.exp(0.05 * day));
        String yaml = new Inference(new DailyCounts(LocalDate.of(2020, 1, 1), deaths, 0), Calibration.PAPER, 1e13, 31)
                .scenario(LocalDate.of(2020, 3, 1), 30);
        Scenario scenario = Scenario.read(yaml)
                .patched("{simulation: {method: ode, replicates: 1}, outcomes: {growth: 'final(I_S) / at(I_S, 0)'}}");
        int growth = scenario.variants().get(0).outcomes().names().indexOf("growth");

        try (SpooledResults results =
                LocalRun.run(scenario, Policies::decide, EngineOptions.DEFAULT, 1, standing -> {})) {
            // Central differences measure a growth rate r as sinh r.
            assertThat(results.outcome(0, growth)[0]).isCloseTo(Math.exp(30 * Math.sinh(0.05)), withinPercentage(0.1));
        }
    }

    @Test
    void aFallThatIsTooFastAndTheLastDaysAreWarnedOf() {
        double[] cliff = IntStream.range(0, 120)
                .mapToDouble(day -> day < 60 ? day * 10 : 1)
                .toArray();

        assertThat(new Inference(new DailyCounts(LocalDate.of(2020, 1, 1), cliff, 0), Calibration.PAPER, 1e8, 31)
                        .warnings())
                .anyMatch(warning -> warning.contains("negative"))
                .anyMatch(warning -> warning.contains("after 2020-04-11 are unreliable"));
    }
}
