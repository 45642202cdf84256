package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Variant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A replicate is a pure function of the scenario, the seed and its index. */
class InvarianceTest {
    static final String SIR = """
            model:
              compartments: {S: 4980, I: 20, R: 0}
              levers: {lockdown: 0}
              transitions: {infection: S -> I @ 0.25 * (1 - lockdown) * S * I / 5000, recovery: I -> R @ 0.1 * I}
            observables: {cases: count(infection)}
            policies: [{type: on_off, signal: I, on_above: 150, off_below: 60, lever: lockdown, high: 0.9}]
            simulation: {days: 120, replicates: 150}
            """;

    @Test
    void theseTestsRunOnTheVectorPath() {
        assertThat(Simulator.path(Sample.variant(SIR), EngineOptions.DEFAULT)).contains("vector path");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exact",
                "leap",
                "binomial",
                "ode",
                "euler",
                "exact, algorithm: sparse",
                "leap, algorithm: sparse"
            })
    void lanesHoldsAndBatchSizeChangeNoBit(String method) {
        Variant variant = Sample.variant(SIR, Sample.method(method));
        Sample usual = Sample.of(variant, EngineOptions.DEFAULT);
        Sample plain = Sample.of(variant, new EngineOptions(false, false, () -> false));
        assertThat(usual.course("lockdown", 0)).contains(0, 0.9);
        assertThat(usual.everything()).isEqualTo(plain.everything());
        assertThat(usual.trajectories().events()).isEqualTo(plain.trajectories().events());
        int last = variant.simulation().replicates() - 1;
        assertThat(new Sample(variant, Simulator.run(variant, last, 1, Sample.POLICIES, EngineOptions.DEFAULT))
                        .everything(0))
                .isEqualTo(usual.everything(last));
    }

    @ParameterizedTest
    @ValueSource(ints = {31, 32, 33})
    void lanesFireEveryTransitionOnEitherSideOfTheMostThatFitAWord(int transitions) {
        Variant variant = Sample.variant("""
                model: {compartments: {X: 50, Y: 50}, transitions: {%s}}
                simulation: {days: 5, replicates: 40, seed: 1}
                """.formatted(IntStream.range(0, transitions)
                .mapToObj(j -> "r" + j + ": "
                        + List.of("X -> Y @ X", "Y -> X @ Y", "-> X @ 1").get(j % 3))
                .collect(Collectors.joining(", "))));
        assertThat(Sample.of(variant, EngineOptions.DEFAULT).everything())
                .isEqualTo(Sample.of(variant, new EngineOptions(false, false, () -> false))
                        .everything());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exact",
                "leap",
                "binomial",
                "ode",
                "euler",
                "exact, algorithm: sparse",
                "leap, algorithm: sparse"
            })
    void aPolicyThatMovesNoLeverChangesNoBit(String method) {
        String idle = "policies: [{type: on_off, signal: I, on_above: 100, lever: lockdown, high: 0, every: 3}]";
        String sparse = "simulation: {report_every: 10}";
        assertThat(Sample.of(SIR, Sample.method(method), sparse, idle).everything())
                .isEqualTo(Sample.of(SIR, Sample.method(method), sparse, "policies: []")
                        .everything());
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "model: {transitions: {import: -> I @ 1 + sin(t)}}"})
    void underExactTheGridChangesNoBit(String patch) {
        assertThat(Sample.of(SIR, patch, "simulation: {report_every: 0.25}").last("cases"))
                .isEqualTo(
                        Sample.of(SIR, patch, "simulation: {report_every: 40}").last("cases"));
    }

    @Test
    void anotherSeedGivesOtherReplicates() {
        assertThat(Sample.of(SIR, "simulation: {seed: 2}").last("cases"))
                .isNotEqualTo(Sample.of(SIR).last("cases"));
    }

    @Test
    void onlyTheControllerMovesALever() {
        Variant variant = Sample.variant(SIR);
        Controller contrary = requests -> Sample.POLICIES.decide(requests).stream()
                .map(reply -> reply.toBuilder()
                        .clearLevers()
                        .addAllLevers(Collections.nCopies(reply.getLeversCount(), 0.123))
                        .build())
                .toList();
        assertThat(new Sample(variant, Simulator.run(variant, 0, 3, contrary, EngineOptions.DEFAULT))
                        .course("lockdown", 2))
                .containsOnly(0.123);
    }

    @Test
    void aCancelledBatchStopsInsideALongDay() {
        AtomicInteger looks = new AtomicInteger();
        Variant endless =
                Sample.variant("model: {compartments: {X: 0}, transitions: {a: -> X @ 1e9}}\nsimulation: {days: 1}");
        assertThatThrownBy(() -> Sample.of(endless, new EngineOptions(true, true, () -> looks.incrementAndGet() > 3)))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void aNegativeLeverFailsTheSameWayInALane() {
        Variant variant = Sample.variant(SIR, "policies: [{type: schedule, lever: lockdown, points: [[5, 1.5]]}]");
        assertThatThrownBy(() -> Sample.of(variant, EngineOptions.DEFAULT))
                .hasMessageContaining("replicate 0, day 5: the rate of 'infection' is -");
    }
}
