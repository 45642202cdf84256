package io.epiloop.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnsembleTest {
    private static final String LOOP = """
            signals:
              reported: {of: %s, new: true, detected: 0.6, delay: {mean: 3, sd: 1.5}, noise: 0.2, average: 3}
            policies:
              - {type: on_off, signal: reported, lever: lockdown, on_above: 12, off_below: 6, high: 0.7, delay: 2, min_on: 9}
            """;
    private static final String COMPARTMENTS = LOOP.formatted("count(infection)") + """
            parameters: {beta: {type: uniform, min: 0.25, max: 0.35}}
            model:
              compartments: {S: 19980, I: 20, R: 0}
              stages: {I: 2}
              levers: {lockdown: 0}
              tables: {term: {type: steps, points: [[0, 1], [35.5, 0.9], [70, 1.1]]}}
              transitions: {infection: S -> I @ beta * term * (1 - lockdown) * S * I / 20000, recovery: I -> R @ 0.1 * I}
              events:
                - {at: 40, move: [{from: S, to: R, share: 0.05}]}
                - {when: lockdown > 0, move: [{from: S, to: R, share: 0.01}]}
            simulation: {days: 100, replicates: 20}
            """;
    private static final String NETWORK = LOOP.formatted("confirmed") + """
            model:
              type: network
              population: 20000
              graph: {type: regular, degree: 10}
              contacts_per_day: 6
              transmission: 0.09
              latent: {type: gamma, mean: 3, shape: 2}
              infectious: {type: gamma, mean: 6, shape: 3}
              symptomatic_share: 0.5
              initial_infectious: 20
              imports: {rate: 0.5}
              response: {type: track_and_test, delay: 1, found: 0.7}
              tests: {delay: 2, sensitivity: 0.8}
              quarantine: {compliance: 0.8}
              levers: {lockdown: 0, test_capacity: 30}
            simulation: {days: 100, replicates: 10}
            """;
    private static final String DECAY = """
            parameters: {k: 0.1}
            model: {compartments: {X: 1000, Y: 0}, levers: {u: 0}, transitions: {loss: X -> Y @ k * (1 + u) * X}}
            simulation: {days: 10, replicates: 2000}
            """;

    static Stream<Variant> closedLoops() {
        Stream<String> patches = Stream.of(
                Sample.method("exact"),
                "model: {transitions: {import: -> I @ 1 + sin(t)}}",
                "model: {events: [{when: t >= 38, delay: 4.5, set: {I: I + 50}}, {at: 150 * beta, set: {R: 0}}]}",
                Sample.method("leap"),
                "{simulation: {algorithm: sparse, replicates: 6}, model: {transitions: {import: -> I @ 1 + sin(t)}}}",
                "{simulation: {algorithm: sparse, replicates: 6}, model: {events: [{when: I > t, delay: 4.5, set: {R: 0}}]}}",
                "simulation: {method: leap, algorithm: sparse, replicates: 6}",
                "simulation: {method: binomial, step: 0.25}",
                "simulation: {method: ode, replicates: 5}",
                "{simulation: {method: ode, replicates: 2}, model: {transitions: {dose: 'S -> R @ 99 * (t - floor(t) > 0.6)'}}}",
                "simulation: {method: euler, step: 0.25, replicates: 5}");
        return Stream.concat(
                patches.map(patch -> Sample.variant(COMPARTMENTS, patch)), Stream.of(Sample.variant(NETWORK)));
    }

    private static Ensemble start(Variant variant) {
        return new Ensemble(variant, 0, variant.simulation().replicates(), Sample.POLICIES, EngineOptions.DEFAULT);
    }

    private static Expr series(Variant variant, String name) {
        return variant.series().stream()
                .filter(series -> series.name().equals(name))
                .findFirst()
                .orElseThrow()
                .value();
    }

    private static Sample finish(Variant variant, Ensemble ensemble) {
        return new Sample(variant, ensemble.finish());
    }

    private static Sample whole(Variant variant) {
        return Sample.of(variant, EngineOptions.DEFAULT);
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("closedLoops")
    void anEnsembleAndItsCopyFromDay40BothGiveTheBytesOfAnUninterruptedRun(Variant variant) {
        Sample expected = whole(variant);
        assertThat(expected.course("lockdown", 0)).contains(0, 0.7);
        Ensemble original = start(variant).advanceTo(40);
        assertThat(original.read(series(variant, "reported"))).isEqualTo(expected.at("reported", 40));
        Ensemble copy = original.copy();
        for (Ensemble each : new Ensemble[] {original, copy}) {
            Sample resumed = finish(variant, each);
            assertThat(resumed.everything()).isEqualTo(expected.everything());
            assertThat(resumed.trajectories().events())
                    .isEqualTo(expected.trajectories().events());
            assertThat(resumed.trajectories().switches())
                    .isEqualTo(expected.trajectories().switches());
        }
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("closedLoops")
    void aHandoverOnEveryDayToAnEqualVariantChangesNoBit(Variant variant) {
        Variant equal = variant.withSeed(1, variant.simulation().replicates());
        Ensemble ensemble = start(variant);
        for (int day = 0; day <= 100; day += variant.modelVaries() ? 10 : 1) {
            ensemble = ensemble.advanceTo(day).continuedUnder(day % 4 == 0 ? equal : variant);
        }
        assertThat(finish(variant, ensemble).everything())
                .isEqualTo(whole(variant).everything());
    }

    @Test
    void exactPausesBetweenRowsAndOtherMethodsRefuseTo() {
        Variant variant = Sample.variant(COMPARTMENTS);
        assertThat(finish(variant, start(variant).advanceTo(17.3).copy()).everything())
                .isEqualTo(whole(variant).everything());
        assertThatThrownBy(() -> start(Sample.variant(COMPARTMENTS, Sample.method("leap")))
                        .advanceTo(17.3))
                .hasMessageContaining("cannot pause on day 17.3");
        assertThatThrownBy(() -> start(variant).advanceTo(9).advanceTo(8)).hasMessageContaining("day 8");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("closedLoops")
    void aReorderedReplicateHasThePastAndTheFutureOfItsAncestor(Variant variant) {
        Ensemble ensemble = start(variant).advanceTo(40);
        int[] ancestors = IntStream.range(0, ensemble.size())
                .map(position -> (position / 3 + 1) % ensemble.size())
                .toArray();
        ensemble.reorder(ancestors);
        Sample expected = whole(variant);
        assertThat(finish(variant, ensemble).everything())
                .isEqualTo(
                        Arrays.stream(ancestors).mapToObj(expected::everything).toArray(double[][]::new));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("closedLoops")
    void afterNewStreamsTheFutureDependsOnTheStateAndTheKeyAlone(Variant variant) {
        Ensemble ensemble = start(variant.withReplicates(3)).advanceTo(40);
        ensemble.reorder(new int[] {0, 0, 0});
        ensemble.renewStreams(new long[] {7, 8, 7});
        Sample sample = finish(variant, ensemble);
        assertThat(sample.everything(2)).isEqualTo(sample.everything(0)).isNotEqualTo(sample.everything(1));
        assertThat(sample.at("reported", 40)).containsOnly(whole(variant).at("reported", 40)[0]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "exact, algorithm: sparse", "leap, algorithm: sparse"})
    void copiesOfOneReplicateWithNewStreamsHaveTheLawOfItsFuture(String method) {
        Variant variant = Sample.variant(DECAY, Sample.method(method));
        Ensemble ensemble = start(variant).advanceTo(4);
        double left = ensemble.read(series(variant, "X"))[0];
        ensemble.reorder(new int[ensemble.size()]);
        ensemble.renewStreams(LongStream.range(0, ensemble.size()).toArray());
        double stays = Math.exp(-0.6);
        Sample.assertMoments(finish(variant, ensemble).last("X"), left * stays, left * stays * (1 - stays));
    }

    @Test
    void newStreamsLeaveTheLawOfANetworkAsItIs() {
        Variant variant =
                Sample.variant(NETWORK, "{model: {population: 1000}, simulation: {days: 40, replicates: 600}}");
        Ensemble ensemble = start(variant).advanceTo(12);
        ensemble.renewStreams(LongStream.range(1000, 1600).toArray());
        Sample renewed = finish(variant, ensemble);
        Sample.assertSameMean(renewed.last("infected"), whole(variant).last("infected"));
        Sample.assertSameMean(renewed.last("confirmed"), whole(variant).last("confirmed"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "parameters: {k: 0.3}",
                "model: {levers: {u: 2}}",
                "parameters: {k: {type: uniform, min: 0.3, max: 0.3000000001}}",
                "policies: [{type: rule, memory: {m: {start: 2, next: m}}, set: {u: m}}]",
                "model: {events: [{at: 4, move: [{from: X, to: Y, share: 1 - exp(-1.2)}]}]}"
            })
    void anotherVariantTakesEffectFromTheDayOfTheHandover(String patch) {
        for (String method : new String[] {"exact", "exact, algorithm: sparse", "ode"}) {
            Variant before = Sample.variant(DECAY, Sample.method(method));
            Variant after = Sample.variant(DECAY, Sample.method(method), patch);
            Sample sample = finish(after, start(before).advanceTo(4).continuedUnder(after));
            assertThat(sample.at("X", 3)).isEqualTo(whole(before).at("X", 3));
            double stays = Math.exp(-0.1 * 4 - 0.3 * 6);
            if (method.equals("ode")) {
                assertThat(sample.last("X")[0]).isCloseTo(1000 * stays, within(1e-5));
            } else {
                Sample.assertMoments(sample.last("X"), 1000 * stays, 1000 * stays * (1 - stays));
            }
        }
    }

    @Test
    void aPolicyThatTakesOverANetworkGivesTheBytesOfOneThatWaitedUntilThen() {
        String lockdown =
                "policies: [{type: schedule, lever: lockdown, points: [[%d, 0.5]]}, {type: rule, set: {test_capacity: 30 + 0 * reported}}]";
        Variant idle = Sample.variant(NETWORK, lockdown.formatted(200));
        Variant fromStart = Sample.variant(NETWORK, lockdown.formatted(0));
        assertThat(finish(fromStart, start(idle).advanceTo(40).continuedUnder(fromStart))
                        .everything())
                .isEqualTo(
                        whole(Sample.variant(NETWORK, lockdown.formatted(40))).everything());
    }

    @Test
    void aVariantThatNeedsAnotherPastIsRefused() {
        Ensemble paused = start(Sample.variant(DECAY)).advanceTo(4);
        assertThatThrownBy(() -> paused.continuedUnder(Sample.variant(DECAY, "model: {stages: {X: 2}}")))
                .hasMessageContaining("the old one lacks stage 1 of 2 of X");
        assertThatThrownBy(() -> paused.continuedUnder(Sample.variant(DECAY, Sample.method("ode"))))
                .hasMessageContaining("the same method");
        assertThatThrownBy(() -> start(Sample.variant(NETWORK))
                        .advanceTo(4)
                        .continuedUnder(Sample.variant(NETWORK, "model: {transmission: 0.2}")))
                .hasMessageContaining("levers and policies alone");
    }

    @Test
    void eachReplicateCarriesTheParameterThatItIsGiven() {
        Variant variant = Sample.variant(
                DECAY, "{parameters: {k: {type: uniform, min: 0, max: 1}}, simulation: {method: ode, replicates: 3}}");
        double[] rates = {0.05, 0.2, 2};
        assertThat(start(variant).withParameter("k", rates).advanceTo(3).read(series(variant, "X")))
                .containsExactly(
                        Arrays.stream(rates).map(k -> 1000 * Math.exp(-3 * k)).toArray(), within(1e-5));
    }
}
