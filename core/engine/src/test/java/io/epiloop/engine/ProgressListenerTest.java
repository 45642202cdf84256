package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.internal.Watched;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProgressListenerTest {
    private static List<Double> reports(Variant variant, int count, EngineOptions options) {
        List<Double> reports = new ArrayList<>();
        Simulator.run(variant, 0, count, Sample.POLICIES, Watched.by(reports::add, options));
        assertThat(reports).allMatch(report -> report > 0);
        assertThat(reports.stream().mapToDouble(report -> report).sum()).isCloseTo(count, within(1e-9));
        return reports;
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void oneLongReplicateReportsOnItsWayUnderEveryMethod(Method method) {
        Variant variant = Sample.variant(
                """
                model: {compartments: {X: 100}, transitions: {arrival: -> X @ 10, loss: X -> @ X / 10}}
                simulation: {days: 30000}
                """, "simulation: {method: " + method.key() + (method.traits().hasFixedSteps() ? ", step: 1}" : "}"));
        assertThat(reports(variant, 1, EngineOptions.DEFAULT)).allMatch(report -> report < 0.5);
    }

    @Test
    void aReplicateReportsBetweenRowsThatLieFarApart() {
        Variant variant = Sample.variant("""
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 100}}
                simulation: {days: 100, report_every: 100}
                """);
        assertThat(reports(variant, 1, new EngineOptions(false, true, () -> false)))
                .allMatch(report -> report < 0.2);
    }

    @Test
    void aNetworkReportsOnItsWay() {
        Variant variant = Sample.variant("""
                model:
                  type: network
                  population: 500
                  graph: {type: regular, degree: 10}
                  contacts_per_day: 5
                  transmission: 0.1
                  latent: {type: lognormal, mean: 3, sd: 1}
                  infectious: {type: gamma, mean: 6, shape: 3}
                  initial_infectious: 5
                simulation: {days: 100}
                """);
        assertThat(reports(variant, 2, EngineOptions.DEFAULT)).allMatch(report -> report < 0.5);
    }

    @Test
    void listeningChangesNoBit() {
        Variant variant = Sample.variant(InvarianceTest.SIR, "simulation: {replicates: 20}");
        assertThat(Sample.of(variant, Watched.by(replicates -> {}, EngineOptions.DEFAULT))
                        .everything())
                .isEqualTo(Sample.of(variant, EngineOptions.DEFAULT).everything());
    }
}
