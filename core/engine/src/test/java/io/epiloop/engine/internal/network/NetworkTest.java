package io.epiloop.engine.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.ContactNetwork;
import io.epiloop.engine.internal.network.graph.SmallWorld;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

public class NetworkTest {
    public static final String TOWN = """
            model:
              type: network
              population: 2000
              graph: {type: regular, degree: 10}
              contacts_per_day: 5
              transmission: 0.09
              latent: {type: fixed, mean: 6}
              infectious: {type: fixed, mean: 8}
              initial_infectious: 20
            simulation: {days: 100, replicates: 40}
            """;
    private static final String TRACING = """
            model: {response: {type: track_and_test}, imports: {rate: 0.3}, levers: {lockdown: 0, test_capacity: 5}}
            policies: [{type: on_off, signal: known_active, on_above: 20, off_below: 10, lever: lockdown, high: 0.8}]
            """;

    /** Bond percolation, with T the chance of transmission along an edge. A random graph's own transmission in mean degree is allowed for by taking 12 of them. */
    @ParameterizedTest
    @CsvSource({"regular, fixed, 0", "regular, exponential, 0", "regular, fixed, 0.4", "random, fixed, 0.4"})
    void finalSizesAreThoseOfPercolation(String graph, String stages, double lockdown) {
        double b = 8 * 0.5 * 0.09 * (1 - lockdown);
        double t = stages.equals("fixed") ? 1 - Math.exp(-b) : b / (1 + b);
        DoubleBinaryOperator spared = (u, k) ->
                (1 - 0.0006) * (graph.equals("regular") ? Math.pow(1 - t + t * u, k) : Math.exp(-10 * t * (1 - u)));
        double u = DoubleStream.iterate(0, x -> spared.applyAsDouble(x, 9))
                .skip(1000)
                .findFirst()
                .orElseThrow();
        double[] sizes = IntStream.range(0, 12)
                .mapToDouble(i -> Simulator.run(
                                        Sample.variant(
                                                TOWN,
                                                "model: {population: 100000, initial_infectious: 60, graph: {type: %s, seed: %d}, infectious: {type: %s}, levers: {lockdown: %s}}"
                                                        .formatted(graph, i, stages, lockdown),
                                                "simulation: {days: 900, report_every: 900}"),
                                        i,
                                        1,
                                        Sample.POLICIES,
                                        EngineOptions.DEFAULT)
                                .value(3, 1, 0)
                        / 1e5)
                .toArray();
        // Student's t with 11 degrees of freedom passes 6.2 as rarely as a normal variable passes 4.
        assertThat(Sample.mean(sizes))
                .isCloseTo(1 - spared.applyAsDouble(u, 10), within(6.2 * Math.sqrt(Sample.variance(sizes) / 12)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "type: fixed | 0",
                "type: exponential | 64",
                "type: gamma, shape: 4 | 16",
                "type: gamma, shape: 0.5 | 128",
                "type: lognormal, sd: 6 | 36"
            })
    void aStageHasItsMomentsAndGivesSymptomsToTheStatedShare(String stage, double variance) {
        Variant variant = Sample.variant(
                TOWN,
                "{model: {infectious: {" + stage
                        + "}, transmission: 0, initial_infectious: 2000, symptomatic_share: 0.3}, simulation: {days: 400}}");
        ToDoubleFunction<SplitMix> sampler = DurationSampler.sampler(
                ((NetworkModel) variant.model()).disease().infectious());
        SplitMix random = new SplitMix().at(1);
        Sample.assertMoments(
                DoubleStream.generate(() -> sampler.applyAsDouble(random))
                        .limit(200_000)
                        .toArray(),
                8,
                variance);
        Sample.assertMean(Sample.of(variant, EngineOptions.DEFAULT).last("symptomatic"), 600);
    }

    @Test
    void everyoneIsInOneStateAndLabourFollowsTheDaysLockdown() {
        Sample sample = Sample.of(
                TOWN,
                TRACING,
                "observables: {all: S + E + I + R, gap: labour_lost - lockdown - (1 - lockdown) * quarantined / 2000, least: 'min(S, E, I, R, quarantined_uninfected, quarantined_infected)'}");
        assertThat(sample.course("lockdown", 0)).contains(0, 0.8);
        for (int row = 0; row < sample.rows(); row++) {
            assertThat(sample.at("all", row)).containsOnly(2000);
            assertThat(sample.at("gap", row)).containsOnly(new double[] {0}, within(1e-15));
            assertThat(Arrays.stream(sample.at("least", row)).min().orElseThrow())
                    .isNotNegative();
            assertThat(Arrays.stream(sample.at("tests", row)).max().orElseThrow())
                    .isLessThanOrEqualTo(5);
        }
    }

    @Test
    void holdsBatchSizeAndIdlePoliciesChangeNoBit() {
        Variant variant = Sample.variant(TOWN, TRACING);
        Sample usual = Sample.of(variant, EngineOptions.DEFAULT);
        assertThat(Sample.of(variant, new EngineOptions(false, false, () -> false))
                        .everything())
                .isEqualTo(usual.everything());
        assertThat(new Sample(variant, Simulator.run(variant, 39, 1, Sample.POLICIES, EngineOptions.DEFAULT))
                        .everything(0))
                .isEqualTo(usual.everything(39));
        assertThat(Sample.of(
                                TOWN,
                                TRACING,
                                "policies: [{type: on_off, signal: I, on_above: 9, lever: lockdown, high: 0}]")
                        .everything())
                .isEqualTo(Sample.of(TOWN, TRACING, "policies: []").everything());
    }

    @Test
    void variantsAreIdenticalUntilTheyDiffer() {
        Sample free = Sample.of(TOWN, TRACING, "policies: []");
        Sample acting = Sample.of(
                TOWN, TRACING, "policies: [{type: on_off, signal: t, on_above: 29.5, lever: lockdown, high: 0.9}]");
        for (int row = 0; row <= 30; row++) {
            assertThat(acting.at("infected", row)).isEqualTo(free.at("infected", row));
        }
        assertThat(acting.at("infected", 35)).isNotEqualTo(free.at("infected", 35));
    }

    @Test
    void importsComeAfterExtinctionAndAtTheirRate() {
        String quiet = "{model: {transmission: 0, initial_infectious: 1}, simulation: {days: 540, replicates: 400}}";
        Sample late = Sample.of(TOWN, quiet, "model: {imports: {every: 100, first: 500}}");
        assertThat(late.at("active", 500)).containsOnly(0);
        assertThat(late.at("E", 501)).containsOnly(1);
        assertThat(Sample.of(TOWN, quiet, "model: {imports: {every: 7}}").last("infected"))
                .containsOnly(1 + 77);
        Sample.assertMoments(
                Sample.of(TOWN, quiet, "model: {imports: {rate: 0.1}}").last("infected"), 1 + 54, 54);
        assertThat(Sample.of(TOWN, quiet, "model: {imports: {rate: 100}}").last("S"))
                .containsOnly(0);
    }

    @Test
    void someoneTracedTwiceAndAgainOnDaySixHasOneStayOfTwentyDays() {
        Person person = new Person(0, 0);
        assertThat(IntStream.of(0, 0, 6)
                        .map(day -> day + 14 - person.confine(day, day + 14))
                        .sum())
                .isEqualTo(20);
        assertThat(IntStream.range(0, 30).filter(day -> !person.isFreeAt(day + 0.5)))
                .containsExactlyElementsOf(IntStream.range(0, 20).boxed().toList());
    }

    @Test
    void overlappingOrdersCountEachPersonOnceADay() {
        Sample sample = Sample.of(
                TOWN,
                "model: {population: 11, initial_infectious: 11, symptomatic_share: 0.9, response: {type: track_and_quarantine}, contacts_per_day: 200, graph: {type: random}}");
        for (int i = 0; i < 40; i++) {
            assertThat(sample.course("quarantined", i)).contains(11).doesNotContain(12);
            assertThat(Arrays.stream(sample.course("quarantined", i)).sum()).isBetween(11.0 * 14, 11.0 * (14 + 7));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void testsCountOnTheDayTheyAreMadeWhateverTheDelay(int delay) {
        Sample sample = Sample.of(
                TOWN,
                "model: {response: {type: random_tests}, levers: {test_capacity: 10}, symptomatic_share: 0, initial_infectious: 2000, tests: {delay: "
                        + delay + "}}");
        assertThat(sample.at("tests", 1)).containsOnly(10);
        assertThat(sample.at("confirmed", delay)).containsOnly(0);
        assertThat(sample.at("confirmed", delay + 1)).containsOnly(10);
    }

    @Test
    void aLeverOutOfRangeFailsTheRun() {
        assertThatThrownBy(() -> Sample.of(
                        TOWN, TRACING, "policies: [{type: on_off, signal: t, on_above: 2, lever: lockdown, high: 80}]"))
                .hasMessage("replicate 0, day 3: the lever 'lockdown' is 80, and must be from 0 to 1");
    }

    private static ContactGraph graph(int people, String keys) {
        Variant variant = Sample.variant(TOWN, "model: {population: " + people + ", graph: {" + keys + "}}");
        return ContactNetwork.of(((NetworkModel) variant.model()).society())
                .layers()
                .get(0)
                .graph();
    }

    @Test
    void generatedGraphsHaveTheirDegrees() {
        ContactGraph regular = graph(20_000, "type: regular, degree: 10");
        ContactGraph random = graph(20_000, "type: random, degree: 10");
        assertThat(IntStream.range(0, 20_000)
                        .filter(person -> regular.strength(person) == 10)
                        .count())
                .isGreaterThan(19_850);
        double mean = IntStream.range(0, 20_000)
                .mapToDouble(random::strength)
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(10, within(Sample.Z * Math.sqrt(2 * 10.0 / 20_000)));
        Sample.assertMean(
                Sample.squaredDeviations(
                        IntStream.range(0, 20_000).mapToDouble(random::strength).toArray(), mean),
                10);
    }

    @Test
    void aSmallWorldsLongLinksFallWithTheSquareOfDistance() {
        ContactGraph grid = graph(25, "type: small_world, radius: 2, long_range: 0, degree: null");
        assertThat(IntStream.range(grid.first(12), grid.end(12)).map(grid::neighbour))
                .containsExactly(2, 6, 7, 8, 10, 11, 13, 14, 16, 17, 18, 22);
        int side = 200;
        int[] ends = new SmallWorld(side * side, new GraphSpec.SmallWorld(1, 3, 2, 1), new SplitMix().at(1)).ends();
        double[] near = IntStream.range(0, ends.length / 2)
                .filter(i -> Math.min(ends[2 * i] % side, ends[2 * i] / side) >= 20
                        && Math.max(ends[2 * i] % side, ends[2 * i] / side) < side - 20)
                .mapToDouble(i -> Math.abs(ends[2 * i] % side - ends[2 * i + 1] % side)
                        + Math.abs(ends[2 * i] / side - ends[2 * i + 1] / side))
                .filter(distance -> distance > 1 && distance <= 20)
                .toArray();
        double total = IntStream.rangeClosed(2, 20).mapToDouble(d -> 1.0 / d).sum();
        Sample.assertLaw(
                near,
                IntStream.rangeClosed(0, 20)
                        .mapToDouble(d -> d < 2 ? 0 : 1.0 / d / total)
                        .toArray());
    }

    @Test
    void replicatesThatAreDroppedForLackOfMemoryComeOutTheSame() {
        Variant variant = Sample.variant("""
     model:
       type: network
       population: 100000
       graph: {type: regular, degree: 10}
       contacts_per_day: 5
       transmission: 0.2
       latent: {type: fixed, mean: 1}
       infectious: {type: fixed, mean: 5}
       initial_infectious: 500
       levers: {lockdown: 0}
     policies: [{type: on_off, signal: infected, on_above: 80000, lever: lockdown, high: 0.9}]
     simulation: {days: 30, replicates: 32}
     """);
        List<Integer> starts = new ArrayList<>();
        Controller far = requests -> {
            requests.stream()
                    .filter(request -> request.getFirstDecisions(0) == 0)
                    .forEach(request -> starts.addAll(request.getReplicatesList()));
            return Sample.POLICIES.decide(requests);
        };

        Sample crowded = new Sample(variant, Simulator.run(variant, 0, 32, far, EngineOptions.DEFAULT));

        assertThat(starts).hasSizeGreaterThan(32);
        assertThat(crowded.everything())
                .isEqualTo(new Sample(
                                variant,
                                Simulator.run(variant, 0, 32, Controller.near(Policies::decide), EngineOptions.DEFAULT))
                        .everything());
    }
}
