package io.epiloop.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.compartment.binomial.ChainParticles;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParticleSetsTest {
    /** Its rates read every kind of slot, of which some are the same in all particles of a group and some are not. */
    private static final Variant PAST = Sample.variant("""
            parameters: {beta: {type: uniform, min: 0.2, max: 0.6}, alpha: {type: uniform, min: 0.9, max: 1}}
            model:
              compartments: {S: 20000, I: 300, R: 0}
              variables: {caution: 1}
              levers: {lockdown: 0}
              tables: {imports: {type: linear, points: [[0, 1], [20, 9]]}}
              processes: {noise: {type: gamma_noise, sd: 3 * beta}, drift: {type: random_walk, sd: 0.1, every: 2}}
              transitions:
                infection: S -> I @ beta * (1 - lockdown) * (1 + sin(t) / 2) * caution * noise * exp(drift) * I^alpha * S / 20000
                recovery: I -> R @ beta * I / 2
                death: I -> @ 0.0001 * I
                arrival: -> I @ imports
              events: [{at: 5, set: {caution: 300 / (300 + I)}}]
            policies: [{type: schedule, lever: lockdown, points: [[7, 0.5]]}]
            simulation: {method: binomial, step: 0.5, days: 20, seed: 1}
            """);

    /** The sizes give tiles that mix groups, tiles within a group, and a last tile that is not full. */
    @ParameterizedTest
    @ValueSource(ints = {1, 50, 128, 700})
    void particlesInColumnsTakeTheCourseOfPlainReplicates(int each) {
        ParticleSets sets = new ParticleSets(PAST, Sample.POLICIES, EngineOptions.DEFAULT);
        List<double[]> points = List.of(new double[] {0.3, 0.95}, new double[] {0.5, 0.97});
        Particles columns = sets.of(points, each);
        List<Particles> plain =
                points.stream().map(point -> sets.plain(point, each)).toList();
        assertThat(columns).isInstanceOf(ChainParticles.class);
        SplittableRandom random = new SplittableRandom(1);
        for (int day = 0; day <= 12; day += 3) {
            long[] keys = random.longs(2L * each).toArray();
            int[] own = day == 0
                    ? IntStream.range(0, each).toArray()
                    : random.ints(each, 0, each).toArray();
            columns.advance(
                    IntStream.range(0, 2 * each)
                            .map(i -> own[i % each] + i / each * each)
                            .toArray(),
                    keys,
                    day);
            for (int group = 0; group < 2; group++) {
                int first = group * each;
                plain.get(group).advance(own, Arrays.copyOfRange(keys, first, first + each), day);
                for (int slot = 1; slot < PAST.model().slotCount(); slot++) {
                    // Only outcomes read how often a lever has moved, and particles have none.
                    if (slot == PAST.levers().get(0).switchesSlot()) {
                        continue;
                    }
                    assertThat(Arrays.copyOfRange(columns.column(slot), first, first + each))
                            .as("slot %d on day %d", slot, day)
                            .isEqualTo(plain.get(group).column(slot));
                }
            }
        }
    }
}
