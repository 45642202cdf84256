package io.epiloop.engine.internal.compartment.sparse;

import static io.epiloop.engine.internal.compartment.sparse.RegionalModels.SPARSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Most models here have a flow of millions, which exact events could not run within the work limit. */
class SparseLeapStepperTest {
    private static final String LEAP = "simulation: {method: leap, algorithm: sparse}";

    /** A Yule process from n has the mean n·g and the variance n·g·(g − 1), where g = exp(rate · time). */
    @ParameterizedTest
    @ValueSource(ints = {3, 200})
    void leapsKeepTheMeanAndVarianceOfGrowth(int start) {
        Sample sample = Sample.of("""
                model: {compartments: {X: %d}, transitions: {birth: X -> 2 X @ 0.2 * X}}
                simulation: {days: 40, report_every: 40, replicates: 2000}
                """.formatted(start), LEAP);
        double growth = Math.exp(8);
        Sample.assertMoments(sample.last("X"), start * growth, start * growth * (growth - 1));
    }

    /** The midpoint rule loses (rτ)³/6 a step, so a leap of rτ ≤ ε loses at most ε²/6 for each e-fold of growth. */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.05, 0.01})
    void theErrorOfTheMeanFallsWithTheSquareOfTheTolerance(double tolerance) {
        Sample sample = Sample.of("""
                model: {compartments: {X: 1e13}, transitions: {birth: X -> 2 X @ X}}
                simulation: {method: leap, days: 4, replicates: 1, tolerance: %s}
                """.formatted(tolerance), LEAP);
        double noise = Sample.Z / Math.sqrt(1e13);
        assertThat(sample.last("X")[0] / (1e13 * Math.exp(4)))
                .isCloseTo(1, within(4 * tolerance * tolerance / 6 + noise));
    }

    /** Of two founders with birth rate 2 and death rate 1, each line has died out with Kendall's chance. */
    @Test
    void aTinyCountBesideAHugeOneDiesOutAsOftenAsItShould() {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 2, Big: 1e9}
                  transitions: {birth: X -> 2 X @ 2 * X, death: X -> @ X, loss: Big -> @ 0.01 * Big}
                simulation: {days: 6, replicates: 3000}
                """, LEAP);
        double oneLine = (Math.exp(6) - 1) / (2 * Math.exp(6) - 1);
        Sample.assertShare(sample.last("X"), count -> count == 0, oneLine * oneLine);
    }

    /** Arrivals at the rate k·Big(t) are Poisson. Rates frozen at a leap's start would bring 2.5% too few. */
    @Test
    void aGrowingCitySeedsAVillageAtTheRightRate() {
        Sample sample = Sample.of("""
                model:
                  compartments: {Big: 1e9, Village: 0}
                  transitions: {growth: Big -> 2 Big @ Big, seeding: -> Village @ 5e-9 * Big, loss: Village -> @ Village}
                simulation: {days: 1, replicates: 10000}
                """, LEAP);
        double mean = 5 * Math.sinh(1);
        Sample.assertMoments(sample.last("Village"), mean, mean);
    }

    /** A small count that decays feeds a flow that leaps. The flow's mean is its rate's integral. */
    @Test
    void aSmallCountDrivesAFlowThatLeaps() {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 10, Y: 0}
                  transitions: {loss: X -> @ 0.5 * X, flow: -> Y @ 1e7 + 1e5 * X}
                simulation: {days: 3, replicates: 10000}
                """, LEAP);
        // The midpoint rule over at most a day is off by at most 1/24 of the second derivative, which is 0.25 X.
        double driven = 1e5 * 20 * (1 - Math.exp(-1.5));
        double[] flows = sample.last("Y");
        assertThat(Sample.mean(flows))
                .isCloseTo(
                        3e7 + driven,
                        within(driven * 0.25 / 24 + Sample.Z * Math.sqrt(Sample.variance(flows) / flows.length)));
    }

    /** The switch goes off at an exponential time T, so the flow is 1e9 · min(T, 2). */
    @Test
    void oneThatSwitchesAHugeFlowStopsItOnTime() {
        Sample sample = Sample.of("""
                model: {compartments: {On: 1, Y: 0}, transitions: {off: On -> @ On, flow: -> Y @ 1e9 * On}}
                simulation: {days: 2, replicates: 2000}
                """, LEAP);
        double mean = 1 - Math.exp(-2);
        Sample.assertMoments(
                Arrays.stream(sample.last("Y")).map(flow -> flow / 1e9).toArray(),
                mean,
                2 - 6 * Math.exp(-2) - mean * mean);
    }

    @Test
    void aConditionOnASmallCountFiresAtTheVeryTransitionAndOneOnALargeCountNearly() {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 0, Big: 1e9}
                  variables: {small: 0, large: 0}
                  transitions: {arrival: -> X @ 40, growth: Big -> 2 Big @ 0.5 * Big}
                  events: [{when: X >= 7, set: {small: X}}, {when: Big >= 2e9, set: {large: Big}}]
                observables: {a: small, b: large}
                simulation: {days: 2, replicates: 100}
                """, LEAP);
        assertThat(sample.last("a")).containsOnly(7);
        assertThat(Arrays.stream(sample.last("b")).boxed())
                .allMatch(count -> count >= 2e9 && count <= 2e9 * (1 + 0.05 * 0.05));
    }

    @Test
    void aShortPulseIsNotLeaptOver() {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 1e5, Y: 0}
                  transitions: {pulse: X -> @ 50 * X * (abs(t - 0.31) < 0.01), flow: -> Y @ X}
                simulation: {days: 1, replicates: 200}
                """, LEAP);
        double stays = Math.exp(-1);
        double flow = 1e5 * (0.3 + (1 - stays) / 50 + 0.68 * stays);
        assertThat(Sample.mean(sample.last("X"))).isCloseTo(1e5 * stays, within(1e5 * stays * 0.05 * 0.05));
        assertThat(Sample.mean(sample.last("Y"))).isCloseTo(flow, within(flow * 0.05 * 0.05));
    }

    @Test
    void growthWithoutBoundFails() {
        assertThatThrownBy(() -> Sample.of(
                        "model: {compartments: {X: 2}, transitions: {birth: X -> 2 X @ 90 * X}}\nsimulation: {days: 1}",
                        LEAP))
                .hasMessageContaining("the model grows without bound");
    }

    static IntStream seeds() {
        return IntStream.range(0, 4);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noCountGoesNegativeAndPeopleAreConserved(int seed) {
        int people = 400 << (seed % 4);
        Sample sample = Sample.of(
                RegionalModels.generated(seed, 4, people), LEAP, "simulation: {replicates: 3, tolerance: 0.2}");
        for (int replicate = 0; replicate < 3; replicate++) {
            assertThat(Arrays.stream(sample.everything(replicate)).min().orElseThrow())
                    .isNotNegative();
            assertThat(sample.course("all", replicate)).containsOnly(5 * people);
        }
    }

    /** With 8 checks at four standard errors, a correct engine fails one for about 1 seed in 2,000. */
    @Tag("long")
    @ParameterizedTest
    @MethodSource("seeds")
    void generatedModelsAgreeWithExact(int seed) {
        String text = RegionalModels.generated(seed, 2, 1500);
        String replicates = "simulation: {replicates: 100}";
        Sample leap = Sample.of(text, replicates, LEAP);
        Sample exact = Sample.of(text, replicates, SPARSE, "simulation: {seed: 2}");
        for (String series : List.of("moved", "C.r0")) {
            Sample.assertSameMean(leap.last(series), exact.last(series));
        }
    }

    @Tag("long")
    @Test
    void anEpidemicInCitiesAndVillagesAgreesWithExact() {
        String text = """
                strata: {region: [city, town, village, hamlet]}
                parameters: {N.region: [30000, 4000, 200, 15]}
                model:
                  compartments: {S.region: N.region, E.region: 0, I.region: floor(N.region / 200)}
                  levers: {lockdown.region: 0}
                  transitions:
                    infection: S.region -> E.region @ (1 - lockdown.region) * S.region * (0.5 * I.region / N.region + 5e-7 * I)
                    onset: E.region -> I.region @ E.region / 3
                    recovery: I.region -> @ I.region / 5
                policies: [{type: on_off, signal: I.region / N.region, lever: lockdown.region, high: 0.5, on_above: 0.05}]
                simulation: {days: 40, replicates: 250}
                """;
        Sample leap = Sample.of(text, LEAP);
        Sample exact = Sample.of(text, SPARSE, "simulation: {seed: 2}");
        for (String series : List.of("S.city", "S.town", "S.village", "S.hamlet", "I.city", "I.hamlet")) {
            double[] expected = exact.last(series);
            double[] found = leap.last(series);
            Sample.assertSameMean(found, expected);
            Sample.assertSameMean(
                    Sample.squaredDeviations(found, Sample.mean(found)),
                    Sample.squaredDeviations(expected, Sample.mean(expected)));
        }
    }
}
