package io.epiloop.engine.internal.compartment.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.Simulator;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.distribution.IntegerDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinomialStepperTest {
    private static final String ONE_STEP = "simulation: {method: binomial, step: 1, days: 1, replicates: 10000}\n";
    private static final EngineOptions PLAIN = new EngineOptions(false, false, () -> false);

    /** Nearly all that a model can have, with steps that events cut. */
    private static final String RICH = """
            strata: {place: [a, b, c]}
            parameters: {beta: {type: uniform, min: 0.4, max: 0.6}, N.place: [900, 40000, 3e8]}
            model:
              compartments: {S.place: N.place, E.place: 0, I.place: 5, R.place: 0, P: 0}
              stages: {E.place: 3}
              levers: {lockdown.place: 0}
              variables: {alert: 0}
              tables: {season: {type: linear, points: [[0, 1], [30, 1.3]]}}
              transitions:
                infection: S.place + I.place -> E.place + I.place @ beta * season * (1 - lockdown.place) * S.place * I.place / N.place
                onset: E.place -> I.place @ E.place / 2
                recovery: I.place -> R.place @ I.place * (0.2 + alert) * (1 + sin(t) / 2)
                travel: I.place -> I.place2 @ 0.01 * I.place
                waning: R.place -> S.place @ 0.05 * R.place ^ 0.9
                imports: -> I.place @ if(t < 10.1, 0.5, 0)
                pairing: 2 R.place -> P @ 0.01 * R.place
              events:
                - {at: 7.3, set: {I.a: I.a + 20}}
                - {when: I.b > 40, delay: 1.1, set: {alert: 0.05}}
            observables: {cases: count(infection)}
            policies: [{type: on_off, signal: I.place, on_above: 60, off_below: 40, lever: lockdown.place, high: 0.9}]
            simulation: {method: binomial, step: 0.5, days: 40.2, replicates: 75}
            """;

    @Test
    void thoseWhoLeaveAreBinomialAndAreSharedMultinomially() {
        Sample sample = Sample.of(ONE_STEP + """
                model:
                  compartments: {A: 40, B: 0, C: 0, D: 0}
                  transitions: {b: A -> B @ 0.9 * A, c: A -> C @ 12, d: A -> D @ A * A / 100}
                observables: {both: B + D}
                """);
        double leaving = -Math.expm1(-1.6);

        assertLaw(sample.last("A"), new BinomialDistribution(40, 1 - leaving), 40);
        assertLaw(sample.last("B"), new BinomialDistribution(40, leaving * 0.9 / 1.6), 40);
        assertLaw(sample.last("C"), new BinomialDistribution(40, leaving * 0.3 / 1.6), 40);
        assertLaw(sample.last("D"), new BinomialDistribution(40, leaving * 0.4 / 1.6), 40);
        assertLaw(sample.last("both"), new BinomialDistribution(40, leaving * 1.3 / 1.6), 40);
    }

    @Test
    void aTransitionThatRemovesNobodyIsPoissonAndOneThatRemovesSeveralStopsWhenTheyRunOut() {
        Sample sample = Sample.of(ONE_STEP + """
                model:
                  compartments: {A: 9, X: 2, Y: 0, P: 0}
                  transitions: {birth: X -> X + Y @ 7 * X, pairing: 2 A -> P @ 3, arrival: -> A @ 50}
                """);
        PoissonDistribution pairings = new PoissonDistribution(3);

        assertLaw(sample.last("Y"), new PoissonDistribution(14), 60);
        Sample.assertLaw(
                sample.last("P"),
                IntStream.rangeClosed(0, 4)
                        .mapToDouble(k -> k < 4 ? pairings.probability(k) : 1 - pairings.cumulativeProbability(3))
                        .toArray());
    }

    /** With a hazard of 1000, everyone leaves in one step. */
    @ParameterizedTest
    @ValueSource(strings = {"{A: 100, B: 10, C: 1}", "{C: 1, B: 10, A: 100}"})
    void nobodyMovesTwiceInOneStep(String compartments) {
        Sample sample = Sample.of(
                ONE_STEP + "model: {compartments: " + compartments
                        + ", transitions: {ab: A -> B @ 1000 * A, bc: B -> C @ 1000 * B, ca: C -> A @ 1000 * C}}",
                "simulation: {days: 3, replicates: 20}");

        assertThat(sample.course("A", 19)).containsExactly(100, 1, 10, 100);
        assertThat(sample.course("C", 0)).containsExactly(1, 10, 100, 1);
    }

    /** The Reed–Frost epidemic among three: q is the chance of escaping one case. */
    @Test
    void aHouseholdHasTheFinalSizeOfReedAndFrost() {
        Sample sample = Sample.of(ONE_STEP + """
                model:
                  compartments: {S: 2, I: 1, R: 0}
                  transitions: {infection: S + I -> 2 I @ 0.5 * S * I, recovery: I -> R @ 1000 * I}
                """, "simulation: {days: 4}");
        double q = Math.exp(-0.5);
        double one = 2 * q * q * (1 - q);

        Sample.assertLaw(sample.last("S"), new double[] {1 - q * q - one, one, q * q});
    }

    @Test
    void aRateIsReadAtTheStartOfEachStepAndAnEventCutsItsStep() {
        Sample sample = Sample.of(ONE_STEP + """
                model:
                  compartments: {X: 0, Y: 0, Z: 0}
                  variables: {open: 0}
                  transitions: {x: '-> X @ if(t < 0.1, 8, 0)', y: '-> Y @ if(t <= 1, 8, 0)', z: -> Z @ 8 * open}
                  events: [{at: 2.25, set: {open: 1}}]
                """, "simulation: {days: 3}");

        assertLaw(sample.last("X"), new PoissonDistribution(8), 40);
        assertLaw(sample.last("Y"), new PoissonDistribution(16), 60);
        assertLaw(sample.last("Z"), new PoissonDistribution(6), 40);
    }

    @Test
    void thePartsOfACutStepDrawTheirOwnNumbers() {
        Sample sample = Sample.of(ONE_STEP + """
                model:
                  compartments: {X: 0, Y: 0}
                  transitions: {x: -> X @ 12}
                  events: [{at: 0.25, set: {Y: 1}}, {at: 0.5, set: {Y: 2}}]
                """);

        assertLaw(sample.last("X"), new PoissonDistribution(12), 50);
    }

    @Test
    void lanesBatchesAndRowsChangeNoBit() {
        Variant variant = Sample.variant(RICH);
        Sample usual = Sample.of(variant, EngineOptions.DEFAULT);
        Sample plain = Sample.of(variant, PLAIN);

        assertThat(Simulator.path(variant, EngineOptions.DEFAULT)).startsWith("binomial, vector path");
        assertThat(usual.last("alert")).contains(0.05);
        assertThat(usual.course("lockdown.b", 0)).contains(0.9);
        assertThat(usual.everything()).isEqualTo(plain.everything());
        assertThat(usual.trajectories().events()).isEqualTo(plain.trajectories().events());
        assertThat(new Sample(variant, Simulator.run(variant, 70, 1, Sample.POLICIES, EngineOptions.DEFAULT))
                        .everything(0))
                .isEqualTo(usual.everything(70));
        assertThat(Sample.of(RICH, "simulation: {report_every: 3.5}").last("cases"))
                .isEqualTo(usual.last("cases"));
    }

    /** Without conditional events, counts stay in their lane while the replicate waits for a decision. */
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 20})
    void countsThatStayInTheirLaneChangeNoBit(int replicates) {
        Variant variant = Sample.variant(
                RICH,
                "model: {events: [{at: 7, every: 5, set: {I.a: I.a + 20}}]}",
                "simulation: {replicates: " + replicates + "}");
        Sample together = Sample.of(variant, EngineOptions.DEFAULT);

        for (int i = 0; i < replicates; i++) {
            assertThat(new Sample(variant, Simulator.run(variant, i, 1, Sample.POLICIES, PLAIN)).everything(0))
                    .isEqualTo(together.everything(i));
        }
    }

    @Test
    void aTransitionElsewhereInTheModelChangesNoDraw() {
        String decay = ONE_STEP + "model: {compartments: {A: 500}, transitions: {a: A -> @ 0.1 * A}}";
        String other =
                ONE_STEP + "model: {compartments: {B: 9, A: 500}, transitions: {b: B -> @ B, a: A -> @ 0.1 * A}}";
        String few = "simulation: {days: 9, replicates: 50}";

        assertThat(Sample.of(other, few).last("A"))
                .isEqualTo(Sample.of(decay, few).last("A"));
    }

    /**
     * Independent runs would give the difference the sum of the two variances. With 1,000 replicates a ratio of standard
     * deviations has a relative error of about 3%, so the bounds are far from chance.
     */
    @Test
    void aPairedComparisonIsManyTimesNarrowerThanOneOnIndependentSeeds() {
        String seir = """
                parameters: {cut: 0.2}
                model:
                  compartments: {S: 99900, E: 0, I: 100, R: 0}
                  transitions:
                    infection: S -> E @ 0.3 * (1 - cut * (t >= 20)) * S * I / 100000
                    onset: E -> I @ E / 3
                    recovery: I -> R @ I / 5
                simulation: {method: binomial, step: 0.25, days: 100, replicates: 1000}
                """;
        String stricter = "parameters: {cut: 0.22}";
        double[] base = Sample.of(seir).last("R");
        double paired = spread(base, Sample.of(seir, stricter).last("R"));
        double independent =
                spread(base, Sample.of(seir, stricter, "simulation: {seed: 2}").last("R"));

        assertThat(independent / paired).isGreaterThan(5);
    }

    private static double spread(double[] one, double[] other) {
        return Math.sqrt(Sample.variance(IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] - other[i])
                .toArray()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBadRateFailsOnItsDayAndIsNamed(boolean vector) {
        EngineOptions options = new EngineOptions(vector, true, () -> false);
        String model = """
                model:
                  compartments: {A: 1000, B: 0}
                  transitions: {a: A -> B @ 0.01 * A, b: A -> @ 0.001 * A * (2.5 - t)}
                simulation: {method: binomial, step: 0.25, days: 10, report_every: 5, replicates: 20}
                """;

        assertThatThrownBy(() -> Sample.of(Sample.variant(model), options))
                .hasMessageContaining("day 2.75: the rate of 'b' is -");
        assertThatThrownBy(
                        () -> Sample.of(Sample.variant(model, "model: {transitions: {b: B -> 2 B @ 90 * B}}"), options))
                .hasMessageContaining("grows without bound");
    }

    @Test
    void anEmptyCompartmentMayHaveARateThatMakesNoSense() {
        Sample sample = Sample.of(
                ONE_STEP + "model: {compartments: {A: 0, B: 5}, transitions: {a: A -> B @ A * log(A), b: 2 A -> @ -1}}",
                "simulation: {replicates: 20}");

        assertThat(sample.last("B")).containsOnly(5);
    }

    @Test
    void countsOfAThousandTrillionStayWholeAndAreConserved() {
        Sample sample = Sample.of(ONE_STEP
                + "model: {compartments: {A: 1e15, B: 0}, transitions: {a: A -> B @ A}}\nobservables: {all: A + B}");
        double p = Math.exp(-1);

        assertThat(sample.last("all")).containsOnly(1e15);
        Sample.assertMoments(
                Arrays.stream(sample.last("A")).map(a -> a - 1e15 * p).toArray(), 0, 1e15 * p * (1 - p));
    }

    private static void assertLaw(double[] values, IntegerDistribution law, int most) {
        Sample.assertLaw(
                values,
                IntStream.rangeClosed(0, most).mapToDouble(law::probability).toArray());
    }
}
