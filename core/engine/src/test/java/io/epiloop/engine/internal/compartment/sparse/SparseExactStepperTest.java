package io.epiloop.engine.internal.compartment.sparse;

import static io.epiloop.engine.internal.compartment.sparse.RegionalModels.DENSE;
import static io.epiloop.engine.internal.compartment.sparse.RegionalModels.SPARSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.Simulator;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparseExactStepperTest {
    private static final int PEOPLE = 60;

    private static Arguments rate(String formula, DoubleBinaryOperator ofCountAndTime) {
        return Arguments.of(formula, ofCountAndTime);
    }

    static Stream<Arguments> rates() {
        return Stream.of(
                rate("3 * X * Y / (X + Y)", (x, t) -> 3 * x * (PEOPLE - x) / PEOPLE),
                rate("if(X > 24, 300, 5)", (x, t) -> x > 24 ? 300 : 5),
                rate("20 * floor(X / 7)", (x, t) -> 20 * Math.floor(x / 7)),
                rate("40 * (1 + sin(X))", (x, t) -> 40 * (1 + Math.sin(x))),
                rate("(X - 30)^2 / 4 + 20", (x, t) -> (x - 30) * (x - 30) / 4 + 20),
                rate("60 / abs(X - 27.5)", (x, t) -> 60 / Math.abs(x - 27.5)),
                rate("if(X > 25, 20 * log(X - 25), 9)", (x, t) -> x > 25 ? 20 * Math.log(x - 25) : 9),
                rate("X * (1 + sin(9 * t))", (x, t) -> x * (1 + Math.sin(9 * t))),
                rate("900 * exp(-(40 * t - X)^2)", (x, t) -> 900 * Math.exp(-Math.pow(40 * t - x, 2))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("rates")
    void aRateOfAnyFormGivesTheLawOfTheMasterEquation(String formula, DoubleBinaryOperator rate) {
        Sample sample = Sample.of("""
                model: {compartments: {X: 30, Y: 30}, transitions: {out: 'X -> Y @ %s', back: Y -> X @ Y}}
                simulation: {days: 1, replicates: 5000}
                """.formatted(formula), SPARSE);
        Sample.assertLaw(sample.last("X"), solveMasterEquation(rate));
    }

    /** By the midpoint rule, in steps that are a small part of the shortest wait. */
    private static double[] solveMasterEquation(DoubleBinaryOperator rate) {
        int steps = 4000;
        double[] chances = new double[PEOPLE + 1];
        chances[30] = 1;
        for (int step = 0; step < steps; step++) {
            double[] halfway = flow(chances, chances, rate, (double) step / steps, 0.5 / steps);
            chances = flow(chances, halfway, rate, (step + 0.5) / steps, 1.0 / steps);
        }
        return chances;
    }

    private static double[] flow(double[] from, double[] at, DoubleBinaryOperator rate, double day, double days) {
        double[] to = from.clone();
        for (int x = 1; x <= PEOPLE; x++) {
            double net = days * (at[x] * rate.applyAsDouble(x, day) - at[x - 1] * (PEOPLE - x + 1));
            to[x] -= net;
            to[x - 1] += net;
        }
        return to;
    }

    /** Regions that mix freely are one population, whose final size follows from its jump chain. */
    @Tag("long")
    @Test
    void anEpidemicThatReadsANationalSumHasTheFinalSizeLawOfOnePopulation() {
        int n = 200;
        double[][] chance = new double[n + 1][n + 4];
        chance[n][2] = 1;
        for (int s = n; s >= 0; s--) {
            double infection = 1.5 * s / n / (1.5 * s / n + 1);
            for (int i = n + 2 - s; i > 0; i--) {
                chance[s][i - 1] += chance[s][i] * (1 - infection);
                if (s > 0) {
                    chance[s - 1][i + 1] += chance[s][i] * infection;
                }
            }
        }
        Sample sample = Sample.of(RegionalModels.strata(40) + """
                model:
                  compartments: {S.region: 5, I.region: 0, Seed: 2}
                  transitions:
                    infection: S.region -> I.region @ 1.5 * S.region * (I + Seed) / 200
                    recovery: I.region -> @ I.region
                    loss: Seed -> @ Seed
                observables: {spared: S}
                outputs: {series: [spared]}
                simulation: {days: 200, report_every: 200, replicates: 2000}
                """, SPARSE);
        Sample.assertLaw(
                sample.last("spared"),
                Arrays.stream(chance).mapToDouble(row -> row[0]).toArray());
    }

    static IntStream seeds() {
        return IntStream.range(0, 4);
    }

    /** With 16 checks at four standard errors, a correct engine fails one for about 1 seed in 1,000. */
    @Tag("long")
    @ParameterizedTest
    @MethodSource("seeds")
    void generatedModelsAgreeWithTheDirectMethod(int seed) {
        String text = RegionalModels.generated(seed, 2, 30);
        String replicates = "simulation: {replicates: 300}";
        Sample sparse = Sample.of(text, replicates, SPARSE);
        Sample dense = Sample.of(text, replicates, DENSE, "simulation: {seed: 2}");
        assertThat(sparse.last("all")).containsOnly(2 * 37);
        for (String series : List.of("moved", "C.r0")) {
            double[] expected = dense.last(series);
            double[] found = sparse.last(series);
            Sample.assertSameMean(found, expected);
            Sample.assertSameMean(
                    Sample.squaredDeviations(found, Sample.mean(found)),
                    Sample.squaredDeviations(expected, Sample.mean(expected)));
        }
    }

    @Test
    void eachOfManyConditionsFiresAtTheVeryTransitionOrMoment() {
        Sample sample = Sample.of(RegionalModels.strata(150) + """
                model:
                  compartments: {X.region: 0}
                  variables: {local.region: 0, national: 0, moment.region: 0, late.region: 0, lapsed.region: 0}
                  transitions: {arrival: -> X.region @ 30}
                  events:
                    - {when: X.region >= 40, set: {local.region: X.region}}
                    - {when: X >= 5000, set: {national: X}}
                    - {when: X.region > 3 and t * t >= 4, set: {moment.region: t}}
                    - {when: t >= 1, delay: 0.7, set: {late.region: t}}
                    - {when: X.region == 7, delay: 2, persistent: false, set: {lapsed.region: 1}}
                observables: {a: local.r7, b: national, c: moment.r8, d: late.r9, e: lapsed.r3}
                outputs: {series: [a, b, c, d, e]}
                simulation: {days: 3, replicates: 3}
                """, SPARSE);
        assertThat(sample.last("a")).containsOnly(40);
        assertThat(sample.last("b")).containsOnly(5000);
        assertThat(sample.last("c")).containsOnly(2);
        assertThat(sample.last("d")).containsOnly(1.7);
        assertThat(sample.last("e")).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "100 - X | is -1; a rate must be finite and not negative, unless model.allow_negative",
                "if(X == 77, -1e-9, 1) | is -1e-9",
                "1e-9 / (X - 100)^2 | is Inf",
                "1e-9 * sqrt(100 - X) | is NaN",
                "1e-9 * (0.5 - t) | is -",
                "1e-9 / (t - 0.51)^2 | is "
            })
    void aRateThatTurnsNegativeOrInfiniteFailsEvenIfItNeverFires(String formula, String message) {
        assertThatThrownBy(() -> Sample.of("""
                        model: {compartments: {X: 0, Y: 0}, transitions: {in: -> X @ 500, odd: '-> Y @ %s'}}
                        simulation: {days: 1, replicates: 1}
                        """.formatted(formula), SPARSE))
                .hasMessageContaining("the rate of 'odd' " + message.strip());
    }

    @Test
    void aRateThatAnEventPutsRightAtOnceDoesNotFail() {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 0, Y: 0}
                  transitions: {in: -> X @ 500, odd: -> Y @ 50 - X}
                  events: [{when: X > 50, set: {X: 0}}]
                simulation: {days: 1, replicates: 20}
                """, SPARSE);
        assertThat(Arrays.stream(sample.last("X")).max().orElseThrow()).isLessThanOrEqualTo(50);
    }

    /** The net flow 2 (50 − X) is linear, so the mean follows its differential equation. */
    @Test
    void aNegativeRateRunsBackwardsWhereThatIsAllowed() {
        Sample sample = Sample.of("""
                model: {allow_negative: true, compartments: {X: 200}, transitions: {net: -> X @ 2 * (50 - X)}}
                simulation: {days: 1, replicates: 2000}
                """, SPARSE);
        double stays = Math.exp(-2);
        Sample.assertMoments(sample.last("X"), 50 + 150 * stays, 150 * stays * (1 - stays));
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void theGridAndTheBatchChangeNoBit(int seed) {
        String text = RegionalModels.generated(seed, seed % 2 == 0 ? 5 : 150, seed % 2 == 0 ? 80 : 12);
        Sample fine = Sample.of(text, SPARSE, "simulation: {report_every: 0.05, replicates: 3}");
        Sample coarse = Sample.of(text, SPARSE, "simulation: {report_every: 4, replicates: 3}");
        assertThat(fine.last("moved")).isEqualTo(coarse.last("moved"));
        assertThat(fine.trajectories().events()).isEqualTo(coarse.trajectories().events());
        Sample alone =
                new Sample(fine.variant(), Simulator.run(fine.variant(), 2, 1, Sample.POLICIES, EngineOptions.DEFAULT));
        assertThat(alone.everything(0)).isEqualTo(fine.everything(2));
    }

    @Test
    void anEndlessDayCanBeCancelledAndMeetsTheWorkLimit() {
        String endless = "model: {compartments: {X: 0}, transitions: {a: -> X @ 1e14}}\nsimulation: {days: 1}";
        AtomicInteger looks = new AtomicInteger();
        EngineOptions impatient = new EngineOptions(true, true, () -> looks.incrementAndGet() > 3);
        assertThatThrownBy(() -> Sample.of(Sample.variant(endless, SPARSE), impatient))
                .isInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> Sample.of(endless, SPARSE)).hasMessageContaining("simulation.max_steps");
        assertThat(Simulator.path(Sample.variant(endless, SPARSE), EngineOptions.DEFAULT))
                .isEqualTo("exact, sparse path");
    }
}
