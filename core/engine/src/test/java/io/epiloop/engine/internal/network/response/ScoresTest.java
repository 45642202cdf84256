package io.epiloop.engine.internal.network.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.network.ContactLayer;
import io.epiloop.engine.internal.network.DailyCensus;
import io.epiloop.engine.internal.network.InfectionChances;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.NetworkTest;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.Transmission;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScoresTest {
    /** Few cases among many people, and a long latent stage, so that a contact is all but never infected by someone else. */
    @Test
    void amongContactsScoredNearRAShareNearRIsInfected() {
        Variant variant = Sample.variant(NetworkTest.TOWN, """
                model:
                  population: 200000
                  initial_infectious: 4
                  latent: {mean: 100}
                  risk: {shape: 1, outdoor_share: 0.5, outdoor_factor: 0.1}
                  asymptomatic_infectiousness: 0.6
                  response: {type: track_and_quarantine}
                simulation: {days: 8}
                """);
        NetworkContext context = new NetworkContext(variant, EngineOptions.DEFAULT);
        ContactLayer layer = context.layers[0];
        double[] edges = {0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1.01};
        double[] expected = new double[edges.length];
        double[] variance = new double[edges.length];
        double[] infected = new double[edges.length];
        for (int replicate = 0; replicate < 10_000; replicate++) {
            RandomKeys keys = new RandomKeys(SplitMix.key(1, replicate));
            People people = new People(context.residents);
            InfectionChances chances = new InfectionChances(context, keys, 0, new double[0]);
            ContactHistory contacts = new ContactHistory(context, keys, people, chances);
            List<Person> cases = new ArrayList<>();
            Transmission transmission =
                    new Transmission(context, keys, people, new DailyCensus(8, context.society), chances, cases::add);
            for (int day = 0; day < 8; day++) {
                contacts.record(day, new double[] {day < 4 ? 1 : 0.7});
                transmission.runDay(day, new double[] {day < 4 ? 1 : 0.7});
            }
            for (Person index : cases.subList(0, 4)) {
                for (int edge = layer.graph.first(index.id); edge < layer.graph.end(index.id); edge++) {
                    double score = contacts.score(index, layer, edge, 8, 2);
                    if (score != ContactHistory.NOT_MET) {
                        int bin = (int) Arrays.stream(edges)
                                .filter(upper -> upper <= score)
                                .count();
                        expected[bin] += score;
                        variance[bin] += score * (1 - score);
                        infected[bin] += people.isSusceptible(layer.graph.neighbour(edge)) ? 0 : 1;
                    }
                }
            }
        }
        for (int bin = 0; bin < edges.length; bin++) {
            assertThat(expected[bin]).isGreaterThan(30);
            assertThat(infected[bin])
                    .as("scores up to %s", edges[bin])
                    .isCloseTo(expected[bin], within(Sample.Z * Math.sqrt(variance[bin])));
        }
    }
}
