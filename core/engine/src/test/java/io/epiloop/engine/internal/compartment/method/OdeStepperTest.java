package io.epiloop.engine.internal.compartment.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.engine.Sample;
import io.epiloop.engine.SimulationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The deterministic methods against solutions in closed form. */
class OdeStepperTest {
    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, withinPercentage(2e-4));
    }

    /** The value of {@code simulation.algorithm}. */
    String algorithm() {
        return "dense";
    }

    private Sample solve(String text, String... patches) {
        return Sample.of(
                text,
                Stream.concat(Stream.of(patches), Stream.of("simulation: {algorithm: " + algorithm() + "}"))
                        .toArray(String[]::new));
    }

    private Sample ode(String model, double days) {
        return solve("model: " + model + "\nsimulation: {method: ode, days: " + days + "}");
    }

    @ParameterizedTest
    @CsvSource({"'method: ode', 1e-8", "'method: euler, step: 0.0001', 1e-5"})
    void aFractionOfAPersonFormsPairs(String method, double error) {
        Sample sample = solve("""
                model: {compartments: {A: 0.9, B: 0}, transitions: {pair: 2 A -> B @ A * A}}
                simulation: {days: 10, %s}
                """.formatted(method));
        assertThat(sample.last("A")[0]).isCloseTo(0.9 / 19, within(error));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ode", "euler"})
    void aFormulaForWholePairsCountsAsZeroBelowOnePerson(String method) {
        Sample sample = solve("""
                model: {compartments: {P: 0.5}, transitions: {pair: 2 P -> @ P * (P - 1) / 2, arrival: -> P @ 0.25}}
                simulation: {days: 1, method: ode}
                """, Sample.method(method));
        assertClose(sample.last("P")[0], 0.75);
    }

    @ParameterizedTest
    @CsvSource({"2 A -> C, 5", "A + B -> C, 10", "B + A -> C, 10", "3 A -> A + C, 5"})
    void anEmptyCompartmentPassesOnWhatFlowsIn(String transition, double made) {
        Sample sample = ode(
                "{compartments: {A: 0, B: 50, C: 0}, transitions: {in: -> A @ 1, out: " + transition + " @ 7}}", 10);
        assertClose(sample.last("C")[0], made);
        assertThat(sample.last("A")[0]).isCloseTo(0, within(1e-8));
    }

    @Test
    void aFlatRateStopsForTheMomentThatItsSourceIsEmpty() {
        // Unchecked, X would be 500 (t − 0.45)² − 0.2. It is empty from day 0.43 to day 0.45.
        Sample sample = ode("{compartments: {X: 101.05}, transitions: {in: -> X @ 1000 * t, out: X -> @ 450}}", 1);
        assertClose(sample.last("X")[0], 500 * 0.55 * 0.55);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "if(t - floor(t) >= 9/24 and t - floor(t) < 11/24, 120, 0) | 100",
                "1000 * (2 * t > 8.8) * (t + 1 < 5.41)                     | 10",
                "1 + 100 * (t * t > 19.36) - 100 * (t * t > 19.4481)       | 11",
                "if(abs(t - 4.4) < 1e-6, 1e6, 0)                           | 2",
                "if(floor(100 * t) == 440, 300, 0)                         | 3",
                "if(cos(2 * pi * (t - 0.4)) > cos(pi / 100), 100, 0)       | 10",
                "max(0, 1 - abs(t - 4.4) * 1000) * 1000                    | 1",
                "spike                                                     | 0.5",
                "exp(-((t - 4.4) / 0.001)^2) * 1000 / sqrt(pi)             | 1",
                "1 / (1 + exp(5000 * (4.4 - t))) - 1 / (1 + exp(5000 * (4.42 - t))) | 0.02",
                "1000 / (1 + ((t - 4.4) / 0.001)^20) * sin(pi / 20) / (pi / 20)     | 2",
                "if(clock > 4.4 and clock < 4.401, 1000, 0)                | 1",
                "if(t > start and t < start + 0.001, 1000, 0)              | 1",
                "exp(-((clock - 4.4) / 0.001)^2) * 1000 / sqrt(pi)         | 1",
                "if(t - t > 0 or clock < clock, 5, 0) + if(abs(t - 4.4) < 0.001, 500, 0) | 1",
                "if(t > 20, sqrt(t - 20), 0) + if(abs(t - 4.4) < 0.001, 500, 0)          | 1"
            })
    void noWindowIsSteppedOverHoweverItIsWritten(String rate, double total) {
        Sample sample = ode("""
                {compartments: {V: 0, clock: 0, start: 4.4},
                 tables: {spike: {type: linear, points: [[4.4, 0], [4.405, 100], [4.41, 0]]}},
                 transitions: {clinic: "-> V @ %s", tick: -> clock @ 1}}""".formatted(rate), 10);
        assertClose(sample.last("V")[0], total);
    }

    @Test
    void aConditionThatHoldsForAMomentFiresItsEvent() {
        Sample sample = ode("""
                {compartments: {X: 0, seen: 0}, transitions: {rise: -> X @ 10},
                 events: [{when: X > 44 and X < 44.001, set: {seen: t}}]}""", 10);
        assertClose(sample.last("seen")[0], 4.4);
    }

    @ParameterizedTest
    @CsvSource({"1, 5, 5", "1e6, 5, 10", "1, 60, 10", "1, 2, 40", "1, 300, 1"})
    void aSmallCountGrowsAgain(double start, double decay, int days) {
        Sample sample = ode("""
                {compartments: {I: %s, other: 1000}, transitions: {decay: I -> @ %s * I,
                 growth: "-> I @ if(t >= %d, 2 * %2$s, 0) * I"}}""".formatted(start, decay, days), 2 * days);
        assertClose(sample.at("I", days)[0], start * Math.exp(-decay * days));
        assertClose(sample.last("I")[0], start);
    }

    @ParameterizedTest
    @CsvSource({
        "x > t + 1.1, 1.1",
        "x > t + 1, 1",
        "x >= t + 2, 2",
        "x < 3 * t - 1, 1",
        "x > 1.9999 * t + 0.0001, 1",
        "x / (1 + t) > 1 and t < 9, 1"
    })
    void aConditionBetweenACountAndTheTimeFiresOnce(String condition, double day) {
        Sample sample = ode(
                "{compartments: {x: 0}, variables: {n: 0, at: 0}, transitions: {gain: -> x @ 2}, events: [{when: "
                        + condition + ", set: {n: n + 1, at: t}}]}",
                4);
        assertThat(sample.last("n")).containsExactly(1);
        assertClose(sample.last("at")[0], day);
    }

    @ParameterizedTest
    @CsvSource({"1, 1e-2", "1e9, 1e-2", "1, 1e-4"})
    void aLooseToleranceLosesNoCountEither(double start, double tolerance) {
        Sample sample = solve("""
                model: {compartments: {I: %s}, transitions: {up: "-> I @ if(t >= 50, 10, 0) * I", down: I -> @ 5 * I}}
                simulation: {days: 100, method: ode, tolerance: %s}
                """.formatted(start, tolerance));
        // The errors of some twenty steps among large counts add up.
        assertThat(sample.last("I")[0]).isCloseTo(start, within(20 * tolerance * start));
    }

    @Test
    void aRateThatIsGuardedAgainstAnEmptySourcePassesOnWhatFlowsIn() {
        Sample sample = ode(
                "{compartments: {S: 1000, V: 0}, transitions: {jab: 'S -> V @ if(S > 0, 300, 0)', birth: -> S @ 10}}",
                10);
        assertClose(sample.last("V")[0], 1100);
    }

    @ParameterizedTest
    @CsvSource({"0, 10", "1, 20"})
    void aRingOfEmptyCompartmentsMakesNobody(double inflow, double people) {
        Sample sample = ode(
                "{compartments: {A: 10, B: 0, C: 0}, transitions: {in: -> A @ " + inflow
                        + ", on: A -> B @ 5, back: B -> A @ 2, out: B -> C @ 6}}",
                10);
        assertThat(sample.last("C")[0]).isCloseTo(people, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "t - floor(t) >= 9/24 and t - floor(t) < 11/24, 20",
        "t - floor(t) > 7/24 and t - floor(t) <= 10/24, 30",
        "floor(24 * t) - 24 * floor(t) == 7, 10",
        "t == 1/3, 1",
        "t - floor(t) <= 0, 10"
    })
    void eulerCountsTheStepsInAWindowAsOnPaper(String window, int steps) {
        Sample sample = solve("""
                model: {compartments: {V: 0}, transitions: {clinic: -> V @ 24 * (%s)}}
                simulation: {days: 10, method: euler, step: 1/24}
                """.formatted(window));
        assertClose(sample.last("V")[0], steps);
    }

    @ParameterizedTest
    @CsvSource({"2e8, 1e-9", "1e12, 1e-9", "1e6, 1e-4", "1e6, 1e-6", "1000, 1e-2"})
    void aWindowCountsHoweverLargeTheCountThatItFeeds(double start, double tolerance) {
        for (String rate : new String[] {
            "if(t - floor(t) >= 9/24 and t - floor(t) < 11/24, 120, 0)", "exp(-((t - 4.4) / 0.001)^2) * 1e5 / sqrt(pi)"
        }) {
            Sample sample = solve("""
                    model: {compartments: {V: %s}, transitions: {clinic: "-> V @ %s"}}
                    simulation: {days: 10, method: ode, tolerance: %s}
                    """.formatted(start, rate, tolerance));
            assertThat(sample.last("V")[0] - start).as(rate).isCloseTo(100, within(1e-2));
        }
    }

    @Test
    void aTinySeedGrowsAtItsTrueRate() {
        Sample byEvent = ode("""
                {compartments: {I: 0, S: 1000}, transitions: {growth: I -> 2 I @ 10 * I},
                 events: [{at: 1, set: {I: 1e-30}}]}""", 8);
        Sample byInflow = ode("""
                {compartments: {I: 0, S: 1000}, transitions: {growth: I -> 2 I @ 10 * I, seed: -> I @ 1e-29}}""", 7);
        assertClose(byEvent.at("I", 3)[0], 1e-30 * Math.exp(20));
        assertClose(byEvent.last("I")[0], 1e-30 * Math.exp(70));
        assertClose(byInflow.last("I")[0], 1e-30 * Math.expm1(70));
    }

    @Test
    void anEventAtATinyThresholdFiresOnTime() {
        Sample sample = ode("""
                {compartments: {I: 1, gone: 0}, transitions: {decay: I -> @ 8 * I},
                 events: [{when: I < exp(-60), set: {gone: t}}]}""", 10);
        assertClose(sample.last("gone")[0], 7.5);
    }

    @Test
    void aRateThatIsNegativeOnlyBetweenRowsFailsTheRun() {
        assertThatThrownBy(() -> ode("{compartments: {X: 0}, transitions: {wave: -> X @ sin(2 * pi * t)}}", 3))
                .isInstanceOf(SimulationException.class)
                .hasMessageContainingAll("day 0.5", "the rate of 'wave' is -", "allow_negative");
    }

    @Test
    void aRateThatSettlesAtZeroDoesNotFailOnTheSolversError() {
        Sample sample = ode("{compartments: {X: 0}, transitions: {fill: -> X @ 9 * (100 - X)}}", 50);
        assertClose(sample.last("X")[0], 100);
    }

    @Test
    void aNoisyRateIntoATinyCountStillEnds() {
        Sample sample = ode("""
                {compartments: {I: 1e6, R: 0, seen: 0}, transitions: {end: I -> R @ I,
                 in: "-> seen @ abs(1e6 - R)", out: seen -> @ 3 * seen}}""", 60);
        assertClose(sample.at("seen", 5)[0], 5e5 * (Math.exp(-5) - Math.exp(-15)));
        assertThat(sample.last("seen")[0]).isLessThan(1e-3);
    }

    @ParameterizedTest
    @CsvSource({"'method: ode', 1e-7", "'method: euler, step: 0.0001', 1e-3"})
    void ratesAndCountsGoBelowZeroWhereTheModelAllowsIt(String method, double error) {
        Sample sample = solve("""
                model:
                  allow_negative: true
                  compartments: {x: -1, v: 0, A: 2}
                  transitions: {move: -> x @ v, pull: v -> @ x, drain: A -> @ 1}
                  events: [{at: 4, set: {A: A - 10}}]
                simulation: {days: 10, %s}
                """.formatted(method));
        assertThat(sample.last("x")[0]).isCloseTo(-Math.cos(10), within(error));
        assertThat(sample.last("A")[0]).isCloseTo(-18, within(error));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void wholePeopleTakeANegativeRateBackwards(String method) {
        Sample sample = solve("""
                model: {allow_negative: true, compartments: {A: 200}, transitions: {net: -> A @ 10 - 0.2 * A}}
                observables: {balance: A - count(net)}
                simulation: {days: 10, replicates: 2000}
                """, Sample.method(method));
        Sample.assertMean(sample.last("A"), 50 + 150 * Math.exp(-2));
        assertThat(sample.last("balance")).containsOnly(200);
    }
}
