package io.epiloop.engine.internal.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.ContactNetwork;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayeredStateTest {
    private static final String TOWN = """
            model:
              type: network
              population: 600
              groups: {child: {share: 0.3}, adult: {share: 0.7, susceptibility: 1.2}}
              layers:
                home: {graph: {type: households, sizes: [0.3, 0.3, 0.4], heads: [adult]}, contacts_per_day: 3, transmission: 0.1, kept_in_quarantine: 1}
                school: {who: [child], graph: {type: clusters, size: 20}, contacts_per_day: 8, transmission: 0.05, activity: 1 - closed}
                other: {graph: {type: mixing, degree: 6, matrix: [[1, 0], [0, 4]]}, transmission: 0.1}
              levers: {closed: 0}
              latent: {type: exponential, mean: 1}
              infectious: {type: exponential, mean: 4}
              immunity: {type: exponential, mean: 8}
              dispersion: 0.5
              initial_infectious: 20
              initial_immune: {adult: 50}
              response: {type: track_and_test, found: 0.3}
              quarantine: {days: 3}
              hospital: {share: 0.3, fatality: 0.3, delay: {type: fixed, mean: 1}, stay: {type: exponential, mean: 5}}
              vaccination: {doses: 4, rings: [home], priority: [adult], against_infection: 0.5, lasts: {type: exponential, mean: 9}}
            policies: [{type: on_off, signal: in_hospital, on_above: 5, off_below: 2, lever: closed, high: 1}]
            observables: {all: S + E + I + R + dead, unexplained: infected - infections.home - infections.school - infections.other}
            simulation: {days: 40, replicates: 6}
            """;

    @Test
    void aCopyGoesOnToTheSameBitsAndEveryoneIsCountedOnce() {
        Variant variant = Sample.variant(TOWN);
        Sample whole = Sample.of(variant, EngineOptions.DEFAULT);
        Ensemble paused = new Ensemble(variant, 0, 6, Sample.POLICIES, EngineOptions.DEFAULT).advanceTo(15);

        assertThat(new Sample(variant, paused.copy().finish()).everything()).isEqualTo(whole.everything());
        assertThat(new Sample(variant, paused.finish()).everything()).isEqualTo(whole.everything());
        assertThat(whole.at("R.adult", 0)).containsOnly(50);
        assertThat(whole.last("vaccinated")).containsOnly(160);
        for (int row = 0; row < whole.rows(); row++) {
            assertThat(whole.at("all", row)).containsOnly(600);
            assertThat(whole.at("unexplained", row)).containsOnly(20);
        }
    }

    @Test
    void eachHouseholdHasAnAdultAndOtherLayersKeepToTheirGroups() {
        ContactNetwork network =
                ContactNetwork.of(((NetworkModel) Sample.variant(TOWN).model()).society());
        for (int person = 0; person < 600; person++) {
            int group = network.residents().groupOf(person);
            assertThat(groupsAround(network, 0, person)).contains(1);
            assertThat(groupsAround(network, 1, person)).isEqualTo(Collections.nCopies(group == 0 ? 20 : 0, 0));
            assertThat(groupsAround(network, 2, person)).doesNotContain(1 - group);
        }
    }

    private static List<Integer> groupsAround(ContactNetwork network, int layer, int person) {
        ContactGraph graph = network.layers().get(layer).graph();
        return IntStream.range(graph.first(person), graph.end(person))
                .mapToObj(edge -> network.residents().groupOf(graph.neighbour(edge)))
                .toList();
    }

    @Test
    void aRandomOrderHasEachNumberOnceAndFavoursNone() {
        RandomOrder order = new RandomOrder(1000, 1);
        assertThat(IntStream.range(0, 1000).map(order::at).sorted().toArray())
                .isEqualTo(IntStream.range(0, 1000).toArray());
        Sample.assertLaw(
                IntStream.range(0, 20_000)
                        .mapToDouble(key -> new RandomOrder(50, SplitMix.key(1, key)).at(0))
                        .toArray(),
                DoubleStream.generate(() -> 0.02).limit(50).toArray());
    }
}
