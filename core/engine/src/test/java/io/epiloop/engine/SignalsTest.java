package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignalsTest {
    /** 1,000 people arrive during day 2, and none on any other. */
    private static final String BURST = """
            model: {compartments: {X: 50}, levers: {u: 0}, events: [{at: 2.5, set: {X: X + 1000}}]}
            simulation: {days: 40, replicates: 2000}
            """;

    private static Sample reported(String keys, String... patches) {
        return Sample.of(
                BURST,
                Stream.concat(Stream.of("signals: {seen: {of: X, " + keys + "}}"), Stream.of(patches))
                        .toArray(String[]::new));
    }

    @Test
    void aFixedDelayShiftsAndAnAverageSpreads() {
        Sample sample = reported("new: true, delay: 2, average: 2, per_100k_of: 1e6");
        assertThat(sample.course("seen", 0)).startsWith(0, 0, 0, 0, 0, 50, 50, 0);
        assertThat(sample.course("seen_true", 0)).startsWith(0, 0, 0, 50, 50, 0);
        assertThat(reported("delay: 2").course("seen", 0)).startsWith(50, 50, 50, 50, 50, 1050, 1050);
        assertThat(reported("delay: {mean: 4, sd: 2}").course("seen", 0)[2]).isCloseTo(50, within(1e-9));
    }

    @Test
    void eachCaseIsDetectedByChanceButNotUnderOde() {
        Sample.assertMoments(reported("new: true, detected: 0.3").at("seen", 3), 300, 210);
        assertThat(reported("new: true, detected: 0.3", Sample.method("ode")).at("seen", 3))
                .containsOnly(300);
    }

    /** Given p, the report is Binomial(1000, p). So its error has the variance 1000 (E[p] − E[p]² − Var[p]). */
    @Test
    void eachReplicateDetectsTheShareThatItDrew() {
        String drawn = """
                parameters: {missed: {type: uniform, min: 0.6, max: 0.8}}
                signals: {seen: {detected: 1 - missed}}
                observables: {error: seen - 1000 * (1 - missed)}
                """;
        Sample.assertMoments(reported("new: true", drawn).at("error", 3), 0, 1000 * (0.21 - 0.04 / 12));
        assertThat(reported("new: true", drawn, Sample.method("ode")).at("error", 3))
                .containsOnly(new double[] {0}, within(1e-9));
    }

    @Test
    void aDrawnShareAboveOneFailsTheRun() {
        String drawn = "{parameters: {p: {type: uniform, min: 1.1, max: 1.2}}, signals: {seen: {detected: p}}}";
        assertThatThrownBy(() -> reported("new: true", drawn))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining("signals.seen.detected is 1.1");
    }

    /** Rounding to days from a uniform start adds 1/6 to the variance. */
    @Test
    void aDistributedDelayLosesNoCaseAndHasItsMoments() {
        Sample sample = reported("new: true, delay: {mean: 5, sd: 2}");
        assertThat(IntStream.range(0, 2000)
                        .mapToDouble(
                                i -> Arrays.stream(sample.course("seen", i)).sum())
                        .toArray())
                .containsOnly(1000);
        for (int power = 1; power <= 2; power++) {
            int exponent = power;
            Sample.assertMean(
                    IntStream.range(0, 2000)
                            .mapToObj(i -> sample.course("seen", i))
                            .mapToDouble(seen -> IntStream.range(0, seen.length)
                                            .mapToDouble(day -> seen[day] * Math.pow(day - 8, exponent))
                                            .sum()
                                    / 1000)
                            .toArray(),
                    power == 1 ? 0 : 4 + 1.0 / 6);
        }
    }

    @Test
    void noiseHasMeanOneAndItsCoefficientOfVariation() {
        Sample.assertMoments(reported("noise: 0.2").at("seen", 1), 50, 100);
    }

    @Test
    void weekdaysFollowTheCalendarAndKeepTheWeeksTotal() {
        assertThat(reported("weekdays: [4, 2, 2, 2, 2, 2, 0]", "simulation: {start_date: 2020-03-21}")
                        .course("seen", 0))
                .startsWith(50, 0, 100, 1050);
    }

    @Test
    void aPolicySeesTheReportAndNotTheTruthEvenBetweenRows() {
        Sample sample = reported(
                "delay: 6",
                "{policies: [{type: on_off, signal: seen, on_above: 100, lever: u, high: 1}], simulation: {report_every: 4}}");
        assertThat(sample.course("u", 0)).startsWith(0, 0, 0, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void signalsChangeNoBitOfTheEpidemicOrOfEachOther(String method) {
        String noisy = "signals: {b: {of: cases, new: true, detected: 0.5, noise: 0.1, delay: {mean: 3, sd: 1}}}";
        Sample one = Sample.of(InvarianceTest.SIR, Sample.method(method), noisy);
        assertThat(one.last("cases"))
                .isEqualTo(Sample.of(InvarianceTest.SIR, Sample.method(method)).last("cases"));
        assertThat(Sample.of(InvarianceTest.SIR, Sample.method(method), "signals: {a: {of: I, noise: 0.3}}", noisy)
                        .last("b"))
                .isEqualTo(one.last("b"));
        Variant steered = Sample.variant(
                InvarianceTest.SIR,
                Sample.method(method),
                noisy,
                "policies: [{type: pid, signal: b, lever: lockdown, target: 5, kp: 0.3, update_every: 4}]");
        assertThat(Sample.of(steered, EngineOptions.DEFAULT).everything())
                .isEqualTo(Sample.of(steered, new EngineOptions(false, false, () -> false))
                        .everything());
    }

    @Test
    void aRateMayNotReadASignal() {
        assertThatThrownBy(() -> reported("noise: 0.1", "model: {transitions: {a: X -> @ seen}}"))
                .hasMessageContaining("signals.seen: a rate or an event reads a signal; let a policy read it");
    }
}
