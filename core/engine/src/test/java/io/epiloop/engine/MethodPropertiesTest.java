package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.scenario.Variant;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The properties by which docs/explanations/methods.md tells a user to choose between the methods. */
@Tag("long")
class MethodPropertiesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            X * (2 + cos(t))  | when: X < 0                | vector path
            X * ramp          | when: X < 0                | vector path
            X * drawn         | when: X < 0                | vector path
            X                 | when: X < 9, delay: 2      | vector path
            X                 | when: t > 30 and X > 100   | vector path
            X                 | when: X > 100 + t          | plain path
            2 + sin(t * X)    | when: X < 0                | plain path
            2 + cos(t * X)    | when: X < 0                | plain path
            abs(X - t)        | when: X < 0                | plain path
            mod(t * X, 7)     | when: X < 0                | plain path
            """)
    void onlyFormulasThatEntangleTimeAndCountsLeaveTheVectorPath(String rate, String trigger, String path) {
        Variant variant = Sample.variant("""
                parameters: {drawn: {type: uniform, min: 1, max: 2}}
                model:
                  compartments: {X: 50, Y: 0}
                  tables: {ramp: {type: linear, points: [[0, 1], [9, 2]]}}
                  transitions: {loss: 'X -> @ %s'}
                  events: [{%s, set: {Y: 1}}]
                simulation: {days: 40}
                """.formatted(rate, trigger));

        assertThat(Simulator.path(variant, EngineOptions.DEFAULT)).contains(path);
    }

    /** Each of 20 people stays with the chance exp(−∫ hazard). */
    @Test
    void bothThinningsHaveTheRightLawAndGiveOtherReplicates() {
        String seasonal = """
                model: {compartments: {X: 20}, transitions: {loss: X -> @ 0.1 * (1 + sin(t)) * X}}
                simulation: {days: 10, report_every: 10, replicates: 1000}
                """;
        double stays = Math.exp(-0.1 * (10 + 1 - Math.cos(10)));
        double[] simple = Sample.of(seasonal, "simulation: {thinning: simple}").last("X");
        double[] squeezed =
                Sample.of(seasonal, "simulation: {thinning: squeezed}").last("X");

        Sample.assertMoments(simple, 20 * stays, 20 * stays * (1 - stays));
        Sample.assertMoments(squeezed, 20 * stays, 20 * stays * (1 - stays));
        assertThat(simple).isNotEqualTo(squeezed);
    }

    /**
     * In a decay, a leap of length h ≤ ε keeps the share 1 − h + h²/2, which is within h³/6 of exp(−h). So two days are
     * off by at most 2 · exp(ε) · ε²/6 of the count, where plain leaping would be off by about ε.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.05, 0.01})
    void theErrorOfLeapFallsWithTheSquareOfTheTolerance(double tolerance) {
        String decay = "model: {compartments: {X: 1e14}, transitions: {loss: X -> @ X}}\nsimulation: {days: 2}";
        String leap = "simulation: {method: leap, replicates: 1, tolerance: " + tolerance + "}";
        double expected = 1e14 * Math.exp(-2);
        double bias = expected * 2 * Math.exp(tolerance) * tolerance * tolerance / 6;

        assertThat(Sample.of(decay, leap).last("X")[0])
                .isCloseTo(expected, within(bias + Sample.Z * Math.sqrt(expected)));
    }

    @Test
    void leapKeepsAThousandTrillionPeopleWhole() {
        Sample sample = Sample.of("""
                model: {compartments: {A: 1e15, B: 0}, transitions: {a: A -> B @ A}}
                observables: {all: A + B, fraction: A - floor(A)}
                simulation: {method: leap, days: 1, replicates: 5}
                """);

        assertThat(sample.last("all")).containsOnly(1e15);
        assertThat(sample.last("fraction")).containsOnly(0);
        assertThat(sample.last("A")[0]).isCloseTo(1e15 / Math.E, withinPercentage(100 * 0.05 * 0.05));
    }

    /** A whole leap would add 5% to the count. */
    @Test
    void leapsShortenBeforeALargeCountPassesItsThreshold() {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 1e9}
                  variables: {seen: 0}
                  transitions: {growth: X -> 2 X @ 0.5 * X}
                  events: [{when: X >= 2e9, set: {seen: X}}]
                simulation: {method: leap, days: 2, replicates: 20}
                """);

        assertThat(Arrays.stream(sample.last("seen")).boxed())
                .allMatch(count -> count >= 2e9 && count <= 2e9 * (1 + 0.05 * 0.05));
    }

    /** The number of steps in a stay is geometric, with the mean 1 / (1 − exp(−step / 5)). */
    @Test
    void aBinomialStayIsAboutHalfAStepLonger() {
        double people = 1e12;
        Sample sample = Sample.of("""
                model: {compartments: {I: 1e12}, transitions: {recovery: I -> @ I / 5}}
                simulation: {method: binomial, step: 0.25, report_every: 0.25, days: 150, replicates: 1}
                """);
        double meanStay = 0.25 * Arrays.stream(sample.course("I", 0)).sum() / people;

        assertThat(meanStay).isCloseTo(0.25 / -Math.expm1(-0.25 / 5), within(Sample.Z * 5 / Math.sqrt(people)));
        assertThat(meanStay).isCloseTo(5.13, within(0.005));
    }

    /** With a hazard of 1000, everyone moves in the first step. */
    @Test
    void binomialLooksAtConditionsAndDelaysWhenAStepEnds() {
        Sample sample = Sample.of("""
                model:
                  compartments: {A: 100, B: 0}
                  variables: {at_once: 0, delayed: 0}
                  transitions: {move: A -> B @ 1000 * A}
                  events:
                    - {when: B > 0, set: {at_once: t}}
                    - {when: B > 0, delay: 0.6, set: {delayed: t}}
                simulation: {method: binomial, step: 0.5, days: 3, replicates: 1}
                """);

        assertThat(sample.last("at_once")).containsExactly(0.5);
        assertThat(sample.last("delayed")).containsExactly(1.5);
    }

    @Test
    void binomialFiresTransitionsThatRemoveSeveralPeopleInTheOrderWritten() {
        Sample sample = Sample.of("""
                model:
                  compartments: {A: 10, first: 0, second: 0}
                  transitions: {z: 2 A -> first @ 1000, a: 2 A -> second @ 1000}
                simulation: {method: binomial, step: 1, days: 1, replicates: 1}
                """);

        assertThat(sample.last("first")).containsExactly(5);
        assertThat(sample.last("second")).containsExactly(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            binomial | t > 0.2 and t < 0.8                  | 0
            euler    | t > 0.2 and t < 0.8                  | 600
            euler    | mod(t, 1) > 0.2 and mod(t, 1) < 0.8  | 0
            """)
    void fixedStepsMissAShortWindowUnlessEulerKnowsItsEdges(String method, String window, double people) {
        Sample sample = Sample.of("""
                model: {compartments: {V: 0}, transitions: {clinic: '-> V @ 1000 * (%s)'}}
                simulation: {method: %s, step: 1, days: 2, replicates: 1}
                """.formatted(window, method));

        assertThat(sample.last("V")[0]).isCloseTo(people, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dense", "sparse"})
    void odeReturnsFromACountOfTenToTheMinus295(String algorithm) {
        Sample sample = Sample.of("""
                parameters: {rate: 295 * log(10) / 10}
                model:
                  compartments: {I: 1}
                  transitions: {fall: I -> @ (t < 10) * rate * I, rise: -> I @ (t >= 10) * rate * I}
                simulation: {method: ode, days: 20, algorithm: %s}
                """.formatted(algorithm));

        assertThat(sample.at("I", 10)[0] / 1e-295).isCloseTo(1, within(1e-4));
        assertThat(sample.last("I")[0]).isCloseTo(1, within(1e-4));
    }

    @Test
    void odeFailsOnARateThatSwitchesWithoutEnd() {
        assertThatThrownBy(() -> Sample.of("""
                        model:
                          compartments: {I: 90}
                          transitions: {infection: '-> I @ if(I > 100, 0.1, 0.5) * I', recovery: I -> @ 0.2 * I}
                        simulation: {method: ode, days: 10}
                        """))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining("too abrupt");
    }

    /** Growth at r = 0.3 a day becomes log(1.3) = 0.26, so the 14 e-folds up to the peak take about 6 days longer. */
    @Test
    void eulerStepsOfADayDelayThePeakByDays() {
        String sir = """
                model:
                  compartments: {S: 1e6, I: 1}
                  transitions: {infection: S -> I @ 0.5 * S * I / 1e6, recovery: I -> @ 0.2 * I}
                simulation: {method: ode, days: 80}
                """;

        assertThat(peakDay(Sample.of(sir, "simulation: {method: euler, step: 1}")) - peakDay(Sample.of(sir)))
                .isBetween(4, 8);
    }

    private static int peakDay(Sample sample) {
        double[] course = sample.course("I", 0);
        int peak = 0;
        for (int day = 1; day < course.length; day++) {
            peak = course[day] > course[peak] ? day : peak;
        }
        return peak;
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "binomial"})
    void aNegativeRateRunsBackwardsUntilNobodyIsLeft(String method) {
        Sample sample = Sample.of("""
                model: {allow_negative: true, compartments: {A: 0, B: 30}, transitions: {net: A -> B @ -100}}
                observables: {fired: count(net)}
                simulation: {days: 3, replicates: 5}
                """, Sample.method(method));

        assertThat(sample.last("A")).containsOnly(30);
        assertThat(sample.last("B")).containsOnly(0);
        assertThat(sample.last("fired")).containsOnly(-30);
    }
}
